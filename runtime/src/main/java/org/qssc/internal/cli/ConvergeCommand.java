package org.qssc.internal.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.qssc.Method;
import org.qssc.SettingException;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.output.CsvWriter;
import org.qssc.internal.output.Table;
import org.qssc.internal.picture.Figure;
import org.qssc.internal.run.Setup;
import org.qssc.internal.solve.MethodTraits;
import org.qssc.internal.solve.Methods;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Tolerance;
import org.qssc.internal.study.SinglePath;
import org.qssc.internal.study.converge.Convergence;
import org.qssc.internal.study.converge.PowerLaw;
import org.qssc.internal.util.Decimal;

/** Measures errors and cost over lists of methods, quanta and noise steps. */
final class ConvergeCommand {
  private static final double[] DEFAULT_QUANTA = {1e-2, 1e-3, 1e-4, 1e-5};

  /** By default the reference's step is this many times finer than the finest that is compared. */
  private static final int REFINEMENT = 20;

  /** Each noise sample is a row that is compared. */
  private static final double MOST_STEPS = 1e9;

  private final Task task;
  private final Arguments arguments;
  private final ModelInfo info;

  ConvergeCommand(Task task) {
    this.task = task;
    arguments = task.arguments();
    info = task.setup().program().info();
  }

  /** Returns the summary. */
  String run() {
    if (task.setup().requested().span() == 0) {
      throw new SettingException("converge needs a stop time after the start");
    }
    return task.name()
        + ": "
        + (arguments.has(Option.BATCH_STEP) ? BatchComparison.run(task) : errors())
        + task.seedRemark();
  }

  private String errors() {
    Setup setup =
        task.variant(
            settings -> {
              String[] states =
                  info.variables().stream()
                      .filter(variable -> variable.role() == Role.STATE)
                      .map(VariableInfo::name)
                      .toArray(String[]::new);
              settings.variables =
                  arguments.has(Option.OF)
                      ? new String[] {arguments.text(Option.OF, "")}
                      : settings.variables.length > 0 ? settings.variables : states;
            });
    Plan base = setup.requested();
    double[] steps =
        arguments.has(Option.NOISE_STEP)
            ? arguments.numbers(Option.NOISE_STEP)
            : defaultSteps(base);
    if (Arrays.stream(steps).anyMatch(step -> !(step > 0 && base.span() / step <= MOST_STEPS))) {
      throw new SettingException(
          "each --noise-step must be positive, and divide the run into at most 1e9 parts");
    }
    double finest =
        arguments.has(Option.NOISE_BASE) ? arguments.number(Option.NOISE_BASE) : defaultBase(steps);
    List<Plan> plans = plans(base, steps, finest);
    // Euler-Maruyama's own error would hide the higher order.
    Method finer =
        plans.stream().anyMatch(plan -> plan.method() == Method.MILSTEIN)
            ? Method.MILSTEIN
            : Method.EM;
    Plan reference =
        info.hasNoise()
            ? base.withMethod(finer).withNoise(finest, finest)
            : base.withMethod(Method.BDF).withTolerance(Tolerance.of(1e-11, 1e-12));
    if (new SinglePath(setup).header().columns().isEmpty()) {
      throw new SettingException("there are no states to compare; name a variable with --of");
    }
    long paths = arguments.whole(Option.PATHS, info.isRandom() ? 30 : 1, 1, 1_000_000_000);
    Table table = new Table("method", "noiseStep", "quantum", "e1", "e2", "steps", "ms");
    CsvWriter csv = task.openTable(table);
    Map<Method, List<Convergence.Row>> byMethod = new LinkedHashMap<>();
    for (Convergence.Row row :
        Convergence.measure(setup, task.executor(), reference, plans, paths)) {
      table.add(
          row.plan().method().toString(),
          step(row),
          quantum(row),
          row.e1(),
          row.e2(),
          row.steps(),
          row.milliseconds());
      byMethod.computeIfAbsent(row.plan().method(), method -> new ArrayList<>()).add(row);
    }
    StringBuilder orders = new StringBuilder("\n");
    byMethod.forEach(
        (method, rows) ->
            orders
                .append(order(rows, "noise step", this::step, ConvergeCommand::quantum))
                .append(order(rows, "quantum", ConvergeCommand::quantum, this::step)));
    task.present(table, csv, orders.toString());
    if (task.plot() != null) {
      task.plot()
          .accept(
              new Figure(
                  task.name() + ": work against precision",
                  "error e2",
                  "time per path [ms]",
                  true,
                  true,
                  byMethod.values().stream().map(ConvergeCommand::front).toList()));
    }
    return "against "
        + reference.method()
        + (info.hasNoise()
            ? " at the step " + Decimal.rounded(finest, 6)
            : " at the tolerance 1e-11")
        + ", "
        + paths
        + (paths == 1 ? " path" : " paths");
  }

