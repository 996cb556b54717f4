package org.qssc.internal.cli;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.qssc.SettingException;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.output.CsvWriter;
import org.qssc.internal.output.SafeFile;
import org.qssc.internal.output.Table;
import org.qssc.internal.picture.Figure;
import org.qssc.internal.study.estimate.Estimator;
import org.qssc.internal.util.Decimal;

/** Estimates an expectation, and shows it with the table of levels. */
final class EstimateCommand {
  private EstimateCommand() {}

  /** Returns the summary. */
  static String run(Task task) {
    Arguments arguments = task.arguments();
    if (!arguments.has(Option.OF) || !arguments.has(Option.ACCURACY)) {
      throw new SettingException(
          "estimate needs the variable and the accuracy, as in --of x --accuracy 1e-3");
    }
    String variable = arguments.text(Option.OF, "");
    double accuracy = arguments.number(Option.ACCURACY);
    Estimator estimator = new Estimator(task.setup(), task.executor(), variable, accuracy);
    ModelInfo info = task.setup().program().info();
    boolean multilevel =
        arguments
            .choice(
                Option.ESTIMATOR,
                !info.hasNoise() && info.hasFamily(FamilyKind.JUMP) ? "mc" : "mlmc")
            .equals("mlmc");
    int finest =
        arguments.text(Option.LEVELS, "").equals("paper")
            ? Estimator.levelsOfPaper(accuracy)
            : (int) arguments.whole(Option.LEVELS, Estimator.ADAPTIVE, 0, Estimator.MAX_LEVEL);
    Table table = new Table("level", "step", "samples", "mean", "variance", "draws");
    CsvWriter csv = task.openTable(table);
    SafeFile statistics = task.reserveStatistics();
    Estimator.Outcome outcome = estimator.run(multilevel, finest);
    for (Estimator.Row row : outcome.levels()) {
      table.add(
          Integer.toString(row.level()),
          info.hasNoise() ? row.step() : Double.NaN,
          (double) row.samples(),
          row.mean(),
          row.variance(),
          (double) row.draws());
    }
    task.present(
        table,
        csv,
        "\nmean("
            + variable
            + ") = "
            + Decimal.rounded(outcome.mean(), 9)
            + ", standard error "
            + Decimal.rounded(outcome.standardError(), 3)
            + (Double.isNaN(outcome.bias())
                ? ", bias not estimated"
                : ", estimated bias " + Decimal.rounded(outcome.bias(), 3))
            + "\n");
    if (statistics != null) {
      statistics.commit(
          task.statistics(outcome.effort(), new double[] {outcome.effort().milliseconds()})
              .put("mean", outcome.mean())
              .put("standardError", outcome.standardError())
              .put("bias", outcome.bias())
              .put("draws", outcome.draws())
              .put("levels", outcome.levels().size())
              .bytes());
    }
    if (task.plot() != null) {
      task.plot()
          .accept(
              new Figure(
                  task.name() + ": levels of mean(" + variable + ")",
                  "level",
                  "mean and variance",
                  false,
                  true,
                  List.of(
                      curve("|mean| of difference", outcome, row -> Math.abs(row.mean())),
                      curve("variance of difference", outcome, Estimator.Row::variance),
                      curve("variance of " + variable, outcome, Estimator.Row::fineVariance))));
    }
    return task.name()
        + ": "
        + task.method(outcome.effort())
        + task.seedRemark()
        + ", "
        + outcome.draws()
        + " draws, "
        + Task.duration(outcome.effort());
  }

  private static Figure.Curve curve(
      String name, Estimator.Outcome outcome, ToDoubleFunction<Estimator.Row> value) {
    return Figure.Curve.of(
        name,
        Figure.Style.POINTS,
        outcome.levels().stream().mapToDouble(Estimator.Row::level).toArray(),
        outcome.levels().stream().mapToDouble(value).toArray());
  }
}
