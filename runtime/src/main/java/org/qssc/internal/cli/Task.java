package org.qssc.internal.cli;

import java.io.PrintStream;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qssc.Method;
import org.qssc.internal.output.CsvWriter;
import org.qssc.internal.output.Json;
import org.qssc.internal.output.Outputs;
import org.qssc.internal.output.SafeFile;
import org.qssc.internal.output.Table;
import org.qssc.internal.picture.Figure;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.NoiseSurvey;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.solve.Choice;
import org.qssc.internal.study.Executor;
import org.qssc.internal.util.Decimal;

/** What a simulating command works with. */
record Task(
    Arguments arguments,
    Setup setup,
    Executor executor,
    Outputs outputs,
    @Nullable Consumer<Figure> plot,
    PrintStream out) {
  @Nullable SafeFile reserveStatistics() {
    return arguments.has(Option.STATS) ? outputs.reserve(arguments.text(Option.STATS, "")) : null;
  }

  Json statistics(Effort effort, double[] milliseconds) {
    Json json =
        new Json()
            .put("method", effort.method(setup.plan()).toString())
            .put("seed", setup.plan().seed())
            .put("steps", effort.steps())
            .put("events", effort.events())
            .put("simulationMs", milliseconds);
    if (setup.requested().method() == Method.AUTO) {
      json.put("reason", reason(effort));
    }
    return Double.isNaN(setup.settings().accuracy) ? json : json.put("accuracy", effort.accuracy());
  }

  /** The method, and why if auto chose it. */
  String method(Effort effort) {
    return effort.method(setup.plan())
        + (setup.requested().method() == Method.AUTO ? " (auto: " + reason(effort) + ")" : "");
  }

  private static String reason(Effort effort) {
    Choice choice = effort.choice();
    return choice != null ? choice.reason() : NoiseSurvey.EULER_REASON;
  }

  @Nullable CsvWriter openTable(Table table) {
    return arguments.has(Option.OUTPUT)
        ? outputs.add(table.open(outputs.claim(arguments.text(Option.OUTPUT, ""))))
        : null;
  }

  /** Shows a table and what follows it, unless standard output is taken by its CSV. */
  void present(Table table, @Nullable CsvWriter csv, String conclusion) {
    if (csv != null) {
      table.write(csv);
    }
    outputs.commit();
    show((csv != null && isOutputTaken() ? "" : table.toString()) + conclusion);
  }

  void show(String text) {
    if (isOutputTaken()) {
      setup.notes().add(text.strip());
    } else {
      out.print(text);
    }
  }

  private boolean isOutputTaken() {
    return Stream.of(Option.OUTPUT, Option.STATS, Option.FINALS, Option.EVENT_LOG)
        .anyMatch(option -> arguments.text(option, "").equals(SafeFile.STANDARD_OUTPUT));
  }

  String name() {
    return setup.program().info().name();
  }

  /** ", seed 7" if chance has a part. */
  String seedRemark() {
    return setup.program().info().isRandom() ? ", seed " + setup.plan().seed() : "";
  }

  static String duration(Effort effort) {
    return effort.nanos() < 10_000_000_000L
        ? Decimal.toString(Math.rint(effort.milliseconds() * 10) / 10) + " ms"
        : Math.round(effort.milliseconds() / 1000) + " s";
  }

  /** The same setup with some settings changed. */
  Setup variant(Consumer<Settings> change) {
    Settings settings = setup.settings().copy();
    change.accept(settings);
    Setup changed = setup.variant(settings);
    changed.reportTo(setup.progress());
    return changed;
  }
}
