package org.qssc.internal.solve;

/** Follows some states' trajectories, piece by piece, before the solver replaces them. */
public interface Tracer {
  boolean follows(int state);

  /**
   * The trajectories hold up to a time, at which about so many states change course. With an event,
   * values may jump.
   */
  void pass(double time, int touched, boolean event);
}
