package org.qssc.internal.gauge;

/**
 * How far a piece may depart from its variable, as shares of the variable's size.
 *
 * @param longest the longest piece of a curved variable
 * @param atExtremes where it may hold an extreme
 * @param tolerance the run's own, which is enough for what only the states move
 */
public record Leeway(double longest, double atExtremes, double tolerance) {
  /** Anywhere else. Most of such a miss cancels in an integral. */
  public static final double ELSEWHERE = 1e-5;

  /** An extreme may be missed by the run's tolerance, but need not be nearer than this. */
  private static final double LEAST = 1e-9;

  public static Leeway of(double longest, boolean extremes, double tolerance) {
    return new Leeway(
        longest,
        extremes && tolerance > 0 ? Math.max(LEAST, Math.min(ELSEWHERE, tolerance)) : ELSEWHERE,
        tolerance);
  }
}
