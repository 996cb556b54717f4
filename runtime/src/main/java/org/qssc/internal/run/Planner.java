package org.qssc.internal.run;

import org.qssc.Method;
import org.qssc.SettingException;
import org.qssc.internal.meta.Experiment;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.random.Keys;
import org.qssc.internal.solve.MethodTraits;
import org.qssc.internal.solve.Methods;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Tolerance;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Limits;
import org.qssc.internal.util.Notes;

/**
 * Fills in a run's settings from the annotation and the defaults, and refuses those that make no
 * sense.
 */
final class Planner {
  private static final double MAX_ROWS = 1e9;

  /** In all paths of an ensemble together. */
  private static final double MAX_TOTAL_SAMPLES = 1e13;

  /** Under this relative tolerance a step is lost in rounding, unless the absolute one decides. */
  private static final double FINEST_RELATIVE = 1e-16;

  private static final double FINEST_ALONE = 1e-20;

  /** The defaults of a named QSS method, which are those of the Stand-Alone QSS Solver's models. */
  private static final double QUANTUM_SHARE = 1e-3;

  private static final double LEAST_QUANTUM = 1e-6;

  private Planner() {}

  static Plan plan(ModelInfo info, Settings settings, Notes notes) {
    Experiment experiment = info.experiment();
    Method method =
        Methods.parse(
            !settings.method.isEmpty()
                ? settings.method
                : !experiment.method().isEmpty() ? experiment.method() : Method.AUTO.name(),
            notes);

    Tolerance tolerance = tolerance(method, settings, experiment);
    checkFixedSteps(method, settings);
    double start = first(settings.start, experiment.start(), 0);
    boolean endless = settings.stop == Double.POSITIVE_INFINITY;
    double stop =
        endless
            ? start
                + first(
                    Plan.DEFAULT_ROWS * first(settings.interval, experiment.interval(), Double.NaN),
                    experiment.stop() - first(experiment.start(), 0, 0),
                    1)
            : first(settings.stop, experiment.stop(), 1);
    double span = stop - start;
    require(
        span >= 0 && Double.isFinite(span),
        "the stop time "
            + Decimal.toString(stop)
            + " lies "
            + (span < 0 ? "before" : "too far from")
            + " the start time "
            + Decimal.toString(start)
            + "; set --stop");
    double length = span == 0 ? 1 : span;
    double interval =
        step(
            "--interval",
            first(settings.interval, experiment.interval(), length / Plan.DEFAULT_ROWS),
            start,
            stop,
            MAX_ROWS);
    double base = settings.noiseBase;
    double noiseStep =
        first(
            first(settings.step, settings.noiseStep, Double.NaN),
            experiment.noiseStep(),
            base > 0 ? base * Math.max(1, Math.rint(length / 1000 / base)) : length / 1000);
    base =
        step(
            Double.isNaN(base)
                ? Double.isNaN(settings.step) ? "--noise-step" : "--step"
                : "--noise-base",
            first(base, noiseStep, noiseStep),
            start,
            stop,
            Limits.SAMPLES);
    require(
        Plan.isMultiple(noiseStep, base),
        "--noise-step "
            + Decimal.toString(noiseStep)
            + " must be a whole multiple of --noise-base "
            + Decimal.toString(base));
    double batchStep = first(settings.batchStep, experiment.batchStep(), 0);
    if (batchStep != 0) {
      step("--batch-step", batchStep, start, stop, Limits.SAMPLES);
    }
    checkCounts(settings);
    require(
        !info.hasNoise() || (double) settings.paths * span / base <= MAX_TOTAL_SAMPLES,
        "these paths take more than 1e13 noise samples in all, which is the limit; use fewer --paths or a longer --noise-step");
    checkAccuracy(info, settings);
    long seed =
        settings.seed != null
            ? settings.seed
            : experiment.seed() != 0 ? experiment.seed() : freshSeed();
    return new Plan(
        method,
        tolerance,
        start,
        endless ? Plan.FOREVER : stop,
        interval,
        noiseStep,
        base,
        batchStep,
        seed,
        settings.gridEvents ? Plan.Conditions.GRID : Plan.Conditions.LOCATED);
  }

