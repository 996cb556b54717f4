package org.qssc.internal.engine.trace;

import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.gauge.AlgebraicGauge;
import org.qssc.internal.gauge.Course;
import org.qssc.internal.gauge.Gauge;
import org.qssc.internal.roots.Roots;

/**
 * Hands gauges the series of algebraic variables. That of a curved one must lead to the values at
 * the piece's ends, of which the last piece has left one. So few evaluations also check.
 */
final class AlgebraicSeries {
  private static final Routine SERIES = Fixed.routine(Purpose.ALGEBRAIC_X3);
  private static final Routine LINEAR =
      Fixed.routine(Fixed.DEGREE < 3 ? Purpose.ALGEBRAIC_X2 : Purpose.ALGEBRAIC_X3);
  private static final Routine VALUE = Fixed.routine(Purpose.ALGEBRAIC_VALUE);

  /** After a miss, so many pieces go by before another series is tried. */
  private static final int REST = 4;

  private AlgebraicSeries() {}

  /** Returns whether all have had the piece. Those that have are marked by its end. */
  static boolean follow(Course course, Frame frame, double from, double to) {
    frame.algebraics.invalidate();
    AlgebraicGauge curves = course.curves;
    boolean served = curves == null || followCurves(curves, course, frame, from, to);
    double h = to - from;
    for (Gauge linear = course.linears; served && linear != null; linear = linear.next) {
      double first = LINEAR.run(frame, linear.family, linear.address, from);
      if (Fixed.DEGREE < 3) {
        linear.addParabola(from, h, first, h * frame.c1, h * h * frame.c2);
      } else {
        served =
            Tracing.offer(
                linear,
                course,
                from,
                to,
                first,
                h * frame.c1,
                h * h * frame.c2,
                h * h * h * frame.c3);
      }
    }
    frame.algebraics.invalidate();
    return served;
  }

  private static boolean followCurves(
      AlgebraicGauge first, Course course, Frame frame, double from, double to) {
    if (!(to - from <= course.longest)) {
      return false;
    }
    boolean jumped = course.mayHaveJumped();
    for (AlgebraicGauge each = first; each != null; each = each.next) {
      boolean continued = !jumped && each.gauge.servedTo == from;
      if (!((continued || begin(each, frame, from))
          && followCurve(each, course, frame, from, to))) {
        return false;
      }
    }
    return true;
  }

  private static boolean followCurve(
      AlgebraicGauge of, Course course, Frame frame, double from, double to) {
    if (Fixed.FIXED_STEP && course.straight) {
      return join(of, frame, from, to);
    }
    return Fixed.LOCAL
        ? fromEnd(of, course, frame, from, to)
        : fromMiddle(of, course, frame, from, to);
  }

  private static boolean begin(AlgebraicGauge of, Frame frame, double from) {
    if (of.resting > 0) {
      of.resting--;
      return false;
    }
    of.reached = value(of, frame, from);
    return true;
  }

  private static double value(AlgebraicGauge of, Frame frame, double time) {
    return VALUE.run(frame, of.gauge.family, of.gauge.address, time);
  }

  private static boolean join(AlgebraicGauge of, Frame frame, double from, double to) {
    double last = value(of, frame, to);
    if (!Double.isFinite(last - of.reached)) {
      return false;
    }
    of.gauge.addParabola(from, to - from, of.reached, last - of.reached, 0);
    return reach(of, to, last);
  }

  /** A quantized step is so short that the series at its end will do. */
  private static boolean fromEnd(
      AlgebraicGauge of, Course course, Frame frame, double from, double to) {
    double h = to - from;
    double last = SERIES.run(frame, of.gauge.family, of.gauge.address, to);
    double d = h * h * h * frame.c3;
    double bend = h * h * frame.c2;
    double rise = last - of.reached;
    double miss = Math.abs(rise - h * frame.c1 + (bend - d));
    if (of.onlyMean && miss <= Gauge.MISS * of.size) {
      of.gauge.addMean(h, last - 0.5 * rise - (1.0 / 6) * bend + 0.25 * d);
      return reach(of, to, last);
    }
    return offer(of, course, frame, from, to, last, bend - 3 * d, d, miss);
  }

  /**
   * What the series at the middle misses at both ends gives two more terms. The cubic has their
   * integral, and strays from them by a fifth of that miss.
   */
  private static boolean fromMiddle(
      AlgebraicGauge of, Course course, Frame frame, double from, double to) {
    double half = 0.5 * (to - from);
    double last = value(of, frame, to);
    double middle = SERIES.run(frame, of.gauge.family, of.gauge.address, from + half);
    double second = half * half * frame.c2;
    double third = half * half * half * frame.c3;
    double fourth = 0.5 * (last + of.reached) - middle - second;
    double fifth = 0.5 * (last - of.reached) - half * frame.c1 - third;
    double miss = 0.2 * (Math.abs(fourth) + Math.abs(fifth));
    if (of.onlyMean && miss <= Gauge.MISS * of.size) {
      of.gauge.addMean(to - from, middle + (1.0 / 3) * second + 0.2 * fourth);
      return reach(of, to, last);
    }
    double d = 8 * third + 9.6 * fifth;
    double c = 4 * second + 4.8 * fourth - 1.5 * d;
    return offer(of, course, frame, from, to, last, c, d, miss);
  }

  /**
   * The cubic has the terms c·u² and d·u³, and the values at both ends. Returns whether it will do.
   */
  private static boolean offer(
      AlgebraicGauge of,
      Course course,
      Frame frame,
      double from,
      double to,
      double last,
      double c,
      double d,
      double missed) {
    double b = (last - of.reached) - (c + d);
    double miss =
        of.probed
            ? missed
                + Math.abs(
                    value(of, frame, from + Gauge.PROBE * (to - from))
                        - Roots.at(of.reached, b, c, d, Gauge.PROBE))
            : missed;
    if (!(miss <= course.extremeMiss * of.size) && !isSmall(of, course, miss, b, c, d)) {
      of.resting = REST;
      return false;
    }
    return Tracing.offer(of.gauge, course, from, to, of.reached, b, c, d) && reach(of, to, last);
  }

  private static boolean isSmall(
      AlgebraicGauge of, Course course, double miss, double b, double c, double d) {
    if (!Double.isFinite(miss)) {
      return false;
    }
    of.size = Math.max(of.size, Math.max(Math.abs(of.reached), Math.abs(of.reached + b + c + d)));
    return miss
        <= of.size
            * (of.gauge.mayBeExtreme(of.reached, b, c, Math.abs(d) + miss)
                ? course.extremeMiss
                : Gauge.MISS);
  }

  private static boolean reach(AlgebraicGauge of, double time, double value) {
    of.reached = value;
    of.gauge.servedTo = time;
    return true;
  }
}
