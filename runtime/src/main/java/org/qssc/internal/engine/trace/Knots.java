package org.qssc.internal.engine.trace;

import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.gauge.Course;
import org.qssc.internal.gauge.Gauge;
import org.qssc.internal.gauge.Leeway;
import org.qssc.internal.gauge.Trail;
import org.qssc.internal.roots.Roots;

/**
 * Serves gauges under a classic method, which knows values and slopes at the ends of its steps for
 * nothing.
 *
 * <p>A piece is Hermite's cubic between two such knots, plus q·u²(1 − u)² for u from 0 to 1. That q
 * corrects the cubic, and shows whether the piece is short enough. It follows from how the term in
 * u³ has changed since the piece before, or else from a look inside.
 */
final class Knots {
  private static final Routine TANGENT = Fixed.routine(Purpose.ALGEBRAIC_TANGENT);
  private static final Routine VALUE = Fixed.routine(Purpose.ALGEBRAIC_VALUE);

  /** Euler's steps are lines. */
  private static final boolean LINES = Fixed.DEGREE == 1;

  /** The parabola 0.2·u(1 − u) has the integral of u²(1 − u)², and misses it by at most 1/80. */
  private static final double PARABOLA = 0.2;

  private static final double MISS = 1.0 / 80;

  private static final double TO_Q = Math.pow(Gauge.PROBE * (1 - Gauge.PROBE), -2);
  private static final double SECOND_TO_Q =
      Math.pow(Gauge.SECOND_PROBE * (1 - Gauge.SECOND_PROBE), -2);

  /** Beside a much longer piece, a sudden change would hardly show in q. */
  private static final double SHORTEST = 0.5;

  /** Lengths this near each other may be a grid, in step with a wave. */
  private static final double EQUAL = 1e-5;

  /** The knots of a wave may stand in for looks if there are so many in the longest piece. */
  private static final double KNOTS_FOR_LOOKS = 3;

  /** A cubic misses the solver's own step by up to so many tolerances. */
  private static final double TOLERANCES = 5;

  private final Course course;
  private final Frame frame;
  private final DenseOutput dense;

  /** The shares of its size by which a cubic may miss what only the states move. */
  private final double mostMiss;

  private final double mostAtExtremes;
  private final double longest;

  private double length;
  private boolean onGrid;

  /** This piece's length over that of the one before, cubed. */
  private double growth;

  /** What turns a change in the term in u³ into q; NaN if this piece is too short. */
  private double weight;

  Knots(Course course, Frame frame, DenseOutput dense) {
    this.course = course;
    this.frame = frame;
    this.dense = dense;
    longest = course.leeway.longest();
    double tolerance = Fixed.FIXED_STEP ? 0 : course.leeway.tolerance();
    mostMiss = Math.max(Leeway.ELSEWHERE, TOLERANCES * tolerance);
    mostAtExtremes = Math.max(course.leeway.atExtremes(), tolerance);
  }

  /** Whether a knot can stand at a time. Where lines meet, a curve has two slopes. */
  boolean suit(double time) {
    return dense.endsAt(time) && !(LINES && course.curved);
  }

  /** Gives every trail a knot to begin from. */
  void tie(double time) {
    for (Trail state = course.states; state != null; state = state.next) {
      begin(state, dense.endValue(state.address, time), dense.endSlope(state.address, time));
    }
    if (Fixed.ALGEBRAICS && course.algebraics != null) {
      frame.algebraics.invalidate();
      for (Trail each = course.algebraics; each != null; each = each.next) {
        begin(each, tangent(each, time), frame.c1);
      }
    }
    course.knotAt = time;
  }

  private static void begin(Trail trail, double value, double slope) {
    trail.knot = value;
    trail.slope = slope;
    trail.lastCubic = Double.NaN;
  }

  /** Returns whether all have had the piece. Those that have are marked by its end. */
  boolean follow(double from, double to) {
    course.knotAt = to;
    relate(to - from);
    boolean served = true;
    for (Trail state = course.states; state != null; state = state.next) {
      double last = dense.endValue(state.address, to);
      served &=
          LINES
              ? join(state, from, to, last)
              : extend(state, from, to, last, dense.endSlope(state.address, to));
    }
    return (!Fixed.ALGEBRAICS || course.algebraics == null || followAlgebraics(from, to)) && served;
  }

