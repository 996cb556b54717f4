package org.qssc.internal.study.estimate;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.Method;
import org.qssc.SettingException;
import org.qssc.SimulationException;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.NoiseSurvey;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Tolerance;
import org.qssc.internal.study.Executor;
import org.qssc.internal.study.SinglePath;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;

/**
 * Plain and multilevel Monte Carlo, after Anderson, Higham and Sun, Multilevel Monte Carlo for
 * stochastic differential equations with small noise. Level l has the step h0/2^l and takes n =
 * ⌈δ⁻²·√(V·h)·Σ √(V/h)⌉ samples, where V is the variance of its difference from the level below.
 */
public final class Estimator {
  /** For the finest level: add levels until the estimated bias is under the accuracy. */
  public static final int ADAPTIVE = -1;

  public static final int MAX_LEVEL = 30;

  private static final int PILOT = 200;
  private static final int PLAIN_PILOT = 500;
  private static final int FIRST_LEVELS = 4;

  /**
   * Coarse steps can all miss a forcing term or an event, and then agree on a wrong value. Such a
   * model is tried at this many steps.
   */
  private static final int STEPS_FOR_DETAIL = 1024;

  private static final int MOST_FOR_RARE = 100_000;

  /** An outcome that is expected so many times shows at least once in 99 runs of 100. */
  private static final double RARE_SIGHTINGS = 5;

  /** A variance that rests on few paths is worth so many steps for more. */
  private static final double STEPS_FOR_RARE = 1e7;

  /**
   * With fewer than so many in the end, a standard error above this share of the accuracy gets a
   * warning.
   */
  private static final double FEW_SIGHTINGS = 2;

  private static final double HARMLESS_SHARE = 0.1;

  /** New samples move the variance a little; this surplus spares a round for the last few. */
  private static final double SURPLUS = 1.002;

  /** A level's samples grow by at most this factor in one stage. */
  private static final double MOST_GROWTH = 100;

  /** The means that tell the bias have a standard error of the accuracy over this. */
  private static final double SHARPER = 4;

  /**
   * Unless the levels are fixed, the standard error and the bias keep to these shares of the
   * accuracy. The estimate is then within twice the accuracy 49 times in 50, even at the worst
   * bias.
   */
  private static final double ERROR_SHARE = 0.7;

  private static final double BIAS_SHARE = 0.5;

  /** The coarsest step, as a share of the fastest time constant; Euler's method fails at 2. */
  private static final double STABLE_SHARE = 0.5;

  private static final int MOST_FIRST_STEPS = 1 << 20;

  /**
   * A first level of fewer steps is left out if it misbehaves; with more, the model is at fault.
   */
  private static final int COARSE_STEPS = 256;

  /** Beyond this, the first samples of the finest level alone take minutes. */
  private static final double MOST_FIXED_STEPS = 1 << 26;

  public record Row(
      int level,
      double step,
      long samples,
      double mean,
      double variance,
      double fineVariance,
      long draws) {}

  /** The bias is NaN if it was not estimated. */
  public record Outcome(
      double mean, double standardError, double bias, List<Row> levels, Effort effort) {
    public long draws() {
      return effort.draws();
    }
  }

  private final Setup setup;
  private final Executor executor;
  private final double accuracy;

  /** The step of level 0: the noise step if one was given, else as much of the run as is stable. */
  private double firstStep;

  private final boolean stepGiven;

  private boolean adaptive;

  public Estimator(Setup given, Executor executor, String variable, double accuracy) {
    Settings settings = given.settings().copy();
    settings.variables = new String[] {variable};
    setup = given.variant(settings);
    setup.reportTo(given.progress());
    this.executor = executor;
    this.accuracy = accuracy;
    if (!(accuracy > 0) || setup.requested().span() == 0 || settings.paths > 0) {
      throw new SettingException(
          "an estimate needs a positive --accuracy and a stop time after the start, and chooses its own number of paths");
    }
    if (new SinglePath(setup).header().columns().size() != 1) {
      throw new SettingException(
          variable + " is not a single number; name one element, as in " + variable + "[1]");
    }
    stepGiven = setup.isStepGiven();
    firstStep =
        setup.requested().span()
            / (stepGiven ? (double) setup.requested().cover(setup.requested().noiseStep()) : 1);
  }

  /** Unless something names a method, a model with whiteNoise is estimated with EM. */
  public static Setup setUp(Program program, Settings given, Notes notes) {
    Settings settings = given.copy();
    String named =
        settings.method.isEmpty() ? program.info().experiment().method() : settings.method;
    if ((named.isEmpty() || named.strip().equalsIgnoreCase(Method.AUTO.name()))
        && program.info().hasNoise()) {
      settings.method = Method.EM.name();
    }
    return new Setup(program, settings, notes);
  }

  /** The finest level of the paper, ⌈log₂(1/δ)⌉, which assumes a bias constant of 1. */
  public static int levelsOfPaper(double accuracy) {
    return (int)
        Math.max(0, Math.min(MAX_LEVEL, Math.ceil(-Math.log(accuracy) / Math.log(2) - 1e-9)));
  }

