package org.qssc.internal.cli;

import java.util.Arrays;
import java.util.List;
import org.qssc.SettingException;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.output.CsvWriter;
import org.qssc.internal.output.Table;
import org.qssc.internal.picture.Figure;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.SinglePath;
import org.qssc.internal.study.converge.BatchBias;
import org.qssc.internal.study.converge.PowerLaw;
import org.qssc.internal.util.Decimal;

/** What converge does with --batch-step: it measures the bias and the gain of each. */
final class BatchComparison {
  private static final int DEFAULT_PATHS = 1000;

  private BatchComparison() {}

  /** Returns what the summary says of it. */
  static String run(Task task) {
    Arguments arguments = task.arguments();
    ModelInfo info = task.setup().program().info();
    if (!info.hasFamily(FamilyKind.JUMP)) {
      throw new SettingException("--batch-step needs a model with an occurs clause");
    }
    double[] steps = arguments.numbers(Option.BATCH_STEP);
    Arrays.stream(steps).forEach(step -> task.variant(settings -> settings.batchStep = step));
    Setup setup =
        task.variant(
            settings -> {
              settings.variables =
                  arguments.has(Option.OF)
                      ? new String[] {arguments.text(Option.OF, "")}
                      : settings.variables;
              settings.method = arguments.text(Option.METHOD, "");
              settings.absolute = arguments.number(Option.ABS_TOL);
              settings.noiseStep = arguments.number(Option.NOISE_STEP);
            });
    List<String> names = new SinglePath(setup).header().names();
    if (names.isEmpty()
        || (names.size() > 1 && (arguments.has(Option.OF) || !info.has(ModelInfo.HAS_COLUMNS)))) {
      throw new SettingException(
          "name the one variable whose bias is wanted, as in --of prevalence");
    }
    long paths = arguments.whole(Option.PATHS, DEFAULT_PATHS, 2, 1_000_000_000);
    Table table =
        new Table(
            "run",
            "batchStep",
            "mean(" + names.get(0) + ")",
            "bias",
            "standardError",
            "events",
            "ms",
            "speedUp");
    CsvWriter csv = task.openTable(table);
    List<BatchBias.Row> rows = BatchBias.measure(setup, task.executor(), steps, paths);
    for (BatchBias.Row row : rows) {
      table.add(
          row.step() == 0 ? "exact" : "batched",
          row.step(),
          row.mean(),
          row.bias(),
          row.standardError(),
          row.events(),
          row.milliseconds(),
          rows.get(0).milliseconds() / row.milliseconds());
    }
    double[] biases = rows.stream().skip(1).mapToDouble(row -> Math.abs(row.bias())).toArray();
    task.present(
        table,
        csv,
        steps.length < 2
            ? ""
            : "\norder of the bias in the batch step: "
                + Decimal.rounded(PowerLaw.slope(steps, biases), 3)
                + "\n");
    if (task.plot() != null) {
      task.plot()
          .accept(
              new Figure(
                  task.name() + ": bias of batching",
                  "batch step",
                  "|bias| of " + names.get(0),
                  true,
                  true,
                  List.of(Figure.Curve.of("bias", Figure.Style.POINTS, steps, biases))));
    }
    return paths + " paths at each batch step";
  }
}
