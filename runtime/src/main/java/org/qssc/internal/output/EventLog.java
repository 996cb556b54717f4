package org.qssc.internal.output;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.qssc.SettingException;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.Space;
import org.qssc.internal.study.SinglePath;

/**
 * Streams a row for each clause that fires: the time, the clause's line, its loop indices, its
 * branch, and that branch's condition as its name.
 */
public final class EventLog implements SinglePath.EventObserver {
  private final CsvWriter csv;
  private final int rank;
  private final Pattern filter;
  private final Map<Long, Label> labels = new HashMap<>();

  private record Label(String place, String name, boolean wanted) {}

  /**
   * The filter is a regular expression, or a name as the log has it. An empty one lets all pass.
   */
  public EventLog(String file, ModelInfo info, String wanted) {
    try {
      filter = Pattern.compile(wanted);
    } catch (PatternSyntaxException e) {
      throw new SettingException(
          "the event filter " + wanted + " is not a regular expression: " + e.getDescription());
    }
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
    columns.add("name");
    csv = new CsvWriter(file, "time", columns);
  }

  public CsvWriter writer() {
    return csv;
  }

  /** Whether clauses have fired, and the filter has let none pass. */
  public boolean missesAll() {
    return !labels.isEmpty() && labels.values().stream().noneMatch(Label::wanted);
  }

  @Override
  public void fired(double time, Instance instance, int clause, int branch) {
    int site = instance.family(Space.CLAUSE, clause).site();
    Sources sources = instance.program().info().sources();
    Label label =
        labels.computeIfAbsent(
            (long) site << 32 | branch,
            key -> {
              String place = new File(sources.place(site)).getName();
              String name = sources.condition(site, branch);
              return new Label(place, name, fits(name) || fits(place));
            });
    if (!label.wanted) {
      return;
    }
    csv.number(time);
    csv.text(label.place);
    for (int index : Arrays.copyOf(instance.loopIndices(Space.CLAUSE, clause), rank)) {
      csv.number(index);
    }
    csv.number(branch + 1);
    csv.text(label.name);
    csv.endRow();
  }

  private boolean fits(String text) {
    return filter.matcher(text).find() || text.contains(filter.pattern());
  }
}