  public Outcome run(boolean multilevel, int finestLevel) {
    if (multilevel && !setup.program().info().hasNoise()) {
      throw new SettingException(
          "multilevel Monte Carlo runs one Brownian path at two steps, which needs whiteNoise. Where a when-clause draws dw := normal(1)*sqrt(h) for"
              + " der(x) = f + g*dw/h, write der(x) = f + g*whiteNoise(1) and drop the clause. Or keep the model and use --estimator mc");
    }
    long began = System.nanoTime();
    adaptive = finestLevel == ADAPTIVE;
    if (!adaptive
        && setup.program().info().hasNoise()
        && Math.scalb(setup.requested().span() / firstStep, finestLevel) > MOST_FIXED_STEPS) {
      throw new SettingException(
          "level "
              + finestLevel
              + " takes more than 2^26 steps for each path, which is the limit; use fewer --levels, or leave them to qssc");
    }
    Outcome outcome = fromStableLevel(multilevel, finestLevel);
    if (outcome.standardError == 0) {
      setup
          .notes()
          .add(
              "warning: all paths gave the same value, so the standard error is 0; an outcome rarer than 1 in "
                  + outcome.levels.get(0).samples()
                  + " may have been missed");
    }
    return new Outcome(
        outcome.mean,
        outcome.standardError,
        outcome.bias,
        outcome.levels,
        outcome.effort.taking(System.nanoTime() - began));
  }

  /**
   * Leaves out coarse levels that the model's time constants, a failure or a wild variance show to
   * be unstable.
   */
  private Outcome fromStableLevel(boolean multilevel, int finestLevel) {
    if (mayLeaveOut()) {
      double rate = new NoiseSurvey(setup, setup.requested()).fastestRate(true);
      while (firstStep * rate > STABLE_SHARE
          && firstStep * MOST_FIRST_STEPS > setup.requested().span()) {
        firstStep /= 2;
      }
    }
    for (; ; firstStep /= 2) {
      try {
        Outcome outcome = multilevel ? multilevel(finestLevel) : plain(finestLevel);
        if (outcome != null) {
          return outcome;
        }
      } catch (SimulationException failed) {
        if (!isCoarse()) {
          throw failed;
        }
      }
    }
  }

  private boolean mayLeaveOut() {
    return adaptive && !stepGiven && setup.program().info().hasNoise();
  }

  private boolean isCoarse() {
    return mayLeaveOut() && firstStep * COARSE_STEPS > setup.requested().span();
  }

  /**
   * Whether a condition on states can fire a clause, so that a result may jump from path to path.
   */
  private boolean hasThresholds() {
    ModelInfo info = setup.program().info();
    return info.hasNoise()
        && info.hasFamily(FamilyKind.CLAUSE)
        && info.families().stream()
            .anyMatch(
                family -> family.kind() == FamilyKind.SIGN && family.has(FamilyInfo.READS_STATES));
  }

  /** The standard error that is aimed at. */
  private double target() {
    return adaptive ? ERROR_SHARE * accuracy : accuracy;
  }

  /** The quantum shrinks with the step, from the given tolerances or else from a hundredth. */
  private Plan plan(int level) {
    Settings settings = setup.settings();
    double scale = Math.scalb(1.0, -level);
    double share = 0.01 * firstStep / setup.requested().span();
    return setup
        .requested()
        .withInterval(setup.requested().span())
        .withNoise(firstStep * scale, firstStep * scale)
        .withTolerance(
            Tolerance.of(
                scale * (Double.isNaN(settings.relative) ? share : settings.relative),
                scale
                    * (Double.isNaN(settings.absolute)
                        ? Math.min(share, 10 * accuracy)
                        : settings.absolute)))
        .withConditions(
            setup.settings().gridEvents
                ? Plan.Conditions.GRID
                : hasThresholds() ? Plan.Conditions.BRIDGED : Plan.Conditions.LOCATED);
  }

  private Level pilot(int number) {
    Plan fine = plan(number);
    Level level =
        new Level(
            setup,
            executor,
            number,
            fine,
            number == 0
                ? null
                : plan(number - 1).withNoise(2 * fine.noiseStep(), fine.noiseStep()));
    sampleFirst(level, PILOT);
    return level;
  }

  /**
   * If all first samples agree, it goes on until an outcome of size 1 that matters at this accuracy
   * would have shown. Where a few paths make up the spread of a value, it goes on until there are
   * more.
   */
  private void sampleFirst(Level level, int samples) {
    level.sampleUpTo(samples);
    if (level.variance() == 0) {
      level.sampleUpTo(
          Math.max(samples, Math.min(MOST_FOR_RARE, Math.ceil(RARE_SIGHTINGS / accuracy))));
    }
    while (adaptive
        && level.coarse == null
        && level.sightings() < Level.TRUSTED_SIGHTINGS
        && level.samples() < MOST_FOR_RARE
        && (double) level.effort.steps() < STEPS_FOR_RARE / 2) {
      level.sampleUpTo(2 * (double) level.samples());
    }
  }

