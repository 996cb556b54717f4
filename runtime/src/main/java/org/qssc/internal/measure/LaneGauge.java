package org.qssc.internal.measure;

import java.util.Arrays;

/**
 * A gauge on a state, for a block of paths whose steps are straight lines. Each loop over the lanes
 * is simple enough for the JIT to vectorise.
 */
final class LaneGauge {
  private final Gauge gauge;
  private final int state;

  /** By lane, the values where the next piece begins, and where a window cuts one. */
  private final double[] before;

  private final double[] cut;
  private final double[] integral;
  private final double[] squares;
  private final double[] least;
  private final double[] greatest;
  private final double[] peakTime;
  private double covered;

  LaneGauge(Gauge gauge, int state, int lanes) {
    this.gauge = gauge;
    this.state = state;
    before = new double[lanes];
    cut = new double[lanes];
    integral = new double[lanes];
    squares = new double[lanes];
    least = new double[lanes];
    greatest = new double[lanes];
    peakTime = new double[lanes];
  }

  void begin(double[][] lanes) {
    System.arraycopy(lanes[state], 0, before, 0, before.length);
    covered = 0;
    Arrays.fill(integral, 0);
    Arrays.fill(squares, 0);
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
  }

  /** So many lanes have just taken a step between two times. */
  void follow(double[][] lanes, int count, double from, double to) {
    double[] after = lanes[state];
    double start = Math.max(from, gauge.from);
    double end = Math.min(to, gauge.to);
    if (start < end) {
      double[] last = end < to ? along(after, cut, count, (end - from) / (to - from)) : after;
      if (covered == 0) {
        touch(along(after, before, count, (start - from) / (to - from)), count, start);
      }
      add(last, count, end - start);
      touch(last, count, end);
    }
    if (to < gauge.to && gauge.from < to + 2 * (to - from)) {
      System.arraycopy(after, 0, before, 0, count);
    }
  }

  private double[] along(double[] after, double[] out, int count, double share) {
    for (int lane = 0; lane < count; lane++) {
      out[lane] = before[lane] + share * (after[lane] - before[lane]);
    }
    return out;
  }

  private void add(double[] last, int count, double length) {
    covered += length;
    double[] first = before;
    if (gauge.wantsMean) {
      double[] sums = integral;
      double weight = length / 2;
      for (int lane = 0; lane < count; lane++) {
        sums[lane] += weight * (first[lane] + last[lane]);
      }
    }
    if (gauge.wantsSquares) {
      double[] sums = squares;
      double weight = length / 3;
      for (int lane = 0; lane < count; lane++) {
        sums[lane] += weight * (first[lane] * (first[lane] + last[lane]) + last[lane] * last[lane]);
      }
    }
  }

  private void touch(double[] values, int count, double time) {
    double[] high = greatest;
    double[] low = least;
    for (int lane = 0; gauge.wantsPeakTime && lane < count; lane++) {
      peakTime[lane] = values[lane] > high[lane] ? time : peakTime[lane];
    }
    if (gauge.wantsExtremes) {
      for (int lane = 0; lane < count; lane++) {
        high[lane] = Math.max(high[lane], values[lane]);
        low[lane] = Math.min(low[lane], values[lane]);
      }
    }
  }

  /** Makes the gauge read as one lane does. */
  void show(int lane) {
    gauge.set(covered, integral[lane], squares[lane], least[lane], greatest[lane], peakTime[lane]);
  }
}
