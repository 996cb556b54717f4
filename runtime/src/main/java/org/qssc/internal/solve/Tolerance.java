package org.qssc.internal.solve;

import java.io.Serializable;

/**
 * How well a run is to be done.
 *
 * @param relative with {@code absolute}: one tolerance, or one for each state variable or state
 * @param given whether the user or the model named both
 * @param followsMotion whether the relative one also applies to how far a step moves a state
 * @param followsSize whether each state's absolute one comes from the sizes that it has had
 */
public record Tolerance(
    double[] relative, double[] absolute, boolean given, boolean followsMotion, boolean followsSize)
    implements Serializable {
  /**
   * An error may be the relative tolerance of so many steps' motion. An ordinary step moves a state
   * by more than its share of that, so only one that drifts or rests far from 0 is held tighter.
   */
  public static final double MOTIONS = 30;

  /** A resting state still gets this share of its relative tolerance. */
  private static final double AT_REST = 1e-3;

  /** But not less than this, which leaves room for rounding. */
  private static final double FINEST_AT_REST = 1e-13;

  /**
   * A seed may sit on a large value, as beside an unstable equilibrium. So the size that counts at
   * rest is at most this many times the way that a state has come.
   */
  private static final double WAYS = 100;

  /** The default of auto, DOPRI and BDF. Its absolute part only bounds what rounding may claim. */
  public static final Tolerance FINE =
      new Tolerance(new double[] {1e-6}, new double[] {1e-9}, false, true, true);

  public static Tolerance of(double relative, double absolute) {
    return new Tolerance(new double[] {relative}, new double[] {absolute}, true, false, false);
  }

  /** The share of its size that counts for a state that does not move. */
  public double restingShare() {
    return Math.min(1, Math.max(AT_REST, FINEST_AT_REST / relative[0]));
  }

  /** The most of its size that counts for a resting state, which began at an origin. */
  public static double mostAtRest(double value, double origin, double relative) {
    return WAYS * Math.abs(value - origin) + FINEST_AT_REST / relative * Math.abs(origin);
  }

  public Tolerance times(double factor) {
    return new Tolerance(
        scaled(relative, factor), scaled(absolute, factor), given, followsMotion, followsSize);
  }

  private static double[] scaled(double[] values, double factor) {
    double[] scaled = values.clone();
    for (int k = 0; k < scaled.length; k++) {
      scaled[k] *= factor;
    }
    return scaled;
  }
}
