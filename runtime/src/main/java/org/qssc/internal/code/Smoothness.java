package org.qssc.internal.code;

/**
 * The standard library's ways to interpolate, in its order, and the slopes that the cubic ones give
 * the knots.
 */
enum Smoothness {
  LINEAR,
  /** Akima, J. ACM 17 (1970). */
  AKIMA,
  CONSTANT,
  /** Fritsch and Butland, SIAM J. Sci. Stat. Comput. 5 (1984). */
  FRITSCH_BUTLAND,
  /** Steffen, Astron. Astrophys. 239 (1990). */
  STEFFEN,
  /** Akima's, with weights that keep flat stretches flat. */
  MODIFIED_AKIMA;

  boolean isCubic() {
    return this != LINEAR && this != CONSTANT;
  }

  /** From the widths and the chords' slopes of two or more intervals. */
  double slope(int knot, double[] widths, double[] chords) {
    double left = chord(chords, knot - 1);
    double right = chord(chords, knot);
    if (this == AKIMA || this == MODIFIED_AKIMA) {
      double leftWeight = weight(right, chord(chords, knot + 1));
      double rightWeight = weight(left, chord(chords, knot - 2));
      return leftWeight + rightWeight > 0
          ? (leftWeight * left + rightWeight * right) / (leftWeight + rightWeight)
          : (left + right) / 2;
    }
    if (knot == 0 || knot == chords.length) {
      return knot == 0 ? right : left;
    }
    if (left * right <= 0) {
      return 0;
    }
    double before = widths[knot - 1];
    double after = widths[knot];
    if (this == FRITSCH_BUTLAND) {
      return 3 * (before + after) / ((before + 2 * after) / left + (after + 2 * before) / right);
    }
    double parabola = (left * after + right * before) / (before + after);
    return Math.signum(left)
        * Math.min(Math.abs(parabola), 2 * Math.min(Math.abs(left), Math.abs(right)));
  }

  private double weight(double a, double b) {
    return Math.abs(a - b) + (this == MODIFIED_AKIMA ? Math.abs(a + b) / 2 : 0);
  }

  /** Beyond the ends, the chords go on in arithmetic progression. */
  private static double chord(double[] chords, int k) {
    int last = chords.length - 1;
    return k < 0
        ? chords[0] + k * (chords[1] - chords[0])
        : k > last ? chords[last] + (k - last) * (chords[last] - chords[last - 1]) : chords[k];
  }
}
