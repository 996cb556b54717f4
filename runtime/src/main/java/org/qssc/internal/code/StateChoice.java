package org.qssc.internal.code;

import org.qssc.internal.linear.Basis;
import org.qssc.internal.util.IntList;

/**
 * Picks the states of a mechanism whose best choice changes as it moves, from its constraints'
 * Jacobian.
 */
public final class StateChoice {
  private double[][] matrix = new double[0][];
  private int columns;
  private final IntList states = new IntList();

  public void begin(int rows, int columnCount) {
    columns = columnCount;
    matrix = new double[rows][columns];
  }

  public void entry(int row, int column, double value) {
    matrix[row][column] = value;
  }

  /** The first {@code forced} columns are never states. */
  public void choose(int forced) {
    boolean[] constrained = Basis.choose(matrix, columns, forced);
    states.clear();
    for (int column = forced; column < columns; column++) {
      if (!constrained[column]) {
        states.add(column - forced + 1);
      }
    }
  }

  /** Which of the other columns, from 1, a state now stands for. */
  public int chosen(int state) {
    return states.get(state);
  }
}
