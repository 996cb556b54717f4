package org.qssc.internal.code;

import java.util.Arrays;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.roots.Roots;

/**
 * What delays still have to give out, as linked lists of cubic pieces. Generated code holds pieces
 * by number, and 0 is none. A piece is a signal's own Taylor series, and ends when the signal has
 * strayed from it by a tolerance.
 */
public final class Histories {
  /** About 1.3 GB. */
  static final int MOST = 20_000_000;

  /** The beginning of the first piece. */
  public static final double EVER = -1e300;

  /** Near 0, a signal is held to this share of its range; at rest, to this share of its value. */
  private static final double NEAR_ZERO = 1e-3;

  private static final double AT_REST = 1e-6;

  /**
   * A few ticks of the clock and a few ulps of the value, so that time passes between two pieces.
   */
  private static final double TICKS = 64;

  /** A piece: its beginning, its four coefficients, and the least and greatest values so far. */
  private static final int SIZE = 7;

  private static final int TERMS = 1;
  private static final int LOW = 5;
  private static final int HIGH = 6;

  private final Frame frame;
  private double[] pieces = new double[0];
  private int[] next = new int[0];
  private int[] previous = new int[0];
  private int used;
  private int free;
  private double relative;
  private double absolute;

  Histories(Frame frame) {
    this.frame = frame;
  }

  public void tolerate(double relativeError, double absoluteError) {
    relative = relativeError;
    absolute = absoluteError;
  }

  public void clear() {
    used = 0;
    free = 0;
  }

  /** Begins a history with a value that has always held. */
  public int open(double value, int site) {
    return add(0, EVER, value, site);
  }

  private int add(int after, double time, double value, int site) {
    int piece = free != 0 ? free : ++used;
    free = free != 0 ? next[free] : 0;
    if (piece > MOST) {
      throw new Fault(
          site,
          "the delays hold more than "
              + MOST
              + " values, which is the limit; loosen the tolerance, or shorten the delay");
    }
    if (piece >= next.length) {
      next = Arrays.copyOf(next, 2 * piece);
      previous = Arrays.copyOf(previous, 2 * piece);
      pieces = Arrays.copyOf(pieces, 2 * piece * SIZE);
    }
    next[after] = piece;
    next[piece] = 0;
    previous[piece] = after;
    int at = SIZE * piece;
    pieces[at] = time;
    pieces[at + TERMS] = value;
    Arrays.fill(pieces, at + TERMS + 1, at + LOW, 0);
    pieces[at + LOW] = after == 0 ? value : Math.min(value, pieces[SIZE * after + LOW]);
    pieces[at + HIGH] = after == 0 ? value : Math.max(value, pieces[SIZE * after + HIGH]);
    return piece;
  }

  /** Notes a discrete value. Of several at one instant, the last counts. */
  public int push(int newest, int reading, double time, double value, int site) {
    if (newest == reading || pieces[SIZE * newest] != time) {
      return add(newest, time, value, site);
    }
    pieces[SIZE * newest + TERMS] = value;
    return newest;
  }

  /** Notes the series of an algebraic element. */
  public int record(int newest, int reading, double time, int signal, int site) {
    frame.algebraics.invalidate();
    int from = frame.algebraics.need(signal, time, Purpose.ALGEBRAIC_X3.ordinal());
    double[] series = frame.algebraics.values;
    if (newest != reading) {
      meet(newest, time, series[from]);
    }
    int piece = push(newest, reading, time, series[from], site);
    boolean smooth = Double.isFinite(series[from + 1] + series[from + 2] + series[from + 3]);
    for (int degree = 1; degree <= 3; degree++) {
      pieces[SIZE * piece + TERMS + degree] = smooth ? series[from + degree] : 0;
    }
    return piece;
  }

  /**
   * Unless the signal has jumped, bends a piece so that it ends on the true value. That removes
   * most of its error.
   */
  private void meet(int piece, double time, double value) {
    int at = SIZE * piece + TERMS;
    double length = time - pieces[SIZE * piece];
    double miss =
        value - Roots.at(pieces[at], pieces[at + 1], pieces[at + 2], pieces[at + 3], length);
    double bend = miss / (length * length * length);
    pieces[at + 3] += Math.abs(miss) <= 2 * tolerance(piece) && Double.isFinite(bend) ? bend : 0;
  }

  public double tolerance(int piece) {
    int at = SIZE * piece;
    double size = Math.abs(pieces[at + TERMS]);
    double range = pieces[at + HIGH] - pieces[at + LOW];
    double rounding = Math.ulp(size) + Math.abs(pieces[at + TERMS + 1]) * Math.ulp(pieces[at]);
    return absolute
        + relative * Math.min(size + NEAR_ZERO * range, range + AT_REST * size)
        + TICKS * rounding;
  }

  public double term(int piece, int degree) {
    return pieces[SIZE * piece + TERMS + degree];
  }

  public double beginning(int piece) {
    return pieces[SIZE * piece];
  }

  /** The greatest number for the newest piece. */
  public double end(int piece) {
    return next[piece] == 0 ? Double.MAX_VALUE : beginning(next[piece]);
  }

  /** The next piece, or the one that holds a time if the delay has jumped further. */
  public int after(int piece, double time) {
    int found = next[piece];
    while (end(found) <= time) {
      found = next[found];
    }
    return found;
  }

  /** The same backwards. */
  public int before(int piece, double time, int site) {
    int found = piece;
    do {
      if (previous[found] == 0) {
        throw new Fault(site, "this delay reaches further back than its third argument allows");
      }
      found = previous[found];
    } while (beginning(found) > time && previous[found] != 0);
    return found;
  }

  /**
   * Forgets the pieces that ended before a time, up to the one being read. Returns the oldest that
   * is left.
   */
  public int trim(int oldest, int reading, double time) {
    int piece = oldest;
    while (piece != reading && end(piece) < time) {
      int following = next[piece];
      next[piece] = free;
      free = piece;
      piece = following;
    }
    previous[piece] = 0;
    return piece;
  }
}
