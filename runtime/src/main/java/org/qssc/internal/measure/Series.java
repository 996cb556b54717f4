package org.qssc.internal.measure;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.State;

/**
 * Hands the gauges their variables' series in time, where the states are polynomials.
 *
 * <p>This runs at every step, so the gauges in use form chains: a loop over an array of two costs
 * as much as their work.
 */
final class Series {
  /** A gauge whose series is exact. */
  private record Exact(Gauge gauge, int address, @Nullable Exact next) {}

  private final Frame frame;
  private final Readings readings;
  private final Gauge[] gauges;
  private final List<AlgebraicSeries> all = new ArrayList<>();

  private @Nullable Exact states;
  private @Nullable Exact discretes;
  private @Nullable AlgebraicSeries algebraics;

  /** Whether every gauge in use is in one of the chains. */
  private boolean complete;

  Series(Readings readings, Gauge[] gauges, double allowed) {
    this.readings = readings;
    this.gauges = gauges;
    frame = readings.frame;
    for (Gauge gauge : gauges) {
      if (readings.source(gauge.column) >= 0) {
        all.add(new AlgebraicSeries(gauge, readings, allowed));
      }
    }
  }

  void reset() {
    all.forEach(AlgebraicSeries::reset);
  }

  /** Takes the gauges whose windows hold a stretch of time. */
  void select(double from, double to) {
    states = null;
    discretes = null;
    algebraics = null;
    complete = true;
    for (Gauge gauge : gauges) {
      int source = readings.source(gauge.column);
      if (gauge.holds(from, to)) {
        int address = readings.address(gauge.column);
        states = source == Readings.STATE ? new Exact(gauge, address, states) : states;
        discretes = source == Readings.DISCRETE ? new Exact(gauge, address, discretes) : discretes;
        complete &= source != Readings.OTHER;
      }
    }
    for (AlgebraicSeries series : all) {
      if (series.gauge.holds(from, to)) {
        series.next = algebraics;
        algebraics = series;
      }
    }
  }

  /** The values may jump where the last piece ended. */
  void interrupt() {
    for (AlgebraicSeries series = algebraics; series != null; series = series.next) {
      series.interrupt();
    }
  }

  /** Returns whether all gauges have had the piece; those that have are marked. */
  boolean follow(double from, double to) {
    double h = to - from;
    for (Exact state = states; state != null; state = state.next) {
      double[] s = frame.states;
      int at = state.address * State.STRIDE;
      double e = from - s[at + State.T];
      double c3 = s[at + State.X3];
      double c2 = s[at + State.X2] + 3 * e * c3;
      double c1 = s[at + State.X1] + e * (s[at + State.X2] + c2);
      state.gauge.add(from, h, State.value(s, at, from), h * c1, h * h * c2, h * h * h * c3);
      state.gauge.servedTo = to;
    }
    followDiscretes(from, to);
    readings.forget();
    boolean served = complete;
    for (AlgebraicSeries series = algebraics; series != null; series = series.next) {
      served &= series.follow(from, to);
    }
    return served;
  }

  void followDiscretes(double from, double to) {
    for (Exact value = discretes; value != null; value = value.next) {
      value.gauge.addConstant(from, to - from, frame.discretes[value.address]);
      value.gauge.servedTo = to;
    }
  }
}
