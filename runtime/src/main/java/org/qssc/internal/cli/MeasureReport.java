package org.qssc.internal.cli;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qssc.internal.output.Json;
import org.qssc.internal.output.Table;
import org.qssc.internal.study.Measured;
import org.qssc.internal.study.Study;
import org.qssc.internal.study.ensemble.Sweep;
import org.qssc.internal.util.Decimal;

/** Shows a study's measures, and adds them to its statistics. */
final class MeasureReport {
  private MeasureReport() {}

  static void present(Study study, Task task, Json statistics) {
    Measured measured = study.measured();
    StringBuilder text = new StringBuilder();
    for (int k = 0; k < measured.names().size(); k++) {
      String name = measured.names().get(k);
      statistics.putNamed(name, measured.values()[k]);
      text.append(name).append(" = ").append(Decimal.rounded(measured.values()[k], 7));
      if (measured.deviations().length > 0) {
        statistics.put("sd(" + name + ")", measured.deviations()[k]);
        text.append(" in the mean, with sd ").append(Decimal.rounded(measured.deviations()[k], 4));
      }
      text.append('\n');
    }
    if (study instanceof Sweep sweep) {
      List<String> columns = sweep.summaryColumns();
      Table table = new Table(columns.toArray(new String[0]));
      sweep
          .summaries()
          .forEach(
              row -> table.add(Decimal.toString(row[0]), Arrays.copyOfRange(row, 1, row.length)));
      IntStream.range(0, columns.size())
          .forEach(
              k ->
                  statistics.putNamed(
                      columns.get(k),
                      sweep.summaries().stream().mapToDouble(row -> row[k]).toArray()));
      text.append(table);
    }
    task.show(text.toString());
  }
}
