package org.qssc.internal.solve;

/**
 * Advances a prepared instance through time. After each call, the states' polynomials hold at the
 * time reached.
 */
public interface Solver {
  /** Begins a path; the instance has just been prepared for it. */
  void start(long pathKey);

  /** Takes every step and event up to and at a time, or until the model terminates. */
  void advanceTo(double time);

  /** The time of the latest step or event. */
  double now();

  /** Passes on what was changed from outside through the frame's {@code Changes}. */
  void applyChanges(double time);

  /** As {@link #applyChanges}, when anything may have changed. */
  void reconsiderAll(double time);

  long steps();

  long events();

  /** The busiest states, if stability and not accuracy has set most steps; else none. */
  int[] stiffStates();
}
