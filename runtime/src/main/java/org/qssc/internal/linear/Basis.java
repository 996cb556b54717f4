package org.qssc.internal.linear;

/** Chooses as many independent columns of a wide matrix as it has rows. */
public final class Basis {
  private Basis() {}

  /**
   * By complete pivoting, which spoils the matrix. The first {@code forced} columns are taken
   * before all others. Of columns that are equally good, the earlier is taken.
   *
   * @return by column, whether it was taken
   */
  public static boolean[] choose(double[][] matrix, int columns, int forced) {
    boolean[] taken = new boolean[columns];
    for (double[] row : matrix) {
      double largest = Double.MIN_NORMAL;
      for (double value : row) {
        largest = Math.max(largest, Math.abs(value));
      }
      for (int j = 0; j < columns; j++) {
        row[j] /= largest;
      }
    }
    for (int step = 0; step < matrix.length; step++) {
      int bestRow = step;
      int best = -1;
      for (int j = 0; j < (step < forced ? forced : columns); j++) {
        for (int i = step; i < matrix.length && !taken[j]; i++) {
          if (best < 0 || Math.abs(matrix[i][j]) > Math.abs(matrix[bestRow][best])) {
            bestRow = i;
            best = j;
          }
        }
      }
      double[] pivotRow = matrix[bestRow];
      matrix[bestRow] = matrix[step];
      matrix[step] = pivotRow;
      taken[best] = true;
      for (int i = step + 1; i < matrix.length && pivotRow[best] != 0; i++) {
        double factor = matrix[i][best] / pivotRow[best];
        for (int j = 0; j < columns && factor != 0; j++) {
          matrix[i][j] -= factor * pivotRow[j];
        }
      }
    }
    return taken;
  }
}
