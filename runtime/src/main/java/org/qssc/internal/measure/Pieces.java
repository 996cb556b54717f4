package org.qssc.internal.measure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.qssc.internal.gauge.Gauge;
import org.qssc.internal.gauge.Leeway;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Plan;

/**
 * Hands the gauges a stretch of the trajectories as cubics. They are read at the four Lobatto
 * points of a piece, which is halved while a variable misses its cubic between them.
 */
final class Pieces {
  /** The coefficients of a cubic. */
  private static final int TERMS = 4;

  private static final double INNER = 0.5 - Math.sqrt(0.05);
  private static final double ROOT_FIVE = Math.sqrt(5);

  /**
   * A piece that bends by less than this share of its value is taken for a parabola, which spares a
   * reading.
   */
  private static final double GENTLE = 0.005;

  /** In each default interval: a few milliseconds of work, and in step with no round period. */
  private static final double PIECES_FOR_PULSES = 63.7;

  private static final int MOST_HALVINGS = 16;

  /** By enough to leave room for rounding. */
  private static final double MORE_THAN_HALF = 0.51;

  /** Shares of a piece that are too short for their shape to count. */
  private static final double[] SETTLING = {1e-5, 1e-4, 5e-4, 2e-3};

  /**
   * After so many misses as small as the rounding of 1, the variable is taken to be that rounding.
   */
  private static final int MOST_TINY_MISSES = 100_000;

  private final Readings readings;
  private final Gauge[] gauges;
  private final double[] first;
  private final double[] early;
  private final double[] late;
  private final double[] last;
  private final double[] size;
  private final double[] terms;

  private final boolean anyUnforeseeable;

  /** A cubic has the mean of a state's own polynomial, and needs a check for all else. */
  final boolean checked;

  final Leeway leeway;
  private boolean gentle;
  private int tinyMisses;

  /** Twice the longest piece that has fitted since a miss. A longer one could fit by mere luck. */
  private double reach;

  /** Whether {@link #last} holds the values where the next piece begins. */
  private boolean continued;

  /** An algebraic variable may follow time alone, and so needs pieces where no state steps. */
  Pieces(Readings readings, Gauge[] gauges, Plan plan, boolean straight) {
    this.readings = readings;
    this.gauges = gauges;
    first = new double[readings.width];
    early = first.clone();
    late = first.clone();
    last = first.clone();
    size = first.clone();
    terms = new double[TERMS * first.length];
    anyUnforeseeable = IntStream.range(0, readings.width).anyMatch(readings::isUnforeseeable);
    boolean pulsed = IntStream.range(0, readings.width).anyMatch(readings::isPulsed);
    double rows = plan.span() / Plan.DEFAULT_ROWS / (pulsed ? PIECES_FOR_PULSES : 1);
    double longest =
        straight
            ? Roots.NEVER
            : anyUnforeseeable
                ? Math.min(rows, plan.interval())
                : readings.anyAlgebraic ? rows : Roots.NEVER;
    boolean extremes = Arrays.stream(gauges).anyMatch(gauge -> gauge.wantsExtremes);
    checked = readings.anyAlgebraic || !Arrays.stream(gauges).allMatch(Gauge::wantsOnlyMean);
    leeway = Leeway.of(longest, extremes, plan.relative()[0]);
  }

  void reset() {
    interrupt();
    gentle = false;
    tinyMisses = 0;
    reach = Roots.NEVER;

    Arrays.fill(size, 0);
  }

  /** The values may jump where the last piece ended. */
  void interrupt() {
    continued = false;
  }

  /** No state changes its course between the two times. */
  void follow(double from, double to) {
    double longest = leeway.longest();
    if (to - from <= longest) {
      followPiece(from, to);
      return;
    }
    int count = (int) Math.ceil((to - from) / longest);
    double start = from;
    for (int k = 1; k <= count; k++) {
      double end = k == count ? to : from + (to - from) * k / count;
      followPiece(start, end);
      start = end;
    }
  }

  private void followPiece(double from, double to) {
    interpolate(continued ? from : passSettling(from, to), to, 0);
  }

  /** Follows the line through the values at a step's two ends, over a part of that step. */
  void followLine(double stepFrom, double stepTo, double from, double to) {
    continued = false;
    fitLines(stepFrom, stepTo);
    for (int at = 0; at < terms.length; at += TERMS) {
      terms[at] += terms[at + 1] * (from - stepFrom) / (stepTo - stepFrom);
      terms[at + 1] *= (to - from) / (stepTo - stepFrom);
    }
    hand(from, to);
  }

  /**
   * After an event a stiff state settles at once, and what reads it all but jumps. Returns where
   * that is over, or the start.
   */
  private double passSettling(double from, double to) {
    if (readings.anySettled(from) || !readings.anySettled(to)) {
      return from;
    }
    for (double share : SETTLING) {
      double soon = from + share * (to - from);
      if (readings.anySettled(soon)) {
        join(from, soon);
        return soon;
      }
    }
    return from;
  }

