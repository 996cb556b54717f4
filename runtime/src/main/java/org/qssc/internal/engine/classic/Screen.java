package org.qssc.internal.engine.classic;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Space;

/**
 * Tells from sweeps alone that no linear condition can change within a step, which spares most
 * steps of a model with many conditions their cubics.
 */
final class Screen {
  /** With fewer conditions, a look at each costs no more than the sweeps. */
  private static final int LEAST_WATCHERS = 16;

  /**
   * A cubic through the four points passes their range by at most a third of it, on either side.
   */
  private static final double OVERSHOOT = 0.34;

  private final Frame frame;
  private final Routine sweep;

  /** At the step's start, a quarter and three quarters of the way, and its end. */
  private final double[][] at;

  private final double[] shortfalls;
  private final double[] zeros;

  private Screen(Instance instance) {
    frame = instance.frame();
    sweep = instance.program().routine(Purpose.CONDITION_SWEEP);
    at = new double[4][instance.structure().members().firstJump()];
    shortfalls = new double[at[0].length];
    zeros = new double[at[0].length];
    // The sweep leaves timers out, which need no looks.
    for (double[] margins : at) {
      Arrays.fill(margins, 1);
    }
  }

  /** Null unless there are many conditions on states, all of them signs of linear functions. */
  static @Nullable Screen of(Instance instance) {
    boolean suits =
        Fixed.SWEEPS
            && Fixed.DEGREE == 3
            && instance.structure().watcherReaders().entries()
                >= Math.max(LEAST_WATCHERS, instance.structure().states() / 2);
    for (FamilyInfo family : instance.program().info().families()) {
      if (family.kind().space() == Space.WATCHER
          && (family.isCrossing() || family.has(FamilyInfo.READS_STATES))) {
        suits &= family.kind() == FamilyKind.SIGN && !family.has(FamilyInfo.NONLINEAR);
      }
    }
    return suits ? new Screen(instance) : null;
  }

  /**
   * Takes in the values at the start of a step; {@code continued} if the last step ended so and no
   * level has changed.
   */
  void begin(double time, double[] values, boolean continued) {
    if (continued) {
      double[] end = at[3];
      at[3] = at[0];
      at[0] = end;
    } else {
      add(0, time, values);
    }
  }

  void add(int point, double time, double[] values) {
    frame.values = values;
    frame.byWatcher = at[point];
    Fixed.invalidate(frame);
    sweep.run(frame, 0, frame.ints[Frame.LEVEL_BASE], time);
  }

  // Without a branch the loop is vectorised, and so is the comparison with zeros.
  boolean isClear() {
    double[] first = at[0];
    double[] early = at[1];
    double[] late = at[2];
    double[] last = at[3];
    double[] lack = shortfalls;
    for (int id = 0; id < lack.length; id++) {
      lack[id] =
          Math.abs(early[id] - first[id])
              + Math.abs(late[id] - early[id])
              + Math.abs(last[id] - late[id]);
    }
    for (int id = 0; id < lack.length; id++) {
      // The least of the four is no less than this mean less half the way.
      double room = first[id] + last[id] - (1 + 2 * OVERSHOOT) * lack[id] - Double.MIN_NORMAL;
      lack[id] = Math.abs(room) - room;
    }
    return Arrays.equals(lack, zeros);
  }
}
