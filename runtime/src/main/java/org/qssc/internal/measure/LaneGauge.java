package org.qssc.internal.measure;

import java.util.Arrays;
import org.qssc.internal.gauge.Gauge;

/**
 * A gauge for a block of paths whose steps are straight lines. Each loop over the lanes is simple
 * enough for the JIT to vectorise.
 */
final class LaneGauge {
  private final Gauge gauge;
  private final int address;
  private final boolean algebraic;

  /** By lane, the values where the next piece begins, and where a window cuts one. */
  private final double[] before;

  private final double[] cut;
  private final double[] integral;
  private final double[] squares;
  private final double[] least;
  private final double[] greatest;
  private final double[] peakTime;
  private double covered;

  LaneGauge(Gauge gauge, int address, boolean algebraic, int lanes) {
    this.gauge = gauge;
    this.address = address;
    this.algebraic = algebraic;
    before = new double[lanes];
    cut = new double[lanes];
    integral = new double[lanes];
    squares = new double[lanes];
    least = new double[lanes];
    greatest = new double[lanes];
    peakTime = new double[lanes];
  }

  void begin(Lanes lanes, double time) {
    System.arraycopy(read(lanes, time), 0, before, 0, lanes.size());
    covered = 0;
    Arrays.fill(integral, 0);
    Arrays.fill(squares, 0);
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
  }

  private double[] read(Lanes lanes, double time) {
    return algebraic ? lanes.algebraic(address, time) : lanes.state(address);
  }

  /** The lanes have just taken a step between two times, and all steps are as long. */
  void follow(Lanes lanes, double from, double to) {
    double step = to - from;
    double ahead = to + 2 * step;
    if (ahead < gauge.from || from >= gauge.to) {
      return;
    }
    int count = lanes.size();
    double[] after = read(lanes, to);
    double start = Math.max(from, gauge.from);
    double end = Math.min(to, gauge.to);
    if (start < end) {
      double[] last = end < to ? along(after, cut, count, (end - from) / step) : after;
      if (covered == 0) {
        open(after, count, (start - from) / step);
        take(before, count, start, (end - start) / 2);
      }
      covered += end - start;
      addSquares(last, count, end - start);
      take(last, count, end, (Math.min(to + step, gauge.to) - start) / 2);
    }
    if (gauge.wantsSquares || covered == 0 || ahead > gauge.to) {
      System.arraycopy(after, 0, before, 0, count);
    }
  }

  /** A ratio of two sums has no value at the start; the next stands in for it. */
  private void open(double[] after, int count, double share) {
    for (int lane = 0; lane < count; lane++) {
      before[lane] = Double.isFinite(before[lane]) ? before[lane] : after[lane];
    }
    along(after, before, count, share);
  }

  private double[] along(double[] after, double[] out, int count, double share) {
    for (int lane = 0; lane < count; lane++) {
      out[lane] = before[lane] + share * (after[lane] - before[lane]);
    }
    return out;
  }

  private void addSquares(double[] last, int count, double length) {
    double[] first = before;
    double[] sums = squares;
    double weight = length / 3;
    if (gauge.wantsSquares) {
      for (int lane = 0; lane < count; lane++) {
        sums[lane] += weight * (first[lane] * (first[lane] + last[lane]) + last[lane] * last[lane]);
      }
    }
  }

  /** Takes in the values at a point, which have a weight in the trapezoid rule. */
  private void take(double[] values, int count, double time, double weight) {
    double[] sums = integral;
    if (gauge.wantsMean) {
      for (int lane = 0; lane < count; lane++) {
        sums[lane] += weight * values[lane];
      }
    }
    double[] high = greatest;
    double[] low = least;
    for (int lane = 0; gauge.wantsPeakTime && lane < count; lane++) {
      peakTime[lane] = values[lane] > high[lane] ? time : peakTime[lane];
    }
    if (gauge.wantsGreatest) {
      for (int lane = 0; lane < count; lane++) {
        high[lane] = Math.max(high[lane], values[lane]);
      }
    }
    if (gauge.wantsLeast) {
      for (int lane = 0; lane < count; lane++) {
        low[lane] = Math.min(low[lane], values[lane]);
      }
    }
  }

  /** Makes the gauge read as one lane does. */
  void show(int lane) {
    boolean defined =
        (!gauge.wantsGreatest || Double.isFinite(greatest[lane]))
            && (!gauge.wantsLeast || Double.isFinite(least[lane]));
    gauge.set(
        covered,
        defined ? integral[lane] : Double.NaN,
        squares[lane],
        least[lane],
        greatest[lane],
        peakTime[lane]);
  }
}
