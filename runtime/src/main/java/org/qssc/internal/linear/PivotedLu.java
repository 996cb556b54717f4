package org.qssc.internal.linear;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The factors of a sparse matrix whose diagonal means nothing. The pivots are kept for as long as
 * they stay large enough.
 */
public final class PivotedLu {
  /** Kept pivots may sink this far below the threshold before they are chosen anew. */
  private static final double SLACK = 0.01;

  private final Pattern pattern;
  private Elimination.@Nullable Plan plan;
  private double[] factors = new double[0];
  private boolean positive;

  public PivotedLu(Pattern pattern) {
    this.pattern = pattern;
  }

  /** Starts from the pivots of a matrix that is likely to be similar. */
  public void borrowPivots(PivotedLu other) {
    plan = other.pattern.equals(pattern) ? other.plan : plan;
  }

  public boolean hasPivots() {
    return plan != null;
  }

  public void forgetPivots() {
    plan = null;
  }

  /**
   * Returns false if the matrix is singular to within rounding. {@code work} has a cell for each
   * row.
   */
  public boolean factorize(double[] values, double[] work) {
    if (plan != null && refactorize(plan, values, work, SLACK * Elimination.THRESHOLD)) {
      return true;
    }
    plan = Elimination.plan(pattern, values);
    return plan != null && refactorize(plan, values, work, 0);
  }

  /** The sign of the determinant. */
  public boolean isPositive() {
    return positive;
  }

  private boolean refactorize(
      Elimination.Plan pivots, double[] values, double[] work, double threshold) {
    int[] start = pivots.factors().start();
    int[] steps = pivots.factors().columns();
    int[] columns = pivots.columns();
    int[] diagonal = pivots.diagonal();
    factors = factors.length == steps.length ? factors : new double[steps.length];
    positive = pivots.even();
    for (int i = 0; i < diagonal.length; i++) {
      for (int k = start[i]; k < start[i + 1]; k++) {
        work[columns[steps[k]]] = 0;
      }
      for (int k = pattern.start()[pivots.rows()[i]];
          k < pattern.start()[pivots.rows()[i] + 1];
          k++) {
        work[pattern.columns()[k]] = values[k];
      }
      double magnitude = Math.abs(work[columns[i]]);
      for (int k = start[i]; k < diagonal[i]; k++) {
        int above = steps[k];
        double factor = work[columns[above]] * factors[diagonal[above]];
        factors[k] = factor;
        for (int m = diagonal[above] + 1; m < start[above + 1]; m++) {
          work[columns[steps[m]]] -= factor * factors[m];
        }
        magnitude = Math.max(magnitude, Math.abs(work[columns[i]]));
      }
      double pivot = work[columns[i]];
      double largest = 0;
      for (int k = diagonal[i] + 1; k < start[i + 1]; k++) {
        factors[k] = work[columns[steps[k]]];
        largest = Math.max(largest, Math.abs(factors[k]));
      }
      factors[diagonal[i]] = 1 / pivot;
      positive ^= pivot < 0;
      if (!(Math.abs(pivot) > Math.max(threshold * largest, Elimination.CANCELLED * magnitude))) {
        return false;
      }
    }
    return true;
  }

  /** Turns a right-hand side, by rows, into the solution, by columns. */
  public void solve(double[] vector, double[] work) {
    Elimination.Plan pivots = Objects.requireNonNull(plan);
    int[] start = pivots.factors().start();
    int[] steps = pivots.factors().columns();
    int[] diagonal = pivots.diagonal();
    for (int i = 0; i < diagonal.length; i++) {
      double sum = vector[pivots.rows()[i]];
      for (int k = start[i]; k < diagonal[i]; k++) {
        sum -= factors[k] * work[steps[k]];
      }
      work[i] = sum;
    }
    for (int i = diagonal.length - 1; i >= 0; i--) {
      double sum = work[i];
      for (int k = diagonal[i] + 1; k < start[i + 1]; k++) {
        sum -= factors[k] * work[steps[k]];
      }
      work[i] = sum * factors[diagonal[i]];
      vector[pivots.columns()[i]] = work[i];
    }
  }
}
