package org.qssc.internal.measure;

import java.util.Arrays;
import org.qssc.internal.gauge.Gauge;
import org.qssc.internal.util.Phases;

/**
 * Joins samples of wide variables by straight lines, where following them would cost too much. It
 * keeps account of how far the samples stray from those lines.
 */
final class Samples {
  /** So many are taken between two edges of windows, at the least. */
  private static final int COUNT = 2000;

  /** The share of a variable's size by which a measure may be in doubt. */
  private static final double DOUBT = 1e-4;

  /** An extreme may also be by this share of the swing. */
  private static final double EXTREME_DOUBT = 1e-2;

  private final Readings readings;
  private final Gauge[] gauges;
  private final double[] first;
  private final double[] last;

  /**
   * By gauge: the last line's slope, the largest magnitude and miss, and the squared areas missed.
   */
  private final double[] slope;

  private final double[] size;
  private final double[] worst;
  private final double[] squares;
  private boolean continued;
  private double phase;

  Samples(Readings readings, Gauge[] gauges) {
    this.readings = readings;
    this.gauges = gauges;
    first = new double[readings.width];
    last = first.clone();
    for (Gauge gauge : gauges) {
      if (gauge.wantsExtremes) {
        gauge.want("swing");
      }
    }
    slope = new double[gauges.length];
    size = slope.clone();
    worst = slope.clone();
    squares = slope.clone();
  }

  void reset() {
    continued = false;
    phase = 0;
    Arrays.fill(size, 0);
    Arrays.fill(worst, 0);
    Arrays.fill(squares, 0);
  }

  /** The last sample does not begin the next line. */
  void interrupt() {
    continued = false;
  }

  /** When the sample after that at a time is due, in a stretch of some length. */
  double due(double time, double stretch) {
    if (!continued) {
      readings.values(time, last);
      Arrays.fill(slope, Double.NaN);
      continued = true;
    }
    return time + stretch / COUNT * (0.5 + 0.5 * phase);
  }

  /**
   * After {@link #due}. With {@code blind}, the solver has changed course since the last sample.
   */
  void take(double from, double to, boolean blind) {
    double h = to - from;
    System.arraycopy(last, 0, first, 0, last.length);
    readings.values(to, last);
    phase = (phase + Phases.GOLDEN) % 1;
    for (int k = 0; k < gauges.length; k++) {
      Gauge gauge = gauges[k];
      double rise = last[gauge.column] - first[gauge.column];
      if (gauge.holds(from, to)) {
        gauge.add(from, h, first[gauge.column], rise, 0, 0);
        double miss =
            Double.isNaN(slope[k]) ? (blind ? Math.abs(rise) : 0) : Math.abs(rise - slope[k] * h);
        size[k] = Math.max(size[k], Math.abs(last[gauge.column]));
        worst[k] = Math.max(worst[k], miss);
        squares[k] += miss * miss * h * h / 4;
      }
      slope[k] = rise / h;
    }
  }

  /** Whether a gauge's variable has changed faster than the samples could follow. */
  boolean isInDoubt(int k) {
    return Math.sqrt(squares[k]) > DOUBT * size[k] * gauges[k].covered()
        || (gauges[k].wantsExtremes
            && worst[k] > Math.max(EXTREME_DOUBT * gauges[k].of("swing"), DOUBT * size[k]));
  }
}
