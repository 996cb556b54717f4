package org.qssc.internal.engine.trace;

import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.gauge.Course;
import org.qssc.internal.gauge.Gauge;
import org.qssc.internal.gauge.Leeway;
import org.qssc.internal.gauge.Trail;
import org.qssc.internal.roots.Roots;

/**
 * Serves gauges from the polynomials in the frame. The series of a state, and of what is linear in
 * states, is exact. That of a curved variable must lead to its values at the piece's ends, of which
 * the last piece has left one.
 *
 * <p>Each method returns whether its gauges have had the piece. Those that have are marked by its
 * end, if another may yet decline.
 */
final class Series {
  private static final Routine CURVED = Fixed.routine(Purpose.ALGEBRAIC_X3);
  private static final Routine LINEAR =
      Fixed.routine(Fixed.DEGREE < 3 ? Purpose.ALGEBRAIC_X2 : Purpose.ALGEBRAIC_X3);
  private static final Routine VALUE = Fixed.routine(Purpose.ALGEBRAIC_VALUE);

  /** Whether the polynomials only outline a dense output of a higher degree. */
  private static final boolean OUTLINED = !Fixed.LOCAL && !Fixed.FIXED_STEP;

  /** After a miss, so many pieces go by before another series is tried. */
  private static final int REST = 4;

  private Series() {}

  static boolean followStates(Course course, Frame frame, double from, double to) {
    for (Trail state = course.states; Fixed.STATES && state != null; state = state.next) {
      if (!followState(state, course, frame.states, from, to)) {
        return false;
      }
    }
    return true;
  }

  private static boolean followState(Trail of, Course course, double[] s, double from, double to) {
    int at = of.address * State.STRIDE;
    double e = from - s[at + State.T];
    double x0 = s[at + State.X0];
    double x1 = s[at + State.X1];
    double x2 = s[at + State.X2];
    if (Fixed.DEGREE < 3) {
      double chord = x1 + e * x2;
      return offerSeries(of, course, from, to, x0 + e * chord, chord + e * x2, x2, 0);
    }
    double x3 = s[at + State.X3];
    double bend = x2 + e * x3;
    double chord = x1 + e * bend;
    return offerSeries(
        of, course, from, to, x0 + e * chord, chord + e * (bend + e * x3), bend + 2 * e * x3, x3);
  }

  static boolean followAlgebraics(Course course, Frame frame, double from, double to) {
    frame.algebraics.invalidate();
    boolean served = true;
    for (Trail each = course.algebraics; served && each != null; each = each.next) {
      if (each.linear) {
        double first = LINEAR.run(frame, each.family, each.address, from);
        served = offerSeries(each, course, from, to, first, frame.c1, frame.c2, frame.c3);
      } else {
        served = followCurve(each, course, frame, from, to);
      }
      if (served) {
        each.gauge.servedTo = to;
      }
    }
    frame.algebraics.invalidate();
    return served;
  }

  /** The series is exact, and taken at the piece's start. */
  private static boolean offerSeries(
      Trail to,
      Course course,
      double from,
      double end,
      double c0,
      double c1,
      double c2,
      double c3) {
    double h = end - from;
    if (Fixed.DEGREE < 3) {
      to.gauge.addParabola(from, h, c0, h * c1, h * h * c2);
      return true;
    }
    return offerCubic(to.gauge, course, from, end, c0, h * c1, h * h * c2, h * h * h * c3);
  }

  /** See {@link Gauge#add}. */
  private static boolean offerCubic(
      Gauge gauge, Course course, double from, double to, double a, double b, double c, double d) {
    if (OUTLINED) {
      if (course.rough && gauge.mayTurnAtExtreme(a, b, c, d)) {
        return false;
      }
      gauge.servedTo = to;
    }
    gauge.add(from, to - from, a, b, c, d);
    return true;
  }

  private static boolean followCurve(Trail of, Course course, Frame frame, double from, double to) {
    boolean continued = !course.mayHaveJumped() && of.reachedAt == from;
    if (!(to - from <= course.leeway.longest() && (continued || begin(of, frame, from)))) {
      return false;
    }
    if (Fixed.FIXED_STEP && course.straight) {
      return join(of, frame, from, to);
    }
    return Fixed.LOCAL
        ? fromEnd(of, course, frame, from, to)
        : fromMiddle(of, course, frame, from, to);
  }

