package org.qssc.internal.measure;

import java.util.Arrays;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.gauge.Gauge;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.solve.Plan;

/**
 * The parts of an algebraic equation that only time moves, such as a season or a discount. They are
 * the same on every path, so one pass tells whether the noise steps are short enough for them.
 */
final class PartsOfTime {
  /**
   * A line from step to step may miss a part by this share of its size. That is a sine with 70
   * steps to its period, where the error of Euler's method is far greater.
   */
  private static final double MOST_MISS = 1e-3;

  private PartsOfTime() {}

  /** False also where the model has no code that tells. */
  static boolean areSlow(Instance instance, int id, Plan plan) {
    if (!instance.program().info().has(ModelInfo.HAS_BLOCK_VALUES)) {
      return false;
    }
    Frame frame = instance.frame();
    double[][] lanes = frame.lanes;
    double[] parts = new double[Frame.MAX_LANE_NODES];
    frame.lanes = new double[instance.structure().states() + Frame.MAX_LANE_NOISES + 1][];
    Arrays.fill(frame.lanes, parts);
    boolean slow =
        followsLines(instance.program().routine(Purpose.BLOCK_VALUE), frame, id, plan, parts);
    frame.lanes = lanes;
    return slow;
  }

  private static boolean followsLines(
      Routine read, Frame frame, int id, Plan plan, double[] parts) {
    int count = (int) read.run(frame, id, 0, plan.start()) - 1;
    if (count <= 0) {
      return false;
    }
    double[] first = Arrays.copyOf(parts, count);
    double[] inner = new double[count];
    double[] size = new double[count];
    double[] worst = new double[count];
    for (long step = 0, steps = plan.cover(plan.noiseStep()); step < steps; step++) {
      read.run(frame, id, 0, plan.start() + ((double) step + Gauge.PROBE) * plan.noiseStep());
      System.arraycopy(parts, 0, inner, 0, count);
      read.run(frame, id, 0, plan.start() + (double) (step + 1) * plan.noiseStep());
      for (int k = 0; k < count; k++) {
        worst[k] =
            Math.max(worst[k], Math.abs(first[k] + Gauge.PROBE * (parts[k] - first[k]) - inner[k]));
        size[k] = Math.max(size[k], Math.abs(parts[k]));
        first[k] = parts[k];
      }
    }
    for (int k = 0; k < count; k++) {
      if (!(worst[k] <= MOST_MISS * size[k])) {
        return false;
      }
    }
    return true;
  }
}
