package org.qssc.internal.solve;

import org.jspecify.annotations.Nullable;

/**
 * Advances a prepared instance through time. After each call, the frame's {@code stateValues} hold
 * at the time reached.
 */
public interface Solver {
  /** Begins a path; the instance has just been prepared for it. */
  void start(long pathKey);

  /** Lets {@link #advanceTo} return early, at a step soon after so much {@link #work} is done. */
  void pauseAt(double work);

  boolean isPaused();

  /** Since the start or the resumption, in the units of {@link Work}. */
  double work();

  /** What auto has chosen; null under a named method. */
  @Nullable Choice choice();

  /**
   * Until {@link #restore}, puts those of some states that are stiff and settled where they really
   * are, for outputs that would multiply their offsets. Returns whether there were any.
   */
  default boolean showSettled(int[] states, double time) {
    return false;
  }

  /** Whether that may move any. */
  default boolean anySettled(int[] states, double time) {
    return false;
  }

  default void restore() {}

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
