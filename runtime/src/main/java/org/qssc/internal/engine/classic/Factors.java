package org.qssc.internal.engine.classic;

/** The factors of I − γ·J. Costs are in multiplications. */
interface Factors {
  /**
   * Returns false unless the determinant is positive. A mode that grows faster than 1/γ turns its
   * sign, and the step would damp that mode or follow it past a pole.
   */
  boolean factorize(double gamma);

  void solve(double[] vector);

  double factorizationCost();

  double solutionCost();
}
