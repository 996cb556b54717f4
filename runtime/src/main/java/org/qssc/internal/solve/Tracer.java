package org.qssc.internal.solve;

import org.qssc.internal.gauge.Course;

/** Follows some states' trajectories, piece by piece, before the solver replaces them. */
public interface Tracer {
  /** For an engine that serves the gauges itself where it can. */
  Course course();

  /**
   * The trajectories hold up to a time, at which about so many states change course. With an event,
   * values may jump.
   */
  void pass(double time, int touched, boolean event);
}
