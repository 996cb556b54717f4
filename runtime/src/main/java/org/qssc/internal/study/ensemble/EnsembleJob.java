package org.qssc.internal.study.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.measure.LaneMeter;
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
 * The paths of an ensemble.
 *
 * @param firstKept the first cell, of rows times columns, from which every path's own values are
 *     wanted
 */
record EnsembleJob(PathRange paths, int cells, int firstKept) implements Job<EnsembleJob.Part> {
  /** The kept values are by cell, then by path. */
  record Part(int paths, Moments moments, double[] kept, double[][] measures, Effort effort)
      implements Serializable {}

  @Override
  public long chunks() {
    return paths.chunks();
  }

  @Override
  public LongFunction<Part> worker(Setup setup) {
    Plan plan = setup.plan();
    PathRunner runner = new PathRunner(setup, plan, new Watch(setup));
    if (PathBlock.suits(setup, plan)
        && (plan.rows() == 2 || setup.fitsNoiseSteps(plan.interval()))) {
      runner.prepare(1);
      LaneMeter meter = runner.laneMeter(PathBlock.LANES);
      if (meter != null || setup.settings().measures.length == 0) {
        PathBlock block = new PathBlock(setup, runner);
        int noises = runner.instance().structure().noiseIndices().length;
        return chunk -> inBlock(block, meter, plan, chunk, noises);
      }
    }
    return chunk -> oneByOne(runner, plan, chunk);
  }

  private Part oneByOne(PathRunner runner, Plan plan, long chunk) {
    int size = paths.sizeOf(chunk);
    Moments moments = new Moments(cells);
    double[] kept = new double[(cells - firstKept) * size];
    Effort effort = Effort.NONE;
    double[][] measures = new double[size][];
    for (int k = 0; k < size; k++) {
      runner.begin(paths.firstOf(chunk) + k);
      // A path that has terminated holds its last values.
      for (int row = 0, cell = 0; row < plan.rows(); row++) {
        runner.advanceTo(plan.rowTime(row));
        for (double value : runner.read()) {
          if (cell >= firstKept) {
            kept[(cell - firstKept) * size + k] = value;
          }
          moments.add(cell++, value);
        }
      }
      effort = effort.plus(runner.effort());
      measures[k] = runner.measures();
      runner.instance().frame().foreign.release();
    }
    return new Part(size, moments, kept, measures, effort);
  }

  private Part inBlock(
      PathBlock block, @Nullable LaneMeter meter, Plan plan, long chunk, int noises) {
    int size = paths.sizeOf(chunk);
    Moments moments = new Moments(cells);
    double[] kept = new double[(cells - firstKept) * size];
    block.begin(paths.firstOf(chunk), size);
    if (meter != null) {
      meter.begin(block, plan.start());
    }
    long sample = 0;
    for (int row = 0, cell = 0; row < plan.rows(); row++) {
      for (long end = Math.round((plan.rowTime(row) - plan.start()) / plan.noiseStep());
          sample < end;
          sample++) {
        block.step(plan, sample);
        if (meter != null) {
          meter.follow(
              block,
              plan.start() + sample * plan.noiseStep(),
              plan.start() + (sample + 1) * plan.noiseStep());
        }
      }
      for (double[] lanes : block.read(plan.rowTime(row))) {
        if (cell >= firstKept) {
          System.arraycopy(lanes, 0, kept, (cell - firstKept) * size, size);
        }
        moments.addAll(cell++, lanes, size);
      }
    }
    block.requireSound(plan);
    double[][] measures = new double[size][0];
    if (meter != null) {
      Arrays.setAll(measures, meter::finish);
    }
    return new Part(
        size,
        moments,
        kept,
        measures,
        new Effort(sample * size, 0, sample * size * noises * plan.drawsPerSample(), 0));
  }

  @Override
  public long resultBytes() {
    return (long) Double.BYTES * (4L * cells + (long) (cells - firstKept) * paths.chunkSize());
  }
}