  private static Tolerance tolerance(Method method, Settings settings, Experiment experiment) {
    boolean adaptive = MethodTraits.of(method).isAdaptive();
    boolean relativeGiven =
        !Double.isNaN(settings.relative) || experiment.relativeTolerances().length > 0;
    boolean absoluteGiven =
        !Double.isNaN(settings.absolute) || experiment.absoluteTolerances().length > 0;
    double[] relative =
        tolerances(
            "--rel-tol",
            settings.relative,
            experiment.relativeTolerances(),
            adaptive ? Tolerance.FINE.relative()[0] : QUANTUM_SHARE);
    boolean followsSize = adaptive && !absoluteGiven && relative[0] > 0;
    double[] absolute =
        tolerances(
            "--abs-tol",
            settings.absolute,
            experiment.absoluteTolerances(),
            followsSize ? Tolerance.FINE.absolute()[0] : LEAST_QUANTUM);
    require(
        relative[0] > 0 || absolute[0] > 0,
        "--rel-tol and --abs-tol cannot both be 0: the quantum is max(abs-tol, rel-tol*|x|)");
    require(
        relative[0] >= FINEST_RELATIVE || (!followsSize && absolute[0] >= FINEST_ALONE),
        "these tolerances are finer than the 16 digits of a number; use a --rel-tol of 1e-14 or more, and give tiny states a nominal value");
    require(relative[0] < 1, "--rel-tol must be below 1");
    boolean followsMotion = method == Method.AUTO || (adaptive && !relativeGiven);
    return new Tolerance(
        relative, absolute, relativeGiven && absoluteGiven, followsMotion, followsSize);
  }

  private static void checkFixedSteps(Method method, Settings settings) {
    require(
        MethodTraits.of(method).isFixedStep()
            || (Double.isNaN(settings.step) && !settings.gridEvents),
        (settings.gridEvents ? "--events grid" : "--step")
            + " needs a method with fixed steps, and "
            + method
            + " chooses its own; add --method RK4 or --method Euler");
    require(
        Double.isNaN(settings.step + settings.noiseStep) || settings.step == settings.noiseStep,
        "a fixed step is also the noise step; give only one of --step and --noise-step");
  }

  private static void checkAccuracy(ModelInfo info, Settings settings) {
    if (!Double.isNaN(settings.accuracy)) {
      require(settings.accuracy > 0, "--accuracy must be positive");
      require(
          !info.isRandom() && settings.paths == 0,
          "run --accuracy is for one path of a model without chance; for an expectation use 'qssc estimate', and for the error of paths 'qssc converge'");
    }
  }

  private static void checkCounts(Settings settings) {
    require(
        settings.threads >= 1 && settings.threads <= Settings.MAX_THREADS,
        "--threads must be from 1 to " + Settings.MAX_THREADS);
    require(settings.path >= 1, "--path counts from 1");
    require(settings.paths <= Limits.SAMPLES, "--paths must be at most 1e10");
    require(
        settings.partitions >= 1 && settings.partitions <= Settings.MAX_PARTITIONS,
        "--partitions must be from 1 to " + Settings.MAX_PARTITIONS);
    require(
        Double.isNaN(settings.from) || settings.measures.length > 0,
        "--from begins the window of --measure or of --plot, and there is neither");
    require(
        settings.paths == 0 || settings.path == 1,
        "--path replays one path, so it cannot go with --paths");
    require(
        settings.paths == 0 || settings.rows == Settings.Rows.GRID,
        "an ensemble has rows only on the grid; leave out --rows, or replay one path with --path");
    for (double probability : settings.quantiles) {
      require(
          probability >= 0 && probability <= 1 && settings.paths > 0,
          "--quantiles takes probabilities from 0 to 1, and needs --paths");
    }
  }

  private static double[] tolerances(
      String option, double given, double[] annotated, double otherwise) {
    require(!(given < 0), option + " cannot be negative");
    return !Double.isNaN(given)
        ? new double[] {given}
        : annotated.length > 0 ? annotated : new double[] {otherwise};
  }

  private static double step(String option, double step, double start, double stop, double most) {
    require(step > 0, option + " must be positive");
    require(
        (stop - start) / step <= most,
        option
            + " "
            + Decimal.toString(step)
            + " divides the run into more than "
            + Decimal.toString(most)
            + " parts, which is the limit");
    require(
        stop == start || step > 2 * Plan.slack(Math.max(Math.abs(start), Math.abs(stop))),
        option
            + " "
            + Decimal.toString(step)
            + " is too small for the clock at these times; start nearer to 0");
    return step;
  }

  private static double first(double given, double annotated, double otherwise) {
    return !Double.isNaN(given) ? given : !Double.isNaN(annotated) ? annotated : otherwise;
  }

  // Short enough to type, and to pass through any JSON reader.
  private static long freshSeed() {
    return 1
        + (Keys.bits(
                Keys.bits(System.nanoTime(), System.currentTimeMillis()),
                Thread.currentThread().hashCode())
            >>> 24);
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new SettingException(message);
    }
  }
}
