package org.qssc.internal.measure;

import java.util.Arrays;
import java.util.function.DoubleFunction;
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
   * A line from step to step may miss a part by this share of its swing nearby. That is a sine with
   * 50 steps to its period, where the error of Euler's method is far greater.
   */
  private static final double MOST_MISS = 1e-3;

  /** Nearby is within so many steps: enough for a parabola to pass at its vertex. */
  private static final int STRETCH = 64;

  /** What rounding may add to a miss, in units of the last place. */
  private static final double ROUNDING = 8;

  private PartsOfTime() {}

  /**
   * False also where the model has no code that tells, or time cannot be parted from the states.
   */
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
    DoubleFunction<double[]> atStep =
        step -> {
          read.run(frame, id, 0, plan.start() + step * plan.noiseStep());
          return Arrays.copyOf(parts, count);
        };
    long steps = plan.cover(plan.noiseStep());
    for (long end = 0; end < steps; ) {
      end = Math.min(steps, end + STRETCH);
      if (!areNearLines(atStep, Math.max(0, end - STRETCH), end)) {
        return false;
      }
    }
    return true;
  }

  private static boolean areNearLines(DoubleFunction<double[]> atStep, long from, long to) {
    double[] first = atStep.apply((double) from);
    double[] least = first.clone();
    double[] greatest = first.clone();
    double[] worst = new double[first.length];
    for (long step = from; step < to; step++) {
      double probe = step % 2 == 0 ? Gauge.PROBE : Gauge.SECOND_PROBE;
      double[] inner = atStep.apply((double) step + probe);
      double[] last = atStep.apply((double) (step + 1));
      for (int k = 0; k < first.length; k++) {
        worst[k] = Math.max(worst[k], Math.abs(first[k] + probe * (last[k] - first[k]) - inner[k]));
        least[k] = Math.min(least[k], last[k]);
        greatest[k] = Math.max(greatest[k], last[k]);
      }
      first = last;
    }
    for (int k = 0; k < worst.length; k++) {
      double allowed = MOST_MISS * (greatest[k] - least[k]) + ROUNDING * Math.ulp(greatest[k]);
      if (!(Double.isFinite(worst[k]) && worst[k] <= allowed)) {
        return false;
      }
    }
    return true;
  }
}
