package org.qssc.internal.engine.classic;

/** The factors of I − γ·J. Costs are in multiplications. */
interface Factors {
  /** Returns false if the matrix is singular. */
  boolean factorize(double gamma);

  void solve(double[] vector);

  double factorizationCost();

  double solutionCost();
}
