package org.qssc.internal.code;

import org.qssc.internal.roots.CubicFormula;
import org.qssc.internal.roots.Roots;

/**
 * How long a state can go before p = x − q leaves its band. A p that is not finite gives 0 or NaN.
 */
public final class StepTimes {
  /** So near an edge counts as on it; closer still, the quadratic formula would cancel. */
  private static final double INSIDE = 1 - 1e-9;

  private StepTimes() {}

  public static double ofLine(double p0, double p1, double low, double high) {
    return p0 > low && p0 < high ? (p1 > 0 ? high - p0 : p0 - low) / Math.abs(p1) : 0;
  }

  public static double ofParabola(double p0, double p1, double p2, double low, double high) {
    double half = 0.5 * (high - low);
    double offset = p0 - low - half;
    if (!(Math.abs(offset) < INSIDE * half)) {
      return 0;
    }
    // It bends towards the outer edge, but may reach the inner one first. The sign is slow to
    // find, so the square roots do without it.
    double sign = Math.copySign(1.0, p2);
    double room = Math.abs(p2) * (4 * half);
    double used = p2 * (4 * offset);
    double b = p1 * sign;
    return -b * Math.abs(p1) > room + used
        ? 2 * (half + offset * sign) / (Math.sqrt(p1 * p1 - (room + used)) - b)
        : 2 * (half - offset * sign) / (Math.sqrt(p1 * p1 + (room - used)) + b);
  }

  /** The same. It takes longer on its own, but many in a row overlap, as no branch is guessed. */
  public static double ofParabolaUnbranched(
      double p0, double p1, double p2, double low, double high) {
    double half = 0.5 * (high - low);
    double offset = p0 - low - half;
    if (!(Math.abs(offset) < INSIDE * half)) {
      return 0;
    }
    double room = Math.abs(p2) * (4 * half);
    double used = p2 * (4 * offset);
    double sign = Math.copySign(1.0, p2);
    double outer = Math.copySign(1.0, room + used + sign * p1 * Math.abs(p1));
    double edge = outer * sign;
    return 2 * (half - edge * offset) / (Math.sqrt(p1 * p1 + (outer * room - used)) + edge * p1);
  }

  public static double ofCubic(
      double p0, double p1, double p2, double p3, double low, double high) {
    if (!(p0 > low && p0 < high)) {
      return 0;
    }
    double wait = CubicFormula.exit(p0, p1, p2, p3, low, high);
    if (wait > 0) {
      return wait;
    }
    return Double.isFinite(p1 + p2 + p3) ? Roots.exit(p0, p1, p2, p3, low, high) : 0;
  }

  /**
   * A trusted span, cut to half the series' radius of convergence so that no step can leap a pole,
   * but not below the frame's shortest.
   */
  public static double trusted(Frame frame, double span) {
    return span * frame.nearness > 0.5
        ? Math.max(Math.min(span, frame.leastSpan), 0.5 / frame.nearness)
        : span;
  }
}
