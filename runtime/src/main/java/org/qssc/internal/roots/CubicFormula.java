package org.qssc.internal.roots;

/**
 * When a cubic first leaves a band, in closed form and without a loop.
 *
 * <p>With w = 1/τ, the first time at which c1·τ + c2·τ² + c3·τ³ reaches an edge is the largest root
 * of w³ = a·w² + b·w + c. The formulas of Cardano and Viète give it to six digits from rough
 * elementary functions. One Newton step doubles the digits, and its size tells whether they hold.
 */
public final class CubicFormula {
  private static final double THIRD = 1.0 / 3;
  private static final double LARGEST_CORRECTION = 1e-5;

  /** A root that is smaller than this share of a is lost in the discriminant's rounding. */
  private static final double LEAST_SHARE = 1e-5;

  /** Below this, the sixth power of a root may underflow. */
  private static final double LEAST_ROOT = 1e-40;

  /** This minus a third of the bits of x is the bits of 1/∛x, within 4 %. */
  private static final long INVERSE_CUBE_ROOT_BITS = 0x553eea00L << 32;

  private CubicFormula() {}

  /** For a start strictly inside the band. NaN where the formula cannot be trusted. */
  public static double exit(double c0, double c1, double c2, double c3, double low, double high) {
    if (c1 == 0 && c2 == 0) {
      return pureCube(c3 / ((c3 > 0 ? high : low) - c0));
    }
    double overHigh = 1 / (high - c0);
    double overLow = 1 / (low - c0);
    double sign = Math.copySign(1.0, c3);
    // The cubic leaves by the outer edge in the end, but may reach the inner one first.
    double overEdge = sign * Math.max(sign * overHigh, sign * overLow);
    double overInner = sign * Math.min(sign * overHigh, sign * overLow);
    double w = largestRoot(c1 * overEdge, c2 * overEdge, c3 * overEdge);
    if (mayHavePositiveRoot(c1 * overInner, c2 * overInner, c3 * overInner)) {
      double inner = largestRoot(c1 * overInner, c2 * overInner, c3 * overInner);
      overEdge = inner > w ? overInner : overEdge;
      w = Math.max(w, inner);
    }
    double a = c1 * overEdge;
    double b = c2 * overEdge;
    double value = w * w * (w - a) - (b * w + c3 * overEdge);
    double slope = w * (3 * w - 2 * a) - b;
    boolean holds =
        Math.abs(value) < LARGEST_CORRECTION * w * slope
            && w > LEAST_SHARE * Math.abs(c1) * (overHigh - overLow) + LEAST_ROOT;
    return holds ? slope / (w * slope - value) : Double.NaN;
  }

  /** Solves c·τ³ = 1, the case of a QSS3 state that has just stepped. */
  private static double pureCube(double c) {
    if (!(c >= Double.MIN_NORMAL && c <= Double.MAX_VALUE)) {
      return Double.NaN;
    }
    double rough = inverseCubeRoot(c);
    return rough + THIRD * rough * (1 - (c * rough) * (rough * rough));
  }

  /** With c ≤ 0, a positive root takes a positive a or b, and three real roots. */
  private static boolean mayHavePositiveRoot(double a, double b, double c) {
    double shift = a * THIRD;
    double p = reducedP(shift, b);
    double q = reducedQ(shift, b, c);
    return !(Math.min(Math.max(a, b), p * p * p - q * Math.min(q, 0)) <= 0);
  }

  /** Solves y³ = 3p·y + 2q for y = w − a/3. */
  private static double largestRoot(double a, double b, double c) {
    double shift = a * THIRD;
    double p = reducedP(shift, b);
    double q = reducedQ(shift, b, c);
    double discriminant = q * q - p * p * p;
    if (discriminant < 0) {
      double radius = Math.sqrt(p);
      double halfCosine = Math.sqrt(Math.abs(0.5 + 0.5 * q / (p * radius)));
      return (shift + radius) + 2 * radius * halfCosine * trisection(halfCosine);
    }
    double cube = Math.abs(q) + Math.sqrt(discriminant);
    double inverse = inverseCubeRoot(cube);
    return shift + Math.copySign(1.0, q) * inverse * (cube * inverse + p);
  }

  private static double reducedP(double shift, double b) {
    return THIRD * b + shift * shift;
  }

  private static double reducedQ(double shift, double b, double c) {
    return 0.5 * c + shift * (0.5 * b + shift * shift);
  }

  /** (cos(θ/3) − 1/2)/s for s = cos(θ/2) in [0, 1]: a Chebyshev interpolant, within 3e-7. */
  private static double trisection(double s) {
    double square = s * s;
    return (0.577350127 - 0.111097071 * s)
        + square * (0.0532243633 - 0.0313986064 * s)
        + square * square * (0.0178334107 - 0.00743560523 * s + 0.00152346121 * square);
  }

  /** Within 2e-7: the guess times the binomial series of (1 − h)^(−1/3). */
  public static double inverseCubeRoot(double x) {
    double guess =
        Double.longBitsToDouble(INVERSE_CUBE_ROOT_BITS - Double.doubleToRawLongBits(x) / 3);
    double h = 1 - (x * guess) * (guess * guess);
    double square = h * h;
    return guess
        * ((1 + THIRD * h)
            + square * (2.0 / 9 + 14.0 / 81 * h)
            + square * square * (35.0 / 243 + 91.0 / 729 * h));
  }
}
