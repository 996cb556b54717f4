package org.qssc.internal.cli;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.qssc.SettingException;
import org.qssc.internal.output.Json;
import org.qssc.internal.output.SafeFile;
import org.qssc.internal.output.Table;
import org.qssc.internal.picture.Pictures;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.fit.Fitter;
import org.qssc.internal.study.fit.Observations;
import org.qssc.internal.table.Cells;
import org.qssc.internal.table.DataTable;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.TextFile;

/** Fits parameters to a table, reports them, and writes them for --set-file. */
final class FitCommand {
  private FitCommand() {}

  static DataTable table(Arguments arguments, Notes notes) {
    if (!arguments.has(Option.DATA) || !arguments.has(Option.FREE)) {
      throw new SettingException(
          "fit needs a table and the parameters to find, as in --data cases.csv --free beta,gamma");
    }
    return new DataTable(
        Cells.read(TextFile.path(arguments.text(Option.DATA, ""))),
        arguments.choice(Option.TIME_UNIT, ""),
        notes);
  }

  /** Returns the summary. */
  static String run(Task task, DataTable table) {
    Arguments arguments = task.arguments();
    Setup setup = task.setup();
    setup.data().spare(TextFile.path(table.file()));
    Observations data =
        new Observations(
            table,
            setup.program(),
            arguments.list(Option.VARS),
            arguments.list(Option.WEIGHTS),
            setup.notes());
    Fitter fitter =
        new Fitter(
            setup,
            task.executor(),
            data,
            arguments.list(Option.FREE),
            arguments.list(Option.BOUNDS));
    String name = arguments.text(Option.OUTPUT, RunCommand.fileStem(setup.program()) + "_fit.txt");
    SafeFile file = task.outputs().reserve(name);
    SafeFile statistics = task.reserveStatistics();
    Fitter.Outcome fit = fitter.run();
    StringBuilder lines = new StringBuilder();
    if (arguments.has(Option.START)) {
      String start = "--start " + Decimal.toString(setup.requested().start());
      lines.append("# These values hold with ").append(start).append('\n');
      setup.notes().add("note: a run with the fitted values needs " + start + " too");
    }
    int count = fit.names().size();
    Table report =
        new Table(
            Stream.concat(
                    Stream.of("parameter", "value", "standardError", "low95", "high95"),
                    fit.names().stream()
                        .filter(other -> count > 1)
                        .map(other -> "corr(" + other + ")"))
                .toArray(String[]::new));
    Json json =
        task.statistics(fit.effort(), new double[] {fit.effort().milliseconds()})
            .put("sumOfSquares", fit.squares());
    for (int k = 0; k < count; k++) {
      String parameter = fit.names().get(k);
      double value = fit.values()[k];
      double error =
          Double.isFinite(fit.standardErrors()[k]) ? fit.standardErrors()[k] : Double.NaN;
      report.add(
          parameter,
          DoubleStream.concat(
                  DoubleStream.of(
                      value, error, value - fit.reach() * error, value + fit.reach() * error),
                  Arrays.stream(fit.correlations()[k]).limit(count > 1 ? count : 0))
              .toArray(),
          new double[] {error, Double.NaN, error, error});
      lines.append(parameter).append('=').append(Decimal.toString(value)).append('\n');
      json.putNamed(parameter, value).put("standardError(" + parameter + ")", error);
      for (int j = 0; j < k; j++) {
        json.put(
            "correlation(" + fit.names().get(j) + "," + parameter + ")", fit.correlations()[k][j]);
      }
    }
    task.present(
        report,
        null,
        "\nsum of squares "
            + Decimal.rounded(fit.squares(), 6)
            + " over "
            + fit.cells()
            + " values\n");
    file.commit(lines.toString().getBytes(StandardCharsets.UTF_8));
    if (statistics != null) {
      statistics.commit(json.bytes());
    }
    if (task.plot() != null) {
      task.plot()
          .accept(
              new Pictures(fitter.curves(), Double.NaN, Double.NaN, setup.notes())
                  .of("", task.name() + ": fit", data.sheet()));
    }
    return task.name()
        + ": "
        + task.method(fit.effort())
        + (fit.paths() > 0 ? ", " + fit.paths() + " paths" : "")
        + task.seedRemark()
        + ", "
        + Task.duration(fit.effort())
        + "; wrote "
        + name;
  }
}
