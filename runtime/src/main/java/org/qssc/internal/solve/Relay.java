package org.qssc.internal.solve;

import org.qssc.internal.util.IntList;

/** A solver of one method, which can take a path over from another and hand it on. */
public interface Relay extends Solver {
  /** An instant between two events keeps so many slacks of the clock away from each. */
  double QUIET_SLACKS = 1024;

  /**
   * Goes on with a path that another solver has left. Jumps draw anew from their key, which changes
   * nothing in distribution, as their waits have no memory.
   */
  void resume(long pathKey, long jumpKey, double time);

  /** Leaves each state as a plain value at the time reached, which lies between two events. */
  void leave(double time);

  double lastEvent();

  /** When the next event is expected. */
  double nextEvent();

  /**
   * Whether most of its work so far went to events that each touched few states, which no other
   * method would do for less.
   */
  default boolean isEventBound() {
    return false;
  }

  /** For a part of a model: the polynomials of some states of other parts have been replaced. */
  default void adopt(IntList states, double time) {
    throw new UnsupportedOperationException("only quantized methods run a part");
  }

  /**
   * Whether a path can be resumed from a time: no solver could tell if an event at that very
   * instant has been handled.
   */
  default boolean isQuietAt(double time) {
    double near = QUIET_SLACKS * Plan.slack(time);
    return lastEvent() < time - near && nextEvent() > time + near;
  }
}
