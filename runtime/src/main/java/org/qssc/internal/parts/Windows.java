package org.qssc.internal.parts;

import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Horizons;

/**
 * Chooses how long the parts run before they exchange values, from how far their copies strayed in
 * the last window.
 */
final class Windows {
  /** In quanta. Without a cut, q is never more than one away. */
  private static final double CALM = 1.2;

  private static final double TOO_FAR = 1.6;
  private static final double REFUSED = 4;
  private static final double GROWTH = 1.25;
  private static final double SHRINKING = 0.7;
  private static final double AFTER_REFUSAL = 0.125;

  /** A window that is done again is dear, so its length is approached only slowly. */
  private static final double CEILING_GROWTH = 1.02;

  private final Horizons horizons;
  private double length;
  private double ceiling;

  Windows(Horizons horizons) {
    this.horizons = horizons;
  }

  void reset() {
    length = horizons.first();
    ceiling = Roots.NEVER;
  }

  /** Where there is no way back, the window is as short as can be. */
  double end(double now, boolean canReturn) {
    return now
        + Math.max(
            horizons.shortest(now), canReturn ? Math.min(length, horizons.longestLook(now)) : 0);
  }

  /** Returns whether the window stands. */
  boolean judge(double from, double to, double stray) {
    if (stray > REFUSED && to - from > 2 * horizons.shortest(from)) {
      length = AFTER_REFUSAL * (to - from);
      ceiling = (to - from) / 2;
      return false;
    }
    ceiling *= CEILING_GROWTH;
    length =
        stray > TOO_FAR
            ? SHRINKING * length
            : stray < CALM ? Math.min(ceiling, Math.max(length, GROWTH * (to - from))) : length;
    return true;
  }
}