  /** A straight line, since a cubic across a jump would overshoot. */
  private void join(double from, double to) {
    fitLines(from, to);
    hand(from, to);
  }

  private void fitLines(double from, double to) {
    begin(from);
    readings.values(to, last);
    for (int k = 0; k < first.length; k++) {
      int at = TERMS * k;
      terms[at] = Double.isNaN(first[k]) ? last[k] : first[k];
      terms[at + 1] = last[k] - terms[at];
      terms[at + 2] = 0;
      terms[at + 3] = 0;
    }
  }

  private void begin(double from) {
    if (continued) {
      System.arraycopy(last, 0, first, 0, last.length);
    } else {
      readings.values(from, first);
    }
    continued = true;
  }

  private void interpolate(double from, double to, int halvings) {
    double h = to - from;
    if (halvings == MOST_HALVINGS) {
      join(from, to);
      return;
    }
    if (h > reach) {
      halve(from, to, halvings);
      return;
    }
    begin(from);
    // The end is read last, since a solver that cuts its step there has then weighed it already.
    if (gentle && fitParabolas(from + h / 2, to)) {
      hand(from, to);
      return;
    }
    readings.values(from + INNER * h, early);
    readings.values(to - INNER * h, late);
    readings.values(to, last);
    for (int k = 0; k < first.length; k++) {
      fit(k);
    }
    gentle = !anyUnforeseeable && isGentle();
    if (checked && !fitsAt(from + Gauge.PROBE * h, Gauge.PROBE)) {
      System.arraycopy(first, 0, last, 0, last.length);
      reach = MORE_THAN_HALF * h;
      halve(from, to, halvings);
      return;
    }
    hand(from, to);
  }

  private void halve(double from, double to, int halvings) {
    double middle = from + (to - from) / 2;
    interpolate(from, middle, halvings + 1);
    interpolate(middle, to, halvings + 1);
  }

  private void hand(double from, double to) {
    reach = Math.max(reach, 4 * MORE_THAN_HALF * (to - from));
    for (Gauge gauge : gauges) {
      int at = TERMS * gauge.column;
      if (gauge.holds(from, to) && gauge.servedTo < to) {
        gauge.add(from, to - from, terms[at], terms[at + 1], terms[at + 2], terms[at + 3]);
      }
    }
  }

  /** A ratio of two sums has no value at the start; the nearest point stands in for it. */
  private void fit(int k) {
    double a = Double.isNaN(first[k]) ? early[k] : first[k];
    double sum = early[k] + late[k] - 2 * a;
    double tilt = ROOT_FIVE * (late[k] - early[k]);
    double whole = last[k] - a;
    int at = TERMS * k;
    terms[at] = a;
    terms[at + 1] = 2.5 * (sum - tilt) + whole;
    terms[at + 3] = 5 * (whole - tilt);
    terms[at + 2] = whole - terms[at + 1] - terms[at + 3];
  }

  private boolean fitsAt(double time, double share) {
    readings.values(time, early);
    boolean fits = true;
    for (int k = 0; k < early.length; k++) {
      int at = TERMS * k;
      // A piece that passes 0 at the probe still has the size of its rise.
      size[k] = Math.max(size[k], Math.abs(early[k]) + Math.abs(terms[at + 1]) / 4);
      double miss =
          Math.abs(
              early[k] - Roots.at(terms[at], terms[at + 1], terms[at + 2], terms[at + 3], share));
      fits &= !(miss > leeway.atExtremes() * size[k]) || isRounding(miss);
    }
    return fits;
  }

  private boolean isRounding(double miss) {
    tinyMisses += miss <= Math.ulp(1.0) && tinyMisses < MOST_TINY_MISSES ? 1 : 0;
    return miss <= Math.ulp(1.0) && tinyMisses == MOST_TINY_MISSES;
  }

  /** Their integrals are those of the cubics. Returns whether they will do. */
  private boolean fitParabolas(double middle, double end) {
    readings.values(middle, early);
    readings.values(end, last);
    for (int k = 0; k < first.length; k++) {
      int at = TERMS * k;
      terms[at] = first[k];
      terms[at + 2] = 2 * (first[k] + last[k]) - 4 * early[k];
      terms[at + 1] = last[k] - first[k] - terms[at + 2];
      terms[at + 3] = 0;
    }
    return isGentle();
  }

  /**
   * Whether parabolas will do: for the mean of a state always; else if they hardly bend, and none
   * is near a turn that could be an extreme.
   */
  private boolean isGentle() {
    for (Gauge gauge : gauges) {
      int at = TERMS * gauge.column;
      double bend = Math.abs(terms[at + 2]) + Math.abs(terms[at + 3]);
      if (Double.isNaN(bend)
          || ((gauge.wantsSquares || gauge.wantsExtremes || readings.anyAlgebraic)
              && bend > GENTLE * Math.abs(terms[at]))
          || (gauge.wantsExtremes
              && Math.abs(terms[at + 1]) < 3 * bend
              && gauge.isNearExtreme(terms[at], 4 * bend))) {
        return false;
      }
    }
    return true;
  }
}