  private static boolean begin(Trail of, Frame frame, double from) {
    if (of.resting > 0) {
      of.resting--;
      return false;
    }
    of.reached = value(of, frame, from);
    return true;
  }

  private static double value(Trail of, Frame frame, double time) {
    return VALUE.run(frame, of.family, of.address, time);
  }

  private static boolean join(Trail of, Frame frame, double from, double to) {
    double last = value(of, frame, to);
    if (!Double.isFinite(last - of.reached)) {
      return false;
    }
    of.gauge.addLine(from, to - from, of.reached, last);
    return reach(of, to, last);
  }

  /** A quantized step is so short that the series at its end will do. */
  private static boolean fromEnd(Trail of, Course course, Frame frame, double from, double to) {
    double h = to - from;
    double last = CURVED.run(frame, of.family, of.address, to);
    double d = h * h * h * frame.c3;
    double bend = h * h * frame.c2;
    double rise = last - of.reached;
    double miss = Math.abs(rise - h * frame.c1 + (bend - d));
    if (of.onlyMean && !of.probed && miss <= Leeway.ELSEWHERE * of.size) {
      of.gauge.addMean(h, last - 0.5 * rise - (1.0 / 6) * bend + 0.25 * d);
      return reach(of, to, last);
    }
    return offerCurve(of, course, frame, from, to, last, bend - 3 * d, d, miss);
  }

  /**
   * What the series at the middle misses at both ends gives two more terms. The cubic has their
   * integral, and strays from them by a fifth of that miss.
   */
  private static boolean fromMiddle(Trail of, Course course, Frame frame, double from, double to) {
    double half = 0.5 * (to - from);
    double last = value(of, frame, to);
    double middle = CURVED.run(frame, of.family, of.address, from + half);
    double second = half * half * frame.c2;
    double third = half * half * half * frame.c3;
    double fourth = 0.5 * (last + of.reached) - middle - second;
    double fifth = 0.5 * (last - of.reached) - half * frame.c1 - third;
    double miss = 0.2 * (Math.abs(fourth) + Math.abs(fifth));
    if (of.onlyMean && !of.probed && miss <= Leeway.ELSEWHERE * of.size) {
      of.gauge.addMean(to - from, middle + (1.0 / 3) * second + 0.2 * fourth);
      return reach(of, to, last);
    }
    double d = 8 * third + 9.6 * fifth;
    double c = 4 * second + 4.8 * fourth - 1.5 * d;
    return offerCurve(of, course, frame, from, to, last, c, d, miss);
  }

  /** The cubic has the terms c·u² and d·u³, and the values at both ends. */
  private static boolean offerCurve(
      Trail of,
      Course course,
      Frame frame,
      double from,
      double to,
      double last,
      double c,
      double d,
      double missed) {
    double a = of.reached;
    double b = (last - a) - (c + d);
    double miss =
        of.probed
            ? missed
                + Math.abs(
                    value(of, frame, from + Gauge.PROBE * (to - from))
                        - Roots.at(a, b, c, d, Gauge.PROBE))
            : missed;
    if (!(miss <= course.leeway.atExtremes() * of.size) && !isSmall(of, course, miss, b, c, d)) {
      of.resting = REST;
      return false;
    }
    return offerCubic(of.gauge, course, from, to, a, b, c, d) && reach(of, to, last);
  }

  private static boolean isSmall(
      Trail of, Course course, double miss, double b, double c, double d) {
    double a = of.reached;
    return Double.isFinite(miss)
        && miss
            <= of.grow(a, a + b + c + d)
                * (of.gauge.mayBeExtreme(a, b, c, Math.abs(d) + miss)
                    ? course.leeway.atExtremes()
                    : Leeway.ELSEWHERE);
  }

  private static boolean reach(Trail of, double time, double value) {
    of.reached = value;
    of.reachedAt = time;
    return true;
  }
}
