package org.qssc.internal.engine.classic;

import java.util.Arrays;

/**
 * Elimination within a given sparsity: complete if that holds all the fill, as a band does, and
 * else incomplete. The pivots stay on the diagonal, so neither the fill nor the result depends on
 * the states' units. A poor pivot only makes Newton's method fail, and a shorter step mends it.
 */
final class SparseLu implements Factors {
  private final Jacobian jacobian;
  private final int[] order;
  private final int[] start;
  private final int[] columns;
  private final int[] diagonal;
  private final double multiplications;

  /** Where each of the Jacobian's entries goes. */
  private final int[] place;

  /** L before the diagonal, U after it, and on it the pivots' inverses. */
  private final double[] values;

  private final double[] work;

  SparseLu(Jacobian jacobian, int[] order, Sparsity sparsity) {
    this.jacobian = jacobian;
    this.order = order;
    start = sparsity.start();
    columns = sparsity.columns();
    diagonal = sparsity.diagonal();
    multiplications = sparsity.multiplications();
    values = new double[columns.length];
    work = new double[order.length];
    place = new int[jacobian.row.length];
    int[] position = Sparsity.inverse(order);
    for (int entry = 0; entry < place.length; entry++) {
      int i = position[jacobian.row[entry]];
      place[entry] =
          Arrays.binarySearch(columns, start[i], start[i + 1], position[jacobian.column[entry]]);
    }
  }

  @Override
  public boolean factorize(double gamma) {
    Arrays.fill(values, 0);
    boolean positive = true;
    for (int entry = 0; entry < place.length; entry++) {
      values[place[entry]] = -gamma * jacobian.value[entry];
    }
    for (int i = 0; i < order.length; i++) {
      // What lands outside the row's own columns is never read.
      for (int k = start[i]; k < start[i + 1]; k++) {
        work[columns[k]] = values[k];
      }
      work[i] += 1;
      for (int k = start[i]; k < diagonal[i]; k++) {
        int above = columns[k];
        double factor = work[above] * values[diagonal[above]];
        work[above] = factor;
        for (int m = diagonal[above], end = start[above + 1]; ++m != end; ) {
          work[columns[m]] -= factor * values[m];
        }
      }
      work[i] = 1 / work[i];
      positive ^= work[i] < 0;
      if (!Double.isFinite(work[i])) {
        return false;
      }
      for (int k = start[i]; k < start[i + 1]; k++) {
        values[k] = work[columns[k]];
      }
    }
    return positive;
  }

  // Each sum ends with its nearest neighbour, which is the last to be known.
  @Override
  public void solve(double[] vector) {
    for (int i = 0; i < order.length; i++) {
      double sum = vector[order[i]];
      for (int k = start[i], end = diagonal[i]; k != end; k++) {
        sum -= values[k] * work[columns[k]];
      }
      work[i] = sum;
    }
    for (int i = order.length - 1; i >= 0; i--) {
      double sum = work[i];
      int end = diagonal[i];
      for (int k = start[i + 1]; --k != end; ) {
        sum -= values[k] * work[columns[k]];
      }
      sum *= values[end];
      work[i] = sum;
      vector[order[i]] = sum;
    }
  }

  @Override
  public double factorizationCost() {
    return multiplications + 3.0 * values.length;
  }

  @Override
  public double solutionCost() {
    return values.length + 2.0 * order.length;
  }
}
