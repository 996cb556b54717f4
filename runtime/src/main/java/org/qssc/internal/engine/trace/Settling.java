package org.qssc.internal.engine.trace;

/** The stiff states that algebraic variables are to see at their equilibrium. */
public interface Settling {
  /**
   * Puts those of some states that have settled by a time there, and returns whether there are any.
   */
  boolean show(int[] states, double time);

  /**
   * From when on all of those have followed the polynomials that they were given; NaN if these hold
   * only at that time.
   */
  double shownSince();

  void restore();
}
