package org.qssc.internal.study.estimate;

import java.util.ArrayList;
import java.util.List;
import org.qssc.Method;
import org.qssc.SettingException;
import org.qssc.SimulationException;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.solve.Plan;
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

  /** The step of level 0: the noise step if one was given, else the whole run. */
  private final double firstStep;

  private final boolean stepGiven;

  public Estimator(Setup given, Executor executor, String variable, double accuracy) {
    Settings settings = given.settings().copy();
    settings.variables = new String[] {variable};
    setup = given.variant(settings);
    setup.reportTo(given.progress());
    this.executor = executor;
    this.accuracy = accuracy;
    if (!(accuracy > 0) || setup.plan().span() == 0 || settings.paths > 0) {
      throw new SettingException(
          "an estimate needs a positive --accuracy and a stop time after the start, and chooses its own number of paths");
    }
    if (new SinglePath(setup).header().columns().size() != 1) {
      throw new SettingException(
          variable + " is not a single number; name one element, as in " + variable + "[1]");
    }
    stepGiven =
        !Double.isNaN(settings.noiseStep)
            || !Double.isNaN(setup.program().info().experiment().noiseStep());
    firstStep =
        setup.plan().span()
            / (stepGiven ? (double) setup.plan().cover(setup.plan().noiseStep()) : 1);
  }

  /** Unless something names a method, a model with whiteNoise is estimated with EM. */
  public static Setup setUp(Program program, Settings given, Notes notes) {
    Settings settings = given.copy();
    if (settings.method.isEmpty()
        && program.info().experiment().method().isEmpty()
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
    Outcome outcome = multilevel ? multilevel(finestLevel) : plain(finestLevel);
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

  /** The quantum shrinks with the step, from the given tolerances or else from a hundredth. */
  private Plan plan(int level) {
    Settings settings = setup.settings();
    double scale = Math.scalb(1.0, -level);
    double share = 0.01 * firstStep / setup.plan().span();
    return setup
        .plan()
        .withInterval(setup.plan().span())
        .withNoise(firstStep * scale, firstStep * scale)
        .withTolerances(
            scale * (Double.isNaN(settings.relative) ? share : settings.relative),
            scale
                * (Double.isNaN(settings.absolute)
                    ? Math.min(share, 10 * accuracy)
                    : settings.absolute));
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
   * would have shown.
   */
  private void sampleFirst(Level level, int samples) {
    level.sampleUpTo(samples);
    if (level.variance() == 0) {
      level.sampleUpTo(Math.max(samples, Math.min(MOST_FOR_RARE, Math.ceil(5 / accuracy))));
    }
  }

  private int firstLevels() {
    boolean detailed =
        setup.program().info().families().stream()
            .anyMatch(
                family -> !family.kind().isEquation() || family.has(FamilyInfo.UNFORESEEABLE));
    int levels = FIRST_LEVELS;
    while (detailed && Math.scalb(firstStep, 1 - levels) * STEPS_FOR_DETAIL > setup.plan().span()) {
      levels++;
    }
    return levels;
  }

  private Outcome multilevel(int finestLevel) {
    List<Level> levels = new ArrayList<>();
    while (levels.size() < (finestLevel == ADAPTIVE ? firstLevels() : finestLevel + 1)) {
      levels.add(pilot(levels.size()));
    }
    do {
      allocate(levels);
    } while (finestLevel == ADAPTIVE && addLevels(levels));
    warnOfVariances(levels);
    return outcome(levels, bias(levels), Effort.NONE);
  }

  private void allocate(List<Level> levels) {
    for (boolean enough = false; !enough; ) {
      double total =
          levels.stream()
              .mapToDouble(level -> Math.sqrt(level.variance() / level.fine.noiseStep()))
              .sum();
      double[] wanted =
          levels.stream()
              .mapToDouble(
                  level ->
                      Math.ceil(
                          Math.sqrt(level.variance() * level.fine.noiseStep())
                              * total
                              / (accuracy * accuracy)))
              .toArray();
      enough = true;
      for (Level level : levels) {
        if (!(wanted[level.number] <= (double) level.samples())) {
          enough = false;
          // A variance from few samples is rough, so a large request is met in stages.
          level.sampleUpTo(
              wanted[level.number] > Level.MAX_STEPS
                  ? wanted[level.number]
                  : Math.min(
                      Math.ceil(1.002 * wanted[level.number]), 100.0 * (double) level.samples()));
        }
      }
    }
  }

  /** Returns whether the bias called for another level. */
  private boolean addLevels(List<Level> levels) {
    if (bias(levels) <= accuracy) {
      return false;
    }
    if (levels.size() > MAX_LEVEL) {
      throw new SimulationException(
          "the estimated bias is still "
              + Decimal.rounded(bias(levels), 3)
              + " at level "
              + MAX_LEVEL
              + ", which is the limit; ask for less accuracy");
    }
    levels.add(pilot(levels.size()));
    return true;
  }

  /**
   * What the finer levels would still add, if their means go on falling by the ratio seen so far
   * (Giles, 2015). The ratio is held between the first order of smooth models and the half order
   * that events can bring.
   */
  private static double bias(List<Level> levels) {
    int last = levels.size() - 1;
    if (last < 3) {
      return Double.NaN;
    }
    double[] means = {
      Math.abs(levels.get(last - 2).mean()),
      Math.abs(levels.get(last - 1).mean()),
      Math.abs(levels.get(last).mean())
    };
    double ratio =
        means[2] == 0 ? 2 : Math.max(Math.sqrt(2), Math.min(2, Math.sqrt(means[0] / means[2])));
    return Math.max(means[2], Math.max(means[1] / ratio, means[0] / (ratio * ratio))) / (ratio - 1);
  }

  private void warnOfVariances(List<Level> levels) {
    int last = levels.size() - 1;
    double first = last < 3 ? 0 : levels.get(Math.max(1, last - 3)).variance();
    if (first > 1e-12 * levels.get(last).moments.variance(LevelJob.FINE)
        && (levels.get(last).variance() > 0.7 * first
            || levels.get(1).variance() > 2 * levels.get(last).moments.variance(LevelJob.FINE))) {
      setup
          .notes()
          .add(
              "warning: the level variances do not fall, so multilevel sampling gains little and its error may be understated. Begin with a smaller --noise-step, or use --estimator mc");
    }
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
                    Math.min(16 * level.variance(), level.moments.variance(LevelJob.FINE))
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
                : setup.plan(),
            null);
    sampleFirst(level, PLAIN_PILOT);
    while (!(level.variance() <= accuracy * accuracy * (double) level.samples())) {
      level.sampleUpTo(Math.ceil(1.002 * level.variance() / (accuracy * accuracy)));
    }
    return outcome(
        List.of(level),
        bias(pilots),
        pilots.stream().map(pilot -> pilot.effort).reduce(Effort.NONE, Effort::plus));
  }

  private static Outcome outcome(List<Level> levels, double bias, Effort other) {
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
