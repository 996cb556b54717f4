package org.qssc.internal.linear;

/**
 * Dense factors of a singular matrix, by complete pivoting. Its solutions leave the unknowns
 * without a pivot at 0.
 */
public final class DeficientLu {
  /** A larger matrix would take too long. */
  public static final int MOST_SIZE = 300;

  /** An equation without a pivot must hold within this share of its terms. */
  private static final double CONTRADICTION = 1e-9;

  private final double[][] rows;
  private final int[] pivotRows;
  private final int[] pivotColumns;
  private final double[] scales;
  private int rank;

  public DeficientLu(Pattern pattern, double[] values) {
    int size = pattern.size();
    rows = new double[size][size];
    double[][] magnitudes = new double[size][size];
    pivotRows = new int[size];
    pivotColumns = new int[size];
    scales = new double[size];
    for (int i = 0; i < size; i++) {
      pivotRows[i] = i;
      pivotColumns[i] = i;
      scales[i] = Double.MIN_NORMAL;
      for (int k = pattern.start()[i]; k < pattern.start()[i + 1]; k++) {
        rows[i][pattern.columns()[k]] = values[k];
        magnitudes[i][pattern.columns()[k]] = Math.abs(values[k]);
        scales[i] = Math.max(scales[i], Math.abs(values[k]));
      }
    }
    while (rank < size && choosePivot(magnitudes)) {
      eliminate(magnitudes);
      rank++;
    }
  }

  private boolean choosePivot(double[][] magnitudes) {
    double best = 0;
    int row = rank;
    int column = rank;
    for (int i = rank; i < rows.length; i++) {
      for (int j = rank; j < rows.length; j++) {
        double entry = Math.abs(rows[pivotRows[i]][pivotColumns[j]]);
        if (entry > Elimination.CANCELLED * magnitudes[pivotRows[i]][pivotColumns[j]]
            && entry / scales[pivotRows[i]] > best) {
          best = entry / scales[pivotRows[i]];
          row = i;
          column = j;
        }
      }
    }
    swap(pivotRows, row);
    swap(pivotColumns, column);
    return best > 0;
  }

  private void swap(int[] order, int other) {
    int first = order[rank];
    order[rank] = order[other];
    order[other] = first;
  }

  private void eliminate(double[][] magnitudes) {
    double[] pivotRow = rows[pivotRows[rank]];
    for (int i = rank + 1; i < rows.length; i++) {
      double[] row = rows[pivotRows[i]];
      double factor = row[pivotColumns[rank]] / pivotRow[pivotColumns[rank]];
      row[pivotColumns[rank]] = factor;
      for (int j = rank + 1; j < rows.length && factor != 0; j++) {
        row[pivotColumns[j]] -= factor * pivotRow[pivotColumns[j]];
        magnitudes[pivotRows[i]][pivotColumns[j]] +=
            Math.abs(factor) * magnitudes[pivotRows[rank]][pivotColumns[j]];
      }
    }
  }

  /** An unknown that the equations leave open. */
  public int openColumn() {
    return pivotColumns[Math.min(rank, rows.length - 1)];
  }

  /** As {@link PivotedLu#solve}. Returns false if the equations contradict each other. */
  public boolean solve(double[] vector, double[] work) {
    boolean consistent = true;
    for (int i = 0; i < rows.length; i++) {
      double magnitude = Math.abs(vector[pivotRows[i]]);
      work[i] = vector[pivotRows[i]];
      for (int j = 0; j < Math.min(i, rank); j++) {
        double term = rows[pivotRows[i]][pivotColumns[j]] * work[j];
        work[i] -= term;
        magnitude += Math.abs(term);
      }
      consistent &= i < rank || Math.abs(work[i]) <= CONTRADICTION * magnitude;
    }
    for (int i = rows.length - 1; i >= 0; i--) {
      for (int j = i + 1; j < rank; j++) {
        work[i] -= rows[pivotRows[i]][pivotColumns[j]] * work[j];
      }
      work[i] = i < rank ? work[i] / rows[pivotRows[i]][pivotColumns[i]] : 0;
      vector[pivotColumns[i]] = work[i];
    }
    return consistent;
  }
}
