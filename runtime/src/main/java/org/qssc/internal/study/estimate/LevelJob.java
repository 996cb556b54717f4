package org.qssc.internal.study.estimate;

import java.io.Serializable;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.run.Setup;
import org.qssc.internal.run.Watch;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.study.Job;
import org.qssc.internal.study.Moments;
import org.qssc.internal.study.PathBlock;
import org.qssc.internal.study.PathRange;

/**
 * Samples of the first column at the stop time under a fine plan, and of its difference from a
 * coarse plan on the same Brownian paths.
 */
record LevelJob(PathRange paths, Plan fine, @Nullable Plan coarse) implements Job<LevelJob.Part> {
  /** The two series of the moments. Without a coarse plan they are the same. */
  static final int DIFFERENCE = 0;

  static final int FINE = 1;

  /** With the least and the greatest of the fine values. */
  record Part(Moments moments, double[] range, Effort effort) implements Serializable {}

  static double[] emptyRange() {
    return new double[] {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
  }

  static void widen(double[] range, double value) {
    if (value < range[0]) {
      range[0] = value;
    }
    if (value > range[1]) {
      range[1] = value;
    }
  }

  @Override
  public long chunks() {
    return paths.chunks();
  }

  @Override
  public LongFunction<Part> worker(Setup setup) {
    PathRunner fineRunner = new PathRunner(setup, fine, new Watch(setup));
    PathRunner coarseRunner =
        new PathRunner(setup, coarse == null ? fine : coarse, new Watch(setup));
    if (!PathBlock.suits(setup, coarse == null ? fine : coarse)) {
      return chunk -> oneByOne(fineRunner, coarseRunner, chunk);
    }
    fineRunner.prepare(1);
    coarseRunner.prepare(1);
    PathBlock fineBlock = new PathBlock(setup, fineRunner);
    PathBlock coarseBlock = new PathBlock(setup, coarseRunner);
    return chunk ->
        inBlocks(
            fineBlock, coarseBlock, chunk, fineRunner.instance().structure().noiseIndices().length);
  }

  private Part oneByOne(PathRunner fineRunner, PathRunner coarseRunner, long chunk) {
    Moments moments = new Moments(2);
    double[] range = emptyRange();
    Effort effort = Effort.NONE;
    for (long path = paths.firstOf(chunk), end = path + paths.sizeOf(chunk); path < end; path++) {
      double value = finalValue(fineRunner, path);
      moments.add(FINE, value);
      widen(range, value);
      moments.add(DIFFERENCE, coarse == null ? value : value - finalValue(coarseRunner, path));
      effort =
          effort
              .plus(fineRunner.effort())
              .plus(new Effort(coarse == null ? 0 : coarseRunner.steps(), 0, 0, 0));
    }
    return new Part(moments, range, effort);
  }

  private double finalValue(PathRunner runner, long path) {
    runner.begin(path);
    runner.advanceTo(fine.stop());
    return runner.readDefined()[0];
  }

  private Part inBlocks(PathBlock fineBlock, PathBlock coarseBlock, long chunk, int noises) {
    Moments moments = new Moments(2);
    double[] range = emptyRange();
    long steps = fine.cover(fine.noiseStep());
    for (int done = 0; done < paths.sizeOf(chunk); done += PathBlock.LANES) {
      int size = Math.min(PathBlock.LANES, paths.sizeOf(chunk) - done);
      fineBlock.begin(paths.firstOf(chunk) + done, size);
      if (coarse != null) {
        coarseBlock.begin(paths.firstOf(chunk) + done, size);
      }
      for (long sample = 0; sample < steps; sample++) {
        fineBlock.step(fine, sample);
        if (coarse != null) {
          coarseBlock.gatherNoise(fineBlock, sample % 2 == 0);
          if (sample % 2 == 1) {
            coarseBlock.advance(coarse, sample / 2);
          }
        }
      }
      gather(fineBlock, coarseBlock, size, moments, range);
    }
    long work = steps * paths.sizeOf(chunk);
    return new Part(
        moments,
        range,
        new Effort(
            coarse == null ? work : work + work / 2, 0, work * noises * fine.drawsPerSample(), 0));
  }

  private void gather(
      PathBlock fineBlock, PathBlock coarseBlock, int size, Moments moments, double[] range) {
    double[] values = fineBlock.read(fine.stop())[0];
    fineBlock.requireSound(fine);
    moments.addAll(FINE, values, size);
    for (int lane = 0; lane < size; lane++) {
      widen(range, values[lane]);
    }
    if (coarse != null) {
      double[] rough = coarseBlock.read(fine.stop())[0];
      coarseBlock.requireSound(coarse);
      for (int lane = 0; lane < size; lane++) {
        values[lane] -= rough[lane];
      }
    }
    moments.addAll(DIFFERENCE, values, size);
  }
}
