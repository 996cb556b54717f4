package org.qssc.internal.measure;

import org.qssc.internal.roots.Roots;

/** The integrals and extremes of one variable over a window of time, gathered from cubic pieces. */
final class Gauge {
  final int column;
  final double from;
  final double to;
  boolean wantsMean;
  boolean wantsExtremes;
  boolean wantsPeakTime;
  boolean wantsSquares;

  /** The end of the last piece that it had as a series. */
  double servedTo;

  private double covered;
  private double integral;
  private double squares;
  private double least;
  private double greatest;
  private double peakTime;

  Gauge(int column, double from, double to) {
    this.column = column;
    this.from = from;
    this.to = to;
  }

  void reset() {
    servedTo = Double.NEGATIVE_INFINITY;
    set(0, 0, 0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN);
  }

  void set(double length, double sum, double ofSquares, double low, double high, double highAt) {
    covered = length;
    integral = sum;
    squares = ofSquares;
    least = low;
    greatest = high;
    peakTime = highAt;
  }

  /** The piece is a + b·u + c·u² + d·u³, with u going from 0 to 1 over its length. */
  void add(double start, double length, double a, double b, double c, double d) {
    covered += length;
    double rise = 0.5 * b + (1.0 / 3) * c + 0.25 * d;
    integral += length * (a + rise);
    if (wantsSquares) {
      squares +=
          length
              * (a * (a + 2 * rise)
                  + b * ((1.0 / 3) * b + 0.5 * c + 0.4 * d)
                  + c * (0.2 * c + (1.0 / 3) * d)
                  + (1.0 / 7) * d * d);
    }
    if (wantsExtremes) {
      double reach = Math.abs(b) + Math.abs(c) + Math.abs(d);
      if (isNearExtreme(a, reach)) {
        findExtremes(start, length, a, b, c, d);
      }
    }
  }

  private void findExtremes(double start, double length, double a, double b, double c, double d) {
    touch(start, a);
    if (Math.abs(b) <= 2 * Math.abs(c) + 3 * Math.abs(d)) {
      double pivot = -(c + Math.copySign(Math.sqrt(c * c - 3 * b * d), c));
      for (int root = 0; root < 2; root++) {
        double u = root == 0 ? b / pivot : pivot / (3 * d);
        if (u > 0 && u < 1) {
          touch(start + u * length, Roots.at(a, b, c, d, u));
        }
      }
    }
    touch(start + length, a + b + c + d);
  }

  void touch(double time, double value) {
    least = value < least ? value : least;
    if (value > greatest) {
      greatest = value;
      peakTime = time;
    }
  }

  /** NaN if the run never came into the window, or the variable was without a value there. */
  double of(String function) {
    return covered == 0 || Double.isNaN(integral)
        ? Double.NaN
        : switch (function) {
          case "mean" -> integral / covered;
          case "rms" -> Math.sqrt(Math.max(0, squares) / covered);
          case "min" -> least;
          case "max" -> greatest;
          case "swing" -> greatest - least;
          default -> peakTime;
        };
  }

  boolean isNearExtreme(double value, double reach) {
    return value + reach > greatest || value - reach < least;
  }

  boolean holds(double start, double end) {
    return from <= start && end <= to;
  }

  void addConstant(double start, double length, double value) {
    covered += length;
    integral += length * value;
    squares += length * value * value;
    if (wantsExtremes && isNearExtreme(value, 0)) {
      touch(start, value);
    }
  }

  double covered() {
    return covered;
  }
}
