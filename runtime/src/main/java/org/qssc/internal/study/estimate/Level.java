package org.qssc.internal.study.estimate;

import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.SimulationException;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.Setup;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.study.Executor;
import org.qssc.internal.study.Moments;
import org.qssc.internal.study.PathBlock;
import org.qssc.internal.study.PathRange;
import org.qssc.internal.util.Decimal;

/**
 * The samples of one level of an estimate. Without a coarse plan they are plain values, and else
 * differences.
 */
final class Level {
  /**
   * A chunk of work has so many blocks of paths at level 0, and half as many at each finer one, so
   * that all take about as long.
   */
  private static final long FIRST_BLOCKS = 256;

  static final double MAX_STEPS = 1e13;

  /** A variance that rests on fewer paths is a rough guess. */
  static final double TRUSTED_SIGHTINGS = 4;

  /** Each level has path numbers of its own, so levels are independent. */
  private static final long PATHS_PER_LEVEL = 100_000_000_000_000L;

  final int number;
  final Plan fine;
  final @Nullable Plan coarse;
  final Moments moments = new Moments(2);
  Effort effort = Effort.NONE;

  private final Setup setup;
  private final Executor executor;
  private final double[] range = LevelJob.emptyRange();

  Level(Setup setup, Executor executor, int number, Plan fine, @Nullable Plan coarse) {
    this.setup = setup;
    this.executor = executor;
    this.number = number;
    this.fine = fine;
    this.coarse = coarse;
  }

  long samples() {
    return moments.count(LevelJob.DIFFERENCE);
  }

  double mean() {
    return moments.mean(LevelJob.DIFFERENCE);
  }

  /** How far the mean is from 0, beyond its standard error. */
  double significantMean() {
    return Math.max(0, Math.abs(mean()) - Math.sqrt(variance() / (double) samples()));
  }

  double variance() {
    return moments.variance(LevelJob.DIFFERENCE);
  }

  /** How many paths like the one farthest from the mean would make up the variance of the value. */
  double sightings() {
    double mean = moments.mean(LevelJob.FINE);
    double farthest = Math.max(range[1] - mean, mean - range[0]);
    return farthest > 0
        ? moments.variance(LevelJob.FINE) * (double) samples() / (farthest * farthest)
        : 0;
  }

  void sampleUpTo(double wanted) {
    if (!(wanted
            * Math.max(
                1,
                samples() == 0
                    ? fine.span() / fine.noiseStep()
                    : (double) effort.steps() / (double) samples())
        <= MAX_STEPS)) {
      throw new SettingException(
          "this accuracy needs "
              + Decimal.rounded(wanted, 3)
              + " paths at the step "
              + Decimal.toString(fine.noiseStep())
              + ", which is over the limit of 1e13 steps."
              + " Ask for less accuracy or, if coarse steps are unstable, begin with a smaller --noise-step");
    }
    long first = (coarse == null ? 0 : number * PATHS_PER_LEVEL) + samples() + 1;
    PathRange paths =
        PathRange.of(
            first,
            (long) wanted - samples(),
            PathBlock.LANES * Math.max(1L, FIRST_BLOCKS >> number));
    try {
      executor.run(
          setup,
          new LevelJob(paths, fine, coarse),
          part -> {
            moments.merge(part.moments());
            if (!Double.isFinite(mean() + variance())) {
              throw new SimulationException(
                  "some path of seed "
                      + fine.seed()
                      + " escapes, or leaves the variable without a value");
            }
            effort = effort.plus(part.effort());
            LevelJob.widen(range, part.range()[0]);
            LevelJob.widen(range, part.range()[1]);
            setup.progress().reached((double) samples() / wanted);
          });
    } catch (SimulationException e) {
      throw !setup.program().info().hasNoise()
          ? e
          : new SimulationException(
              e.getMessage()
                  + "\nIt ran at level "
                  + number
                  + ", with --method "
                  + fine.method()
                  + " --noise-base "
                  + Decimal.toString(fine.noiseBase())
                  + " and a --noise-step of that or twice that. If the step is too coarse for the model, begin with a smaller --noise-step");
    }
  }

  Estimator.Row row() {
    return new Estimator.Row(
        number,
        fine.noiseStep(),
        samples(),
        mean(),
        variance(),
        moments.variance(LevelJob.FINE),
        effort.draws());
  }
}
