package org.qssc.internal.solve;

import org.qssc.internal.random.Gaussian;
import org.qssc.internal.random.Keys;

/**
 * Brownian increments as sums of the normal draws of a stream, so that any multiple of the base
 * step sees the same path.
 */
public final class Wiener {
  private Wiener() {}

  /** Turns a sum of draws into ΔW/h. */
  public static double scale(Plan plan) {
    return Math.sqrt(plan.noiseBase()) / plan.noiseStep();
  }

  public static double sum(long key, long first, long count) {
    double sum = 0;
    for (long k = first; k < first + count; k++) {
      sum += Gaussian.of(Keys.bits(key, k));
    }
    return sum;
  }
}
