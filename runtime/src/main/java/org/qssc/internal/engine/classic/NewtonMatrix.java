package org.qssc.internal.engine.classic;

import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.sparse.csc.decomposition.lu.LuUpLooking_DSCC;
import org.ejml.sparse.csc.linsol.lu.LinearSolverLu_DSCC;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/**
 * I − c·J with the model's exact sparse Jacobian J, reordered to limit fill and factorized by EJML.
 */
final class NewtonMatrix {
  private final Equations equations;

  /** The state at each row and column of the matrix. */
  private final int[] stateAt;

  private final DMatrixSparseCSC matrix;
  private final double[] jacobian;
  private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver =
      new LinearSolverLu_DSCC(new LuUpLooking_DSCC(null));
  private final DMatrixRMaj right;
  private final DMatrixRMaj solution;
  private boolean hasJacobian;
  private double factorized = Double.NaN;

  NewtonMatrix(Equations equations, Rows readers) {
    this.equations = equations;
    int size = equations.size;
    stateAt = Ordering.reverseCuthillMcKee(readers, size);
    int[] position = new int[size];
    for (int k = 0; k < size; k++) {
      position[stateAt[k]] = k;
    }
    IntList rows = new IntList();
    matrix = new DMatrixSparseCSC(size, size, 0);
    for (int column = 0; column < size; column++) {
      int by = stateAt[column];
      rows.add(column);
      for (int k = readers.first(by), end = readers.end(by); k < end; k++) {
        if (readers.entry(by, k) != by) {
          rows.add(position[readers.entry(by, k)]);
        }
      }
      matrix.col_idx[column + 1] = rows.size();
    }
    matrix.nz_rows = rows.toArray();
    matrix.nz_length = rows.size();
    matrix.nz_values = new double[rows.size()];
    jacobian = new double[rows.size()];
    right = new DMatrixRMaj(size, 1);
    solution = new DMatrixRMaj(size, 1);
  }

  boolean hasJacobian() {
    return hasJacobian;
  }

  void forget() {
    hasJacobian = false;
  }

  /** Takes the Jacobian where the equations were last evaluated. */
  void evaluate(double time) {
    for (int column = 0; column < stateAt.length; column++) {
      for (int k = matrix.col_idx[column]; k < matrix.col_idx[column + 1]; k++) {
        jacobian[k] = equations.partial(stateAt[matrix.nz_rows[k]], stateAt[column], time);
      }
    }
    hasJacobian = true;
    factorized = Double.NaN;
  }

  /** Returns false if the matrix is singular. */
  boolean factorize(double factor) {
    if (factor != factorized) {
      for (int k = 0; k < jacobian.length; k++) {
        matrix.nz_values[k] = -factor * jacobian[k];
      }
      for (int column = 0; column < stateAt.length; column++) {
        matrix.nz_values[matrix.col_idx[column]] += 1;
      }
      factorized = solver.setA(matrix) ? factor : Double.NaN;
    }
    return factor == factorized;
  }

  void solve(double[] vector) {
    for (int k = 0; k < stateAt.length; k++) {
      right.data[k] = vector[stateAt[k]];
    }
    solver.solve(right, solution);
    for (int k = 0; k < stateAt.length; k++) {
      vector[stateAt[k]] = solution.data[k];
    }
  }
}
