package org.qssc.internal.measure;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Routine;
import org.qssc.internal.code.State;

/**
 * Hands one gauge its variable's series in time, where the states are polynomials. A state's series
 * is exact. That of an algebraic variable is checked at a piece's end now and then, and else by
 * where the next one begins.
 *
 * <p>This runs at every step, so tracks form a chain: a loop over an array of two costs as much as
 * their work.
 */
final class Track {
  final @Nullable Track next;

  private final Gauge gauge;
  private final Readings readings;
  private final Frame frame;
  private final int source;
  private final int address;
  private final Trust trust;
  private @Nullable Routine series;

  /** Where the last series ended, or NaN if the value may have jumped there. */
  private double reached;

  private double size;
  private int untilRetry;

  Track(Gauge gauge, Readings readings, @Nullable Track next) {
    this.gauge = gauge;
    this.readings = readings;
    this.next = next;
    frame = readings.frame;
    source = readings.source(gauge.column);
    address = readings.address(gauge.column);
    trust = new Trust(readings.isRough(gauge.column));
  }

  void reset() {
    interrupt();
    trust.lose();
    size = 0;
    untilRetry = 0;
  }

  void interrupt() {
    reached = Double.NaN;
  }

  /** Returns whether the gauge has had all that it needs of the piece. */
  boolean follow(double from, double to) {
    if (!(gauge.from <= from && to <= gauge.to)) {
      return true;
    }
    if (source == Readings.STATE) {
      followState(from, to - from);
    } else if (source == Readings.DISCRETE) {
      gauge.add(from, to - from, frame.discretes[address], 0, 0, 0);
    } else if (source == Readings.OTHER || !followAlgebraic(from, to)) {
      return false;
    }
    gauge.servedTo = to;
    return true;
  }

  private void followState(double from, double h) {
    double[] s = frame.states;
    int at = address * State.STRIDE;
    double e = from - s[at + State.T];
    double c3 = s[at + State.X3];
    double c2 = s[at + State.X2] + 3 * e * c3;
    double c1 = s[at + State.X1] + e * (s[at + State.X2] + c2);
    gauge.add(from, h, State.value(s, at, from), h * c1, h * h * c2, h * h * h * c3);
  }

  private boolean followAlgebraic(double from, double to) {
    if (untilRetry > 0) {
      untilRetry--;
      return false;
    }
    if (series == null) {
      // A classic method never needs it written.
      series = readings.series();
    }
    double h = to - from;
    double a = series.run(frame, source, address, from);
    double b = h * frame.c1;
    double c = h * h * frame.c2;
    double d = h * h * h * frame.c3;
    double end = (a + b) + (c + d);
    boolean joined = !(Math.abs(a - reached) > Pieces.MISS * size) && Double.isFinite(end);
    reached = end;
    if (!(joined && trust.covers(h)) && !check(h, to, b)) {
      return false;
    }
    gauge.add(from, h, a, b, c, d);
    return true;
  }

  private boolean check(double length, double end, double rise) {
    double value = readings.plainValue(gauge.column, end);
    boolean finite = Double.isFinite(value + reached);
    size = finite ? Math.max(size, Math.abs(value) + Math.abs(rise) / 4) : size;
    if (finite && Pieces.agree(value, reached, size)) {
      trust.gain(length);
      return true;
    }
    trust.lose();
    interrupt();
    untilRetry = Trust.UNCHECKED;
    return false;
  }
}
