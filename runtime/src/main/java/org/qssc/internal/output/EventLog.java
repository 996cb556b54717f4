package org.qssc.internal.output;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Space;
import org.qssc.internal.study.SinglePath;

/**
 * Streams a row for each clause that fires: the time, the clause's line, its loop indices and its
 * branch.
 */
public final class EventLog implements SinglePath.EventObserver {
  private final CsvWriter csv;
  private final int rank;
  private final Map<Integer, String> places = new HashMap<>();

  public EventLog(String file, ModelInfo info) {
    int deepest = 1;
    for (FamilyInfo family : info.families()) {
      deepest =
          family.kind() == FamilyKind.CLAUSE && !family.has(FamilyInfo.IMPLICIT)
              ? Math.max(deepest, family.rank())
              : deepest;
    }
    rank = deepest;
    List<String> columns = new ArrayList<>(List.of("clause", "index"));
    for (int d = 2; d <= rank; d++) {
      columns.add("index" + d);
    }
    columns.add("branch");
    csv = new CsvWriter(file, "time", columns);
  }

  public CsvWriter writer() {
    return csv;
  }

  @Override
  public void fired(double time, Instance instance, int clause, int branch) {
    csv.number(time);
    csv.text(
        places.computeIfAbsent(
            instance.family(Space.CLAUSE, clause).site(),
            site -> new File(instance.program().info().sources().place(site)).getName()));
    for (int index : Arrays.copyOf(instance.loopIndices(Space.CLAUSE, clause), rank)) {
      csv.number(index);
    }
    csv.number(branch + 1);
    csv.endRow();
  }
}
