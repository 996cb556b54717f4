package org.qssc.internal.engine.classic;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.engine.Watchdog;
import org.qssc.internal.solve.Choice;

/**
 * A classic method, which advances all states together, in a vector that it shares with its solver.
 * Its dense output is that vector plus a weighted sum of some others.
 */
abstract class Stepper {
  /** The most vectors that dense output adds. */
  static final int TERMS = 6;

  /** A step of fewer ticks of the clock is lost in rounding. */
  private static final int LEAST_TICKS = 8;

  /** A step may stretch by this factor to reach a limit, and so leave no sliver before it. */
  static final double STRETCH = 1.001;

  final Equations equations;
  final double[] values;

  Stepper(Equations equations, double[] values) {
    this.equations = equations;
    this.values = values;
  }

  static double shortestStep(double time) {
    return LEAST_TICKS * Math.ulp(time) + Watchdog.NO_TIME;
  }

  /** Forgets the previous path. */
  void reset() {}

  /** A discrete input of this derivative has changed. */
  void changed(int state) {}

  /** Any derivative may have changed, or just the values. */
  void changedAll(boolean equationsToo) {}

  /** Begins anew from the values. It may keep the slopes' array until its next step ends. */
  abstract void restart(double time, double[] slopes);

  /**
   * Takes one step that ends no later than {@code limit}. Returns where it ended, or NaN if no step
   * is short enough; the values are then as they were.
   */
  abstract double step(double limit);

  /** The vectors of the dense output within the last step. */
  abstract double[][] terms();

  int termCount() {
    return terms().length;
  }

  /** Their weights at a time. */
  abstract void weigh(double time, double[] weights);

  /** One state's dense output, as a series at the step's end. */
  abstract void expand(int id, Quintic series);

  /** The first term of that. */
  abstract double endSlope(int id);

  /** Whether stability and not accuracy set the last step. */
  boolean isHeldBack() {
    return false;
  }

  @Nullable Choice choice() {
    return null;
  }
}
