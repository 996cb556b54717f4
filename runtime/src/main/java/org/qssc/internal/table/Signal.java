package org.qssc.internal.table;

import java.util.Arrays;

/** A column as straight pieces. It has a knot only where its value jumps or its slope changes. */
public final class Signal {
  /** Rows lie on one line if they miss it by no more than so many ulps. */
  private static final int ROUNDING = 4;

  private final double[] knots;
  private final double[] values;
  private final double[] slopes;
  private int count;

  /** Without {@code ramps}, each value holds until the next row. */
  Signal(double[] times, double[] column, boolean ramps) {
    knots = new double[times.length];
    values = new double[times.length];
    slopes = new double[times.length];
    for (int row = 0; row < times.length; row++) {
      boolean last = row + 1 == times.length;
      if (last || times[row + 1] > times[row]) {
        boolean goesOn =
            count > 0
                && passes(times[row], column[row])
                && (last || !ramps || passes(times[row + 1], column[row + 1]));
        if (!goesOn) {
          knots[count] = times[row];
          values[count] = column[row];
          slopes[count++] =
              last || !ramps ? 0 : (column[row + 1] - column[row]) / (times[row + 1] - times[row]);
        }
      }
    }
  }

  private boolean passes(double time, double value) {
    int piece = count - 1;
    return Math.abs(on(piece, time) - value)
        <= (slopes[piece] == 0 ? 0 : ROUNDING * Math.ulp(value));
  }

  private double on(int piece, double time) {
    return values[piece] + slopes[piece] * (time - knots[piece]);
  }

  private int piece(double time) {
    int found = Arrays.binarySearch(knots, 0, count, time + 0.0);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  public double value(double time) {
    return on(piece(time), time);
  }

  public double slope(double time) {
    return slopes[piece(time)];
  }

  /** The greatest number if there is none. */
  public double nextKnot(double time) {
    int next = piece(time) + 1;
    return next < count ? knots[next] : Double.MAX_VALUE;
  }
}
