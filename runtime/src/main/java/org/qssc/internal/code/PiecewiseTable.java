package org.qssc.internal.code;

import java.util.Arrays;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.IntList;

/**
 * A table as a cubic for each column between each two distinct abscissas. Piece k begins at knot k;
 * piece −1 lies before the first knot, and the last one after the last. The pieces of a periodic
 * table are numbered on for ever.
 */
public final class PiecewiseTable {
  // The standard library's Extrapolation; 1 holds the last point.
  private static final int LAST_TWO_POINTS = 2;
  private static final int PERIODIC = 3;
  private static final int NONE = 4;

  /** The piece in which a time table has not started, and gives 0. */
  private static final int IDLE = Integer.MIN_VALUE;

  /** A time that has been scaled and shifted is taken for a knot within this share of it. */
  private static final double ROUNDING = 1e-14;

  /** Without extrapolation, a value may still pass an end by this share of the table's span. */
  private static final double SLACK = 1e-9;

  private static final int TERMS = 4;

  private final double[] knots;
  private final double[] edges;
  private final int last;

  /** By column, the terms of each piece from −1 on. */
  private final double[][] terms;

  private final int extrapolation;
  private final double start;
  private final double shift;
  private final double span;

  PiecewiseTable(
      double[][] rows,
      int[] columns,
      Smoothness smoothness,
      int extrapolation,
      double start,
      double shift,
      int site) {
    this.start = start;
    this.shift = shift;
    IntList beginnings = new IntList();
    for (int row = 0; row < rows.length; row++) {
      double width = row == rows.length - 1 ? 1 : rows[row + 1][0] - rows[row][0];
      boolean mayJump = !Double.isNaN(start) && !smoothness.isCubic();
      if (!(width > 0 || (width == 0 && mayJump))) {
        throw new Fault(
            site,
            "the first column of this table must rise, but row "
                + (row + 2)
                + " has "
                + Decimal.toString(rows[row + 1][0])
                + " after "
                + Decimal.toString(rows[row][0]));
      }
      if (width > 0) {
        beginnings.add(row);
      }
    }
    last = beginnings.size() - 1;
    knots = new double[last + 1];
    for (int k = 0; k <= last; k++) {
      knots[k] = rows[beginnings.get(k)][0];
    }
    span = knots[last] - knots[0];
    this.extrapolation = last == 0 && extrapolation != LAST_TWO_POINTS ? 1 : extrapolation;
    edges = knots.clone();
    if (this.extrapolation == NONE) {
      edges[0] -= SLACK * span;
      edges[last] += SLACK * span;
    }
    terms = new double[columns.length][];
    for (int k = 0; k < columns.length; k++) {
      if (columns[k] < 0 || columns[k] >= rows[0].length) {
        throw new Fault(
            site,
            "this table has " + rows[0].length + " columns, and no column " + (columns[k] + 1));
      }
      terms[k] = terms(rows, columns[k], beginnings, smoothness);
    }
  }

  private double[] terms(double[][] rows, int column, IntList beginnings, Smoothness smoothness) {
    double[] widths = new double[last];
    double[] chords = new double[last];
    double[] all = new double[TERMS * (last + 2)];
    for (int k = 0; k < last; k++) {
      widths[k] = knots[k + 1] - knots[k];
      chords[k] =
          (rows[beginnings.get(k) + 1][column] - rows[beginnings.get(k)][column]) / widths[k];
    }
    boolean cubic = smoothness.isCubic() && last > 1;
    all[0] = rows[0][column];
    for (int k = 0; k <= last; k++) {
      int at = TERMS * (k + 1);
      all[at] = rows[beginnings.get(k)][column];
      if (k < last && smoothness != Smoothness.CONSTANT) {
        double from = cubic ? smoothness.slope(k, widths, chords) : chords[k];
        double to = cubic ? smoothness.slope(k + 1, widths, chords) : chords[k];
        all[at + 1] = from;
        all[at + 2] = (2 * (chords[k] - from) + (chords[k] - to)) / widths[k];
        all[at + 3] = ((from - chords[k]) + (to - chords[k])) / (widths[k] * widths[k]);
      }
    }
    if (extrapolation == LAST_TWO_POINTS && last > 0) {
      boolean endsInJump = beginnings.get(last) > beginnings.get(last - 1) + 1;
      all[1] = cubic ? smoothness.slope(0, widths, chords) : beginnings.get(0) > 0 ? 0 : chords[0];
      all[TERMS * (last + 1) + 1] =
          cubic ? smoothness.slope(last, widths, chords) : endsInJump ? 0 : chords[last - 1];
    }
    return all;
  }

  int piece(double at) {
    double periods = extrapolation == PERIODIC ? Math.floor((at - shift - knots[0]) / span) : 0;
    int found = Arrays.binarySearch(edges, at - shift - periods * span + 0.0);
    return (int) (periods * last + (found >= 0 ? found : -found - 2));
  }

  private double rounding(double time) {
    return ROUNDING * (Math.abs(time) + Math.abs(shift)) + Double.MIN_NORMAL;
  }

  int pieceBefore(double knot) {
    return knot <= start ? IDLE : knot == Double.MAX_VALUE ? last : piece(knot - rounding(knot));
  }

  /**
   * Every knot is an event, whatever the block asks for, since a solver would otherwise step over
   * it.
   */
  double nextKnot(double time) {
    if (time + rounding(time) < start) {
      return start;
    }
    int next = piece(time + 2 * rounding(time)) + 1;
    return extrapolation == PERIODIC
        ? origin(next)
        : next > last ? Double.MAX_VALUE : edges[next] + shift;
  }

  double end(int which) {
    return knots[which * last];
  }

  double origin(int piece) {
    return shift
        + (extrapolation == PERIODIC
            ? knots[Math.floorMod(piece, last)] + Math.floorDiv(piece, last) * span
            : knots[Math.max(0, Math.min(last, piece))]);
  }

  double coefficient(int column, int piece, int degree, int site) {
    if (piece == IDLE) {
      return 0;
    }
    int own =
        extrapolation == PERIODIC
            ? Math.floorMod(piece, last)
            : Math.max(-1, Math.min(last, piece));
    if (column == 0) {
      return position(piece, own, degree);
    }
    if (extrapolation == NONE && (own < 0 || own == last)) {
      throw new Fault(
          site,
          "this table is read outside its range of "
              + Decimal.toString(knots[0])
              + " to "
              + Decimal.toString(knots[last])
              + ", and allows no extrapolation");
    }
    if (column < 0 || column > terms.length) {
      throw new Fault(site, "this table has no output " + column);
    }
    return terms[column - 1][TERMS * (own + 1) + degree];
  }

  /**
   * a, b and c of a + d/(b + c·d), which rises by 1 across each piece; d is the distance from the
   * piece's origin.
   */
  private double position(int piece, int own, int term) {
    int inner = Math.max(0, Math.min(last - 1, own));
    double width = last == 0 ? 1 : edges[inner + 1] - edges[inner];
    if (last == 0 && Double.isNaN(start)) {
      return term == 0 ? 0.5 : term == 1 ? Double.MAX_VALUE : 0;
    }
    if (term == 0) {
      return (extrapolation == PERIODIC ? piece : Math.max(0, own))
          + (knots[Math.max(0, own)] - edges[Math.max(0, own)]) / width;
    }
    return term == 1 ? width : own < 0 ? -1 : own == last ? 1 : 0;
  }
}
