package org.qssc.internal.gauge;

import org.qssc.internal.roots.Roots;

/** The integrals and extremes of one variable over a window of time, gathered from cubic pieces. */
public final class Gauge {
  /**
   * Where to look inside a piece: off the middle, where any odd function would fit, and far from
   * every simple fraction, where a wave with whole periods in the piece would.
   */
  public static final double PROBE = 1 / (2 + 2 / (9 + Math.sqrt(5)));

  /** No wave of fewer than 40,000 periods is back at its start at both. */
  public static final double SECOND_PROBE = Math.sqrt(11) / 8;

  public final int column;
  public final double from;
  public final double to;
  public boolean wantsMean;
  public boolean wantsLeast;
  public boolean wantsGreatest;

  /** Either of those two. */
  public boolean wantsExtremes;

  public boolean wantsPeakTime;
  public boolean wantsSquares;

  /** The end of the last piece that the engine gave it while another gauge could still decline. */
  public double servedTo;

  private double covered;
  private double integral;
  private double squares;
  private double least;
  private double greatest;
  private double peakTime;

  public Gauge(int column, double from, double to) {
    this.column = column;
    this.from = from;
    this.to = to;
  }

  /** Notes that {@link #of} will be asked for a function. */
  public void want(String function) {
    wantsMean |= function.equals("mean");
    wantsSquares |= function.equals("rms");
    wantsPeakTime |= function.equals("peakTime");
    wantsLeast |= function.equals("min") || function.equals("swing");
    wantsGreatest |= function.equals("max") || function.equals("swing") || wantsPeakTime;
    wantsExtremes = wantsLeast || wantsGreatest;
  }

  /** An extreme that nobody wants begins where no value comes near it. */
  public void reset() {
    double far = Double.POSITIVE_INFINITY;
    servedTo = -far;
    set(0, 0, 0, wantsLeast ? far : -far, wantsGreatest ? -far : far, Double.NaN);
  }

  public void set(
      double length, double sum, double ofSquares, double low, double high, double highAt) {
    covered = length;
    integral = sum;
    squares = ofSquares;
    least = low;
    greatest = high;
    peakTime = highAt;
  }

  /** The piece is a + b·u + c·u² + d·u³, with u going from 0 to 1 over its length. */
  public void add(double start, double length, double a, double b, double c, double d) {
    addIntegrals(length, a, b, c, d);
    if (mayBeExtreme(a, b, c, d)) {
      findExtremes(start, length, a, b, c, d);
    }
  }

  /** All that is needed of a piece that holds no extreme. */
  public void addIntegrals(double length, double a, double b, double c, double d) {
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
  }

  /** As {@link #add}, where d is 0. */
  public void addParabola(double start, double length, double a, double b, double c) {
    double rise = 0.5 * b + (1.0 / 3) * c;
    integral += length * (a + rise);
    if (wantsSquares) {
      squares += length * (a * (a + 2 * rise) + b * ((1.0 / 3) * b + 0.5 * c) + 0.2 * c * c);
    }
    if (wantsExtremes && isNearExtreme(a, Math.abs(b) + Math.abs(c))) {
      findExtremes(start, length, a, b, c, 0);
    }
  }

  public void addLine(double start, double length, double first, double last) {
    integral += 0.5 * length * (first + last);
    if (wantsSquares) {
      squares += (1.0 / 3) * length * (first * (first + last) + last * last);
    }
    if (wantsExtremes) {
      touch(start, first);
      touch(start + length, last);
    }
  }

  /** All that is needed of a piece if only the mean is wanted. */
  public void addMean(double length, double mean) {
    integral += length * mean;
  }

  public void addConstant(double start, double length, double value) {
    integral += length * value;
    if (wantsSquares) {
      squares += length * value * value;
    }
    if (value > greatest || value < least) {
      touch(start, value);
    }
  }

  public boolean wantsOnlyMean() {
    return !(wantsSquares || wantsExtremes);
  }

  /** Whether such a piece may hold an extreme that is wanted. */
  public boolean mayBeExtreme(double a, double b, double c, double d) {
    return wantsExtremes && isNearExtreme(a, Math.abs(b) + Math.abs(c) + Math.abs(d));
  }

  /** Whether that may lie between the piece's ends. */
  public boolean mayTurnAtExtreme(double a, double b, double c, double d) {
    return mayBeExtreme(a, b, c, d) && mayTurn(b, c, d);
  }

  private static boolean mayTurn(double b, double c, double d) {
    return Math.abs(b) <= 2 * Math.abs(c) + 3 * Math.abs(d);
  }

  public boolean isNearExtreme(double value, double reach) {
    return value + reach > greatest || value - reach < least;
  }

  private void findExtremes(double start, double length, double a, double b, double c, double d) {
    touch(start, a);
    if (mayTurn(b, c, d)) {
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

  public void touch(double time, double value) {
    if (value < least) {
      least = value;
    }
    if (value > greatest) {
      greatest = value;
      peakTime = time;
    }
  }

  /** It has had every piece up to a time. */
  public void coverUpTo(double time) {
    covered = Math.max(0, Math.min(time, to) - from);
  }

  public double covered() {
    return covered;
  }

  /** NaN if the run never came into the window, or the variable was without a value there. */
  public double of(String function) {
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

  public boolean holds(double start, double end) {
    return from <= start && end <= to;
  }
}
