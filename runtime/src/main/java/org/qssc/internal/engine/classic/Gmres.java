package org.qssc.internal.engine.classic;

import java.util.Arrays;

/**
 * GMRES (Saad and Schultz, 1986) for I − γ·J, with incomplete factors on the left, so that the
 * residual is about the error. It works in units of the states' allowed errors.
 */
final class Gmres {
  static final int MOST_ITERATIONS = 24;

  /** Newton's method sees to the rest, and a step's error estimate needs no more. */
  private static final double REDUCTION = 0.03;

  private final Jacobian jacobian;
  private final Factors preconditioner;

  /** Each is made when it is first needed. */
  private final double[][] basis = new double[MOST_ITERATIONS + 1][0];

  private final double[][] hessenberg = new double[MOST_ITERATIONS][MOST_ITERATIONS + 1];
  private final double[] cosine = new double[MOST_ITERATIONS];
  private final double[] sine = new double[MOST_ITERATIONS];
  private final double[] residual = new double[MOST_ITERATIONS + 1];
  private final double[] squares;
  private double gamma;

  Gmres(Jacobian jacobian, Factors preconditioner) {
    this.jacobian = jacobian;
    this.preconditioner = preconditioner;
    squares = new double[jacobian.size];
  }

  /** A product, a solution with the incomplete factors, and the passes that orthogonalize. */
  static double iterationCost(Jacobian jacobian) {
    return 2.0 * jacobian.row.length + 6.0 * jacobian.size;
  }

  void use(double newGamma) {
    gamma = newGamma;
  }

  /** Solves in place. Returns the iterations, which are more than the most if it failed. */
  int solve(double[] vector, double[] weight) {
    for (int id = 0; id < squares.length; id++) {
      squares[id] = weight[id] * weight[id];
    }
    preconditioner.solve(vector);
    double size = Math.sqrt(dot(vector, vector));
    if (!(size > 0)) {
      return 1;
    }
    Vectors.scale(direction(0), 1 / size, vector);
    residual[0] = size;
    for (int k = 0; k < MOST_ITERATIONS; k++) {
      extend(k);
      if (Math.abs(residual[k + 1]) <= REDUCTION * size) {
        assemble(vector, k + 1);
        return k + 1;
      }
    }
    return MOST_ITERATIONS + 1;
  }

  private double[] direction(int k) {
    if (basis[k].length == 0) {
      basis[k] = new double[squares.length];
    }
    return basis[k];
  }

  /** One step of Arnoldi's process, and the rotations that keep its matrix triangular. */
  private void extend(int k) {
    double[] last = basis[k];
    double[] next = direction(k + 1);
    Arrays.fill(next, 0);
    for (int entry = 0; entry < jacobian.row.length; entry++) {
      next[jacobian.row[entry]] += jacobian.value[entry] * last[jacobian.column[entry]];
    }
    Vectors.combine(next, last, -gamma, next);
    preconditioner.solve(next);
    double[] column = hessenberg[k];
    for (int j = 0; j <= k; j++) {
      column[j] = dot(next, basis[j]);
      Vectors.combine(next, next, -column[j], basis[j]);
    }
    double length = Math.sqrt(dot(next, next));
    Vectors.scale(next, length > 0 ? 1 / length : 0, next);
    for (int j = 0; j < k; j++) {
      double upper = cosine[j] * column[j] + sine[j] * column[j + 1];
      column[j + 1] = cosine[j] * column[j + 1] - sine[j] * column[j];
      column[j] = upper;
    }
    double radius = Math.sqrt(column[k] * column[k] + length * length);
    cosine[k] = column[k] / radius;
    sine[k] = length / radius;
    column[k] = radius;
    residual[k + 1] = -sine[k] * residual[k];
    residual[k] *= cosine[k];
  }

  private void assemble(double[] vector, int count) {
    for (int k = count - 1; k >= 0; k--) {
      residual[k] /= hessenberg[k][k];
      for (int j = 0; j < k; j++) {
        residual[j] -= hessenberg[k][j] * residual[k];
      }
    }
    Arrays.fill(vector, 0);
    Vectors.combine(vector, vector, residual, basis, count);
  }

  // Two sums, since one would wait for each addition.
  private double dot(double[] a, double[] b) {
    double even = 0;
    double odd = 0;
    int last = a.length - 1;
    for (int id = 0; id < last; id += 2) {
      even += squares[id] * a[id] * b[id];
      odd += squares[id + 1] * a[id + 1] * b[id + 1];
    }
    return even + odd + (last % 2 == 0 ? squares[last] * a[last] * b[last] : 0);
  }
}