  private int firstLevels() {
    boolean detailed =
        setup.program().info().families().stream()
            .anyMatch(
                family -> !family.kind().isEquation() || family.has(FamilyInfo.UNFORESEEABLE));
    int levels = FIRST_LEVELS;
    while (detailed
        && Math.scalb(firstStep, 1 - levels) * STEPS_FOR_DETAIL > setup.requested().span()) {
      levels++;
    }
    return levels;
  }

  /** Null if its coarsest level turned out to be unstable. */
  private @Nullable Outcome multilevel(int finestLevel) {
    List<Level> levels = new ArrayList<>();
    while (levels.size() < (finestLevel == ADAPTIVE ? firstLevels() : finestLevel + 1)) {
      levels.add(pilot(levels.size()));
    }
    for (boolean more = true; more; more = allocate(levels) || (adaptive && addLevels(levels))) {
      if (isCoarse() && LevelStatistics.isWild(levels)) {
        return null;
      }
    }
    LevelStatistics.warnOfVariances(levels, hasThresholds(), setup.notes());
    return outcome(levels, LevelStatistics.bias(levels), Effort.NONE);
  }

  /** Returns whether any level needed more samples. */
  private boolean allocate(List<Level> levels) {
    double[] variances =
        adaptive
            ? LevelStatistics.believedVariances(levels, hasThresholds())
            : levels.stream().mapToDouble(Level::variance).toArray();
    double total =
        levels.stream()
            .mapToDouble(level -> Math.sqrt(variances[level.number] / level.fine.noiseStep()))
            .sum();
    boolean sampled = false;
    for (Level level : levels) {
      double wanted =
          Math.ceil(
              Math.sqrt(variances[level.number] * level.fine.noiseStep())
                  * total
                  / (target() * target()));
      if (!(wanted <= (double) level.samples())) {
        sampled = true;
        // A variance from few samples is rough, so a large request is met in stages.
        level.sampleUpTo(
            wanted > Level.MAX_STEPS
                ? wanted
                : Math.min(Math.ceil(SURPLUS * wanted), MOST_GROWTH * (double) level.samples()));
      }
    }
    return sampled;
  }

  /** Returns whether the bias called for another level. */
  private boolean addLevels(List<Level> levels) {
    if (LevelStatistics.bias(levels) <= BIAS_SHARE * accuracy) {
      return false;
    }
    if (levels.size() > MAX_LEVEL) {
      throw new SimulationException(
          "the estimated bias is still "
              + Decimal.rounded(LevelStatistics.bias(levels), 3)
              + " at level "
              + MAX_LEVEL
              + ", which is the limit; ask for less accuracy");
    }
    levels.add(pilot(levels.size()));
    return true;
  }

  private Outcome plain(int finestLevel) {
    boolean search = setup.program().info().hasNoise() && finestLevel == ADAPTIVE && !stepGiven;
    List<Level> pilots = new ArrayList<>();
    while (search && pilots.size() < firstLevels()) {
      pilots.add(pilot(pilots.size()));
    }
    for (boolean more = search; more; more = addLevels(pilots)) {
      // The bias is judged from the last levels' means, which must be sharper than the accuracy.
      for (Level level : pilots.subList(pilots.size() - 3, pilots.size())) {
        level.sampleUpTo(
            Math.max(
                (double) level.samples(),
                Math.ceil(
                    Math.min(
                            SHARPER * SHARPER * level.variance(),
                            level.moments.variance(LevelJob.FINE))
                        / (accuracy * accuracy))));
      }
    }
    int number = search ? pilots.size() - 1 : Math.max(0, finestLevel);
    Level level =
        new Level(
            setup,
            executor,
            number,
            search || (finestLevel != ADAPTIVE && setup.program().info().hasNoise())
                ? plan(number)
                : setup.plan().withConditions(plan(number).conditions()),
            null);
    sampleFirst(level, PLAIN_PILOT);
    level.sampleUpTo(
        Math.max(
            (double) level.samples(),
            Math.ceil(LevelStatistics.leastVarianceOfValue(pilots) / (target() * target()))));
    while (!(level.variance() <= target() * target() * (double) level.samples())) {
      level.sampleUpTo(Math.ceil(SURPLUS * level.variance() / (target() * target())));
    }
    return outcome(
        List.of(level),
        LevelStatistics.bias(pilots),
        pilots.stream().map(pilot -> pilot.effort).reduce(Effort.NONE, Effort::plus));
  }

  private Outcome outcome(List<Level> levels, double bias, Effort other) {
    Level first = levels.get(0);
    if (first.sightings() < FEW_SIGHTINGS
        && Math.sqrt(first.variance() / (double) first.samples()) > HARMLESS_SHARE * accuracy) {
      setup
          .notes()
          .add(
              "warning: one or two of "
                  + first.samples()
                  + " paths make up most of the spread, so the standard error may be understated; ask for more accuracy, or compare some seeds");
    }
    return new Outcome(
        levels.stream().mapToDouble(Level::mean).sum(),
        Math.sqrt(
            levels.stream()
                .mapToDouble(level -> level.variance() / (double) level.samples())
                .sum()),
        bias,
        levels.stream().map(Level::row).toList(),
        levels.stream().map(level -> level.effort).reduce(other, Effort::plus));
  }
}
