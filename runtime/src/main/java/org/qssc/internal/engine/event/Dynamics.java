package org.qssc.internal.engine.event;

import org.qssc.internal.engine.trace.Traceable;
import org.qssc.internal.util.IntList;

/** What the event machinery needs from the solver of the continuous part. */
public interface Dynamics extends Traceable {
  /** A discrete input of this derivative has changed. */
  void derivativeChanged(int state);

  /** A discrete input of this term of a running sum has changed. */
  void termChanged(int term);

  /** A handler has set this state. */
  void stateReset(int state);

  /**
   * A condition keeps flipping at one instant, perhaps only because this state's q is not its x.
   */
  void resynchronize(int state);

  /** For conditions on a grid: puts a state's value into its polynomial. */
  default void expose(int state, double time) {}

  /** For conditions on a grid: all states' values. */
  default double[] denseValues() {
    return new double[0];
  }

  /** A time by which the watchers will again be told that this state's trajectory bent. */
  double nextBend(int state);

  /**
   * Acts on the calls above and on some more changed derivatives, and tells the watchers which
   * trajectories bent. Returns whether there were any.
   */
  boolean update(IntList derivatives, double time);
}
