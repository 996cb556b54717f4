package org.qssc.internal.roots;

/**
 * When a polynomial c0 + c1·τ + c2·τ² + c3·τ³ first leaves a range, for τ ≥ 0; infinity if it never
 * does.
 */
public final class Roots {
  public static final double NEVER = Double.POSITIVE_INFINITY;

  private Roots() {}

  /** Any cubic that starts inside [low, high] or on an edge; either edge may be infinite. */
  public static double exit(double c0, double c1, double c2, double c3, double low, double high) {
    double down = low == Double.NEGATIVE_INFINITY ? NEVER : fall(c0 - low, c1, c2, c3);
    double up = high == Double.POSITIVE_INFINITY ? NEVER : fall(high - c0, -c1, -c2, -c3);
    return down < up ? down : up;
  }

  /** When a cubic with c0 ≥ 0 first goes below 0. Touching 0 does not count. */
  public static double fall(double c0, double c1, double c2, double c3) {
    if (c3 == 0) {
      return parabolaFall(c0, c1, c2);
    }
    if (c0 == 0) {
      return c1 < 0 ? 0 : parabolaFall(c1, c2, c3);
    }
    double discriminant = c2 * c2 - 3 * c1 * c3;
    double inflection = -c2 / (3 * c3);
    if (discriminant <= 0) {
      return c3 > 0 ? NEVER : fallWithin(c0, c1, c2, c3, 0, inflection, NEVER);
    }
    double pivot = -(c2 + Math.copySign(Math.sqrt(discriminant), c2));
    double one = pivot / (3 * c3);
    double other = c1 / pivot;
    double early = one < other ? one : other;
    double late = one < other ? other : one;
    if (c3 > 0) {
      return late > 0 && at(c0, c1, c2, c3, late) < 0
          ? fallWithin(c0, c1, c2, c3, early > 0 ? early : 0, inflection, late)
          : NEVER;
    }
    if (early > 0 && at(c0, c1, c2, c3, early) < 0) {
      return fallWithin(c0, c1, c2, c3, 0, inflection, early);
    }
    return fallWithin(c0, c1, c2, c3, late > 0 ? late : 0, inflection, NEVER);
  }

  private static double parabolaFall(double c0, double c1, double c2) {
    if (c2 == 0) {
      return c1 < 0 ? c0 / -c1 : NEVER;
    }
    double discriminant = c1 * c1 - 4 * c2 * c0;
    if (c1 < 0) {
      return discriminant > 0 ? 2 * c0 / (Math.sqrt(discriminant) - c1) : NEVER;
    }
    return c2 < 0 ? (c1 + Math.sqrt(discriminant)) / (-2 * c2) : NEVER;
  }

  /**
   * The root in a stretch where the cubic falls throughout. Newton's method closes in from one side
   * once the curvature has one sign.
   */
  private static double fallWithin(
      double c0, double c1, double c2, double c3, double start, double inflection, double end) {
    double from = start;
    double to = end;
    if (inflection > from && inflection < to) {
      if (at(c0, c1, c2, c3, inflection) < 0) {
        to = inflection;
      } else {
        from = inflection;
      }
    }
    double root = from;
    if (c3 > 0 ? to <= inflection : from >= inflection) {
      // Concave: each falling term alone reaches 0 no sooner than all together.
      double height = Math.max(0, at(c0, c1, c2, c3, from));
      double slope = c1 + from * (2 * c2 + 3 * c3 * from);
      double bend = c2 + 3 * c3 * from;
      double reach = slope < 0 ? height / -slope : NEVER;
      reach = bend < 0 ? Math.min(reach, Math.sqrt(1.5 * height / -bend)) : reach;
      reach = c3 < 0 && -c3 * reach * reach * reach > height ? Math.cbrt(height / -c3) : reach;
      root = Math.min(to, from + reach);
    }
    for (int turn = 0; turn < 100; turn++) {
      double move = at(c0, c1, c2, c3, root) / (c1 + root * (2 * c2 + 3 * c3 * root));
      if (!(Math.abs(move) < NEVER)) {
        break;
      }
      root -= move;
      if (Math.abs(move) <= 1e-9 * root) {
        break;
      }
    }
    return root < from ? from : root > to ? to : root;
  }

  /** The first τ > 0 at which the slope changes sign. */
  public static double turn(double c1, double c2, double c3) {
    double sign = c1 < 0 ? -1 : 1;
    return c1 == 0 ? NEVER : parabolaFall(sign * c1, 2 * sign * c2, 3 * sign * c3);
  }

  public static double at(double c0, double c1, double c2, double c3, double time) {
    return c0 + time * (c1 + time * (c2 + time * c3));
  }
}
