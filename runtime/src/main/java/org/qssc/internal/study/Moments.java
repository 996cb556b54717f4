package org.qssc.internal.study;

import java.io.Serializable;

/**
 * Means and variances of several series. Sums are taken around each series' first value, which
 * keeps a small variance accurate.
 */
public final class Moments implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] centre;
  private final double[] sum;
  private final double[] squares;
  private final long[] count;

  public Moments(int series) {
    centre = new double[series];
    sum = new double[series];
    squares = new double[series];
    count = new long[series];
  }

  public void add(int series, double value) {
    if (count[series]++ == 0) {
      centre[series] = value;
    }
    double offset = value - centre[series];
    sum[series] += offset;
    squares[series] += offset * offset;
  }

  public void addAll(int series, double[] values, int length) {
    if (count[series] == 0) {
      centre[series] = values[0];
    }
    double middle = centre[series];
    double total = 0;
    double totalSquares = 0;
    for (int k = 0; k < length; k++) {
      double offset = values[k] - middle;
      total += offset;
      totalSquares += offset * offset;
    }
    count[series] += length;
    sum[series] += total;
    squares[series] += totalSquares;
  }

  public void merge(Moments other) {
    for (int k = 0; k < centre.length; k++) {
      centre[k] = count[k] == 0 ? other.centre[k] : centre[k];
      double shift = other.centre[k] - centre[k];
      squares[k] += other.squares[k] + shift * (2 * other.sum[k] + (double) other.count[k] * shift);
      sum[k] += other.sum[k] + (double) other.count[k] * shift;
      count[k] += other.count[k];
    }
  }

  public long count(int series) {
    return count[series];
  }

  public double mean(int series) {
    return centre[series] + sum[series] / (double) count[series];
  }

  /** The sample variance; 0 for a single value. */
  public double variance(int series) {
    double n = (double) count[series];
    return n < 2 ? 0 : Math.max(0, (squares[series] - sum[series] * sum[series] / n) / (n - 1));
  }
}