  // All that follows waits for a division here, so a grid has none and other steps only one.
  private void relate(double next) {
    onGrid = Math.abs(next - length) <= EQUAL * next;
    if (onGrid) {
      growth = 1;
      weight = 0.25;
    } else {
      double share = next / (length * (next + length));
      double ratio = share * (next + length);
      growth = ratio * ratio * ratio;
      weight = next > SHORTEST * length ? 0.5 * share * length : Double.NaN;
    }
    length = next;
  }

  private boolean followAlgebraics(double from, double to) {
    boolean served = true;
    frame.algebraics.invalidate();
    for (Trail each = course.algebraics; each != null; each = each.next) {
      double last = tangent(each, to);
      served &= LINES ? join(each, from, to, last) : extend(each, from, to, last, frame.c1);
    }
    return served;
  }

  /** Returns the value, and leaves the slope in the frame. */
  private double tangent(Trail algebraic, double time) {
    return TANGENT.run(frame, algebraic.family, algebraic.address, time);
  }

  private static boolean join(Trail trail, double from, double to, double last) {
    double first = trail.knot;
    trail.knot = last;
    if (!Double.isFinite(last - first)) {
      return false;
    }
    trail.gauge.addLine(from, to - from, first, last);
    trail.gauge.servedTo = to;
    return true;
  }

  private boolean extend(Trail trail, double from, double to, double last, double slope) {
    double a = trail.knot;
    double b = length * trail.slope;
    double d = b + length * slope - 2 * (last - a);
    double c = last - a - b - d;
    double q = weight * (d - growth * trail.lastCubic);
    trail.knot = last;
    trail.slope = slope;
    trail.lastCubic = d;
    Gauge gauge = trail.gauge;
    if (!(MISS * Math.abs(q) <= mostMiss(trail) * trail.size && needsNoLook(trail, c, d))
        || gauge.mayBeExtreme(a, b, c, Math.abs(d) + Math.abs(q))) {
      return extendWithCare(trail, from, to, a, b, c, d, q);
    }
    if (gauge.wantsSquares) {
      gauge.addIntegrals(length, a, b + PARABOLA * q, c - PARABOLA * q, d);
    } else {
      gauge.addMean(length, 0.5 * (a + last) - (1.0 / 6) * (c + 1.5 * d - PARABOLA * q));
    }
    gauge.servedTo = to;
    return true;
  }

  private boolean extendWithCare(
      Trail trail, double from, double to, double a, double b, double c, double d, double guess) {
    double q = guess;
    trail.grow(a, trail.knot);
    if (!(needsNoLook(trail, c, d) && fits(trail, a, b, c, d, q))) {
      q = look(trail, from, a, b, c, d);
      boolean holds =
          isShort(trail)
              && fits(trail, a, b, c, d, q)
              && (!trail.doubted || fits(trail, a, b, c, d, look(trail, from, a, b, c, d)));
      trail.doubted = trail.probed && !holds;
      if (!holds) {
        trail.lastCubic = Double.NaN;
        return false;
      }
    }
    trail.gauge.add(from, length, a, b + PARABOLA * q, c - PARABOLA * q, d);
    trail.gauge.servedTo = to;
    return true;
  }

  private double mostMiss(Trail trail) {
    return trail.probed ? Leeway.ELSEWHERE : mostMiss;
  }

  private boolean isShort(Trail trail) {
    return trail.linear || length <= longest;
  }

  private boolean needsNoLook(Trail trail, double c, double d) {
    if (!trail.probed) {
      return isShort(trail);
    }
    return trail.wavy
        && !onGrid
        && KNOTS_FOR_LOOKS * length < longest
        && Math.abs(c) + Math.abs(d) > Leeway.ELSEWHERE * trail.size;
  }

  /** The q that a value inside gives. Where a wave could fit one probe, the two take turns. */
  private double look(Trail trail, double from, double a, double b, double c, double d) {
    boolean second = trail.probed && !trail.lookedAtSecond;
    trail.lookedAtSecond = second;
    double share = second ? Gauge.SECOND_PROBE : Gauge.PROBE;
    double time = from + share * length;
    double value =
        trail.family < 0
            ? dense.value(trail.address, time)
            : VALUE.run(frame, trail.family, trail.address, time);
    return (value - Roots.at(a, b, c, d, share)) * (second ? SECOND_TO_Q : TO_Q);
  }

  private boolean fits(Trail trail, double a, double b, double c, double d, double q) {
    double share =
        trail.gauge.mayTurnAtExtreme(a, b, c, Math.abs(d) + Math.abs(q))
            ? trail.probed ? course.leeway.atExtremes() : mostAtExtremes
            : mostMiss(trail);
    return Double.isFinite(q) && MISS * Math.abs(q) <= share * trail.size;
  }
}
