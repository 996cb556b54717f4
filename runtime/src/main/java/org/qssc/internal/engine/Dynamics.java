package org.qssc.internal.engine;

/** What the event machinery needs from the solver of the continuous part. */
interface Dynamics {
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

  /** A time by which the watchers will again be told that this state's trajectory bent. */
  double nextBend(int state);

  /**
   * Acts on the calls above, and tells the watchers which trajectories bent. Returns whether there
   * were any.
   */
  boolean update(double time);

  /** The same, when just these derivatives have changed. */
  default void update(int[] states, double time) {
    for (int state : states) {
      derivativeChanged(state);
    }
    update(time);
  }
}
