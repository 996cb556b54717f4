package org.qssc.internal.engine.classic;

import java.util.Arrays;
import org.qssc.internal.engine.Fixed;

/** Gaussian elimination, with the pivot that is largest beside its own row. */
final class DenseLu implements Factors {
  private final Jacobian jacobian;

  /** L below the diagonal, U above it, and on it the pivots' inverses. */
  private final double[][] rows;

  private final int[] source;
  private final double[] rowScale;
  private final double[] work;

  DenseLu(Jacobian jacobian) {
    this.jacobian = jacobian;
    int size = jacobian.size;
    rows = new double[size][size];
    source = new int[size];
    rowScale = new double[size];
    work = new double[size];
  }

  @Override
  public boolean factorize(double gamma) {
    int size = Fixed.length(work);
    for (int i = 0; i < size; i++) {
      Arrays.fill(rows[i], 0);
      rows[i][i] = 1;
      source[i] = i;
      rowScale[i] = 1;
    }
    for (int entry = 0; entry < jacobian.row.length; entry++) {
      double value = gamma * jacobian.value[entry];
      rows[jacobian.row[entry]][jacobian.column[entry]] -= value;
      rowScale[jacobian.row[entry]] += Math.abs(value);
    }
    boolean positive = true;
    for (int k = 0; k < size; k++) {
      int unswapped = source[k];
      double[] pivotRow = pivot(k);
      positive ^= (source[k] != unswapped) ^ (pivotRow[k] < 0);
      double inverse = 1 / pivotRow[k];
      if (!Double.isFinite(inverse)) {
        return false;
      }
      pivotRow[k] = inverse;
      for (int i = k + 1; i < size; i++) {
        double[] row = rows[i];
        double factor = row[k] * inverse;
        row[k] = factor;
        if (factor != 0) {
          for (int j = k + 1; j < size; j++) {
            row[j] -= factor * pivotRow[j];
          }
        }
      }
    }
    return positive;
  }

  private double[] pivot(int k) {
    int size = Fixed.length(work);
    int best = k;
    for (int i = k + 1; i < size; i++) {
      if (Math.abs(rows[i][k]) * rowScale[source[best]]
          > Math.abs(rows[best][k]) * rowScale[source[i]]) {
        best = i;
      }
    }
    double[] row = rows[best];
    if (best != k) {
      rows[best] = rows[k];
      rows[k] = row;
      int from = source[best];
      source[best] = source[k];
      source[k] = from;
    }
    return row;
  }

  @Override
  public void solve(double[] vector) {
    int size = Fixed.length(work);
    for (int i = 0; i < size; i++) {
      double[] row = rows[i];
      double sum = vector[source[i]];
      for (int j = i; j-- != 0; ) {
        sum -= row[j] * work[j];
      }
      work[i] = sum;
    }
    for (int i = size - 1; i >= 0; i--) {
      double[] row = rows[i];
      double sum = work[i];
      for (int j = size; --j != i; ) {
        sum -= row[j] * vector[j];
      }
      vector[i] = sum * row[i];
    }
  }

  @Override
  public double factorizationCost() {
    return (1 + work.length / 6.0) * solutionCost();
  }

  @Override
  public double solutionCost() {
    return (double) work.length * work.length;
  }
}
