package org.qssc.internal.engine.classic;

/** A classic method, which advances all states together. */
interface Stepper {
  /** Begins anew from values and their slopes; it may keep neither array. */
  void restart(double time, double[] values, double[] slopes);

  /** Takes one step that ends no later than {@code limit}, and returns where it ended. */
  double step(double limit);

  /** The dense output within the last step. */
  void interpolate(double time, double[] values);

  /** Forgets the previous path. */
  default void reset() {}
}
