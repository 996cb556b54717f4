package org.qssc.internal.measure;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.roots.Roots;

/**
 * The series of an algebraic variable, for one gauge. It is taken at a piece's end, and must lead
 * back to the value at its start, which the last piece has left. So one evaluation also checks.
 */
final class AlgebraicSeries {
  /** After a miss, so many pieces go by before another series is tried. */
  private static final int REST = 4;

  final Gauge gauge;
  @Nullable AlgebraicSeries next;

  private final Readings readings;
  private final Frame frame;
  private final int family;
  private final int address;
  private final double allowed;

  /** Whether a look inside each piece is needed too, as a whole period leads back to its start. */
  private final boolean probed;

  /** Null until its first use, which a classic method never makes. */
  private @Nullable Routine routine;

  private int resting;

  /** The value at the end of the last piece, and that time; NaN if it may have jumped there. */
  private double reached;

  private double reachedAt;

  /** The largest magnitude that has been seen. */
  private double size;

  /** A series may miss by the allowed share of that. */
  AlgebraicSeries(Gauge gauge, Readings readings, double allowed) {
    this.allowed = allowed;
    probed = readings.isUnforeseeable(gauge.column);
    this.gauge = gauge;
    this.readings = readings;
    frame = readings.frame;
    family = readings.source(gauge.column);
    address = readings.address(gauge.column);
  }

  void reset() {
    interrupt();
    resting = 0;
    size = 0;
  }

  void interrupt() {
    reachedAt = Double.NaN;
  }

  /** Returns whether the series held, and the gauge has had it. */
  boolean follow(double from, double to) {
    if (reachedAt != from && !begin(from)) {
      return false;
    }
    if (routine == null) {
      routine = readings.program.routine(Purpose.ALGEBRAIC_X3);
    }
    double h = to - from;
    double last = routine.run(frame, family, address, to);
    double d = h * h * h * frame.c3;
    double bend = h * h * frame.c2;
    double miss = Math.abs((last - reached) - h * frame.c1 + (bend - d));
    double c = bend - 3 * d;
    double b = (last - reached) - (c + d);
    if (probed) {
      miss +=
          Math.abs(
              readings.plainValue(gauge.column, from + Pieces.PROBE * h)
                  - Roots.at(reached, b, c, d, Pieces.PROBE));
    }
    if (!(miss <= allowed * size) && !isSmall(miss, last)) {
      resting = REST;
      interrupt();
      return false;
    }
    gauge.add(from, h, reached, b, c, d);
    gauge.servedTo = to;
    reached = last;
    reachedAt = to;
    return true;
  }

  private boolean begin(double from) {
    if (resting > 0) {
      resting--;
      return false;
    }
    reached = readings.plainValue(gauge.column, from);
    return true;
  }

  private boolean isSmall(double miss, double last) {
    if (!Double.isFinite(miss)) {
      return false;
    }
    size = Math.max(size, Math.max(Math.abs(reached), Math.abs(last)));
    return miss <= allowed * size;
  }
}