  /** The longest step that is fine enough and divides all the others, if there is one near that. */
  private static double defaultBase(double[] steps) {
    double least = Arrays.stream(steps).min().orElseThrow();
    return least
        / IntStream.rangeClosed(REFINEMENT, REFINEMENT * REFINEMENT)
            .filter(
                parts ->
                    Arrays.stream(steps).allMatch(step -> Plan.isMultiple(step, least / parts)))
            .findFirst()
            .orElse(REFINEMENT);
  }

  /** Three decades that end at the model's own noise step, or at a thousandth of the run. */
  private static double[] defaultSteps(Plan base) {
    double finest = Math.min(base.noiseStep(), base.span() / 1000);
    return new double[] {100 * finest, 10 * finest, finest};
  }

  private List<Plan> plans(Plan base, double[] steps, double finest) {
    List<Plan> plans = new ArrayList<>();
    for (String method :
        arguments.has(Option.METHOD)
            ? arguments.list(Option.METHOD)
            : List.of(
                info.experiment().method().isEmpty()
                    ? Method.LIQSS2.name()
                    : base.method().name())) {
      boolean fixed = MethodTraits.of(Methods.parse(method, task.setup().notes())).isFixedStep();
      for (double step : fixed || info.hasNoise() ? steps : new double[] {Double.NaN}) {
        for (double quantum :
            fixed
                ? new double[] {1}
                : arguments.has(Option.ABS_TOL)
                    ? arguments.numbers(Option.ABS_TOL)
                    : DEFAULT_QUANTA) {
          plans.add(
              task.variant(
                      settings -> {
                        settings.method = method;
                        settings.absolute = quantum;
                        settings.relative = Double.isNaN(settings.relative) ? 0 : settings.relative;
                        settings.noiseStep = step;
                        settings.noiseBase = info.hasNoise() ? finest : Double.NaN;
                        settings.interval = info.hasNoise() ? step : settings.interval;
                      })
                  .plan());
        }
      }
    }
    return plans;
  }

  private double step(Convergence.Row row) {
    return info.hasNoise() || row.plan().traits().isFixedStep()
        ? row.plan().noiseStep()
        : Double.NaN;
  }

  private static double quantum(Convergence.Row row) {
    return row.plan().traits().isFixedStep() ? Double.NaN : row.plan().absolute()[0];
  }

  /** The fitted orders in one setting, where the other is at its finest. */
  private static String order(
      List<Convergence.Row> all,
      String name,
      ToDoubleFunction<Convergence.Row> varied,
      ToDoubleFunction<Convergence.Row> other) {
    double finest = all.stream().mapToDouble(other).min().orElseThrow();
    List<Convergence.Row> rows =
        all.stream().filter(row -> Double.compare(other.applyAsDouble(row), finest) == 0).toList();
    Function<ToDoubleFunction<Convergence.Row>, String> slope =
        value ->
            Decimal.rounded(
                PowerLaw.slope(
                    rows.stream().mapToDouble(varied).toArray(),
                    rows.stream().mapToDouble(value).toArray()),
                3);
    String first = slope.apply(Convergence.Row::e1);
    return first.equals("NaN")
        ? ""
        : all.get(0).plan().method()
            + ", order in the "
            + name
            + ": e1 "
            + first
            + ", e2 "
            + slope.apply(Convergence.Row::e2)
            + ", steps "
            + slope.apply(Convergence.Row::steps)
            + "\n";
  }

  /** The settings of a method that no other of its settings beats in both error and time. */
  private static Figure.Curve front(List<Convergence.Row> all) {
    List<Convergence.Row> rows =
        all.stream()
            .filter(
                row ->
                    all.stream()
                        .noneMatch(
                            other ->
                                other.e2() < row.e2() && other.milliseconds() < row.milliseconds()))
            .sorted(Comparator.comparingDouble(Convergence.Row::e2))
            .toList();
    return Figure.Curve.of(
        all.get(0).plan().method().toString(),
        Figure.Style.POINTS,
        rows.stream().mapToDouble(Convergence.Row::e2).toArray(),
        rows.stream().mapToDouble(Convergence.Row::milliseconds).toArray());
  }
}
