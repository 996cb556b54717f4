package org.qssc.internal.measure;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;

/**
 * The series of an algebraic variable, for one gauge. It is checked at a piece's end now and then,
 * and else by where the next one begins.
 */
final class AlgebraicSeries {
  final Gauge gauge;
  @Nullable AlgebraicSeries next;

  private final Readings readings;
  private final Frame frame;
  private final int family;
  private final int address;
  private final Trust trust;
  private final boolean parabolas;

  /** Null before its first use, and while it rests after a miss. */
  private @Nullable Routine routine;

  private int resting;

  /** Around the middle odd terms add nothing to a mean, so a parabola does as well as a cubic. */
  private boolean lean;

  /** Where the last series ended, or NaN if the value may have jumped there. */
  private double reached;

  private double size;

  /** With {@code parabolas}, no state has a cubic term. */
  AlgebraicSeries(Gauge gauge, Readings readings, boolean parabolas) {
    this.gauge = gauge;
    this.readings = readings;
    this.parabolas = parabolas;
    frame = readings.frame;
    family = readings.source(gauge.column);
    address = readings.address(gauge.column);
    trust = new Trust(readings.isRough(gauge.column));
  }

  void reset() {
    interrupt();
    trust.lose();
    lean = parabolas && !gauge.wantsSquares && !gauge.wantsExtremes;
    routine = null;
    resting = 0;
    size = 0;
  }

  void interrupt() {
    reached = Double.NaN;
  }

  /** Returns whether the series held, and the gauge has had it. */
  boolean follow(double from, double to) {
    Routine series = routine;
    if (series == null) {
      return resume(from, to);
    }
    return lean ? followMean(series, from, to) : followShape(series, from, to);
  }

  private boolean resume(double from, double to) {
    if (resting-- > 0) {
      return false;
    }
    routine = readings.program.routine(lean ? Purpose.ALGEBRAIC_X2 : Purpose.ALGEBRAIC_X3);
    return follow(from, to);
  }

  private boolean followMean(Routine series, double from, double to) {
    double half = 0.5 * (to - from);
    double middle = series.run(frame, family, address, from + half);
    double rise = half * frame.c1;
    double bend = half * half * frame.c2;
    if (!holds(middle + bend - rise, middle + bend + rise, to - from, to)) {
      return false;
    }
    gauge.addMean(to - from, middle + (1.0 / 3) * bend);
    return true;
  }

  private boolean followShape(Routine series, double from, double to) {
    double h = to - from;
    double a = series.run(frame, family, address, from);
    double b = h * frame.c1;
    double c = h * h * frame.c2;
    double d = h * h * h * frame.c3;
    if (!holds(a, (a + b) + (c + d), h, to)) {
      return false;
    }
    gauge.add(from, h, a, b, c, d);
    return true;
  }

  private boolean holds(double first, double last, double length, double end) {
    boolean joined = !(Math.abs(first - reached) > Pieces.MISS * size) && Double.isFinite(last);
    reached = last;
    if (!(joined && trust.covers(length)) && !check(first, length, end)) {
      return false;
    }
    gauge.servedTo = end;
    return true;
  }

  private boolean check(double first, double length, double end) {
    double value = readings.plainValue(gauge.column, end);
    boolean finite = Double.isFinite(first + reached + value);
    size = finite ? Math.max(size, Math.abs(value) + Math.abs(value - first) / 4) : size;
    if (finite && Pieces.agree(value, reached, size)) {
      trust.gain(length);
      return true;
    }
    trust.lose();
    interrupt();
    routine = null;
    resting = lean ? 0 : Trust.UNCHECKED;
    lean = false;
    return false;
  }
}
