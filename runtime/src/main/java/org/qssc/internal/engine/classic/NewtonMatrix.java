package org.qssc.internal.engine.classic;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.util.Rows;

/**
 * I − γ·J, and the cheapest way to solve with it. The fill of its factors is found beforehand:
 * dense factors serve if there is much, sparse or banded ones if there is little, and GMRES if
 * either would cost more. GMRES gives way to factors again if it turns out to need many iterations.
 */
final class NewtonMatrix {
  /** Up to this size, dense factors cost less than looking at a pattern. */
  private static final int TINY = 6;

  /** What a step is taken to need, when the ways are compared. */
  private static final double SOLVES_PER_STEP = 1.5;

  private static final double STEPS_PER_FACTORIZATION = 8;
  private static final double EXPECTED_ITERATIONS = 4;

  /** Solves from which GMRES is judged; one that fails counts as this many times its iterations. */
  private static final int TRIAL_SOLVES = 16;

  private static final int FAILURE_WEIGHT = 8;

  private final Jacobian jacobian;
  private final Equations equations;
  private final ErrorScale scale;
  private final int[] order;
  private final Factors first;
  private final @Nullable Gmres firstGmres;
  private Factors factors;
  private @Nullable Gmres gmres;
  private double triedIterations;
  private int iterations;
  private int solves;

  NewtonMatrix(Jacobian jacobian, Rows readers, Equations equations, ErrorScale scale) {
    this.jacobian = jacobian;
    this.equations = equations;
    this.scale = scale;
    order = jacobian.size <= TINY ? new int[0] : Ordering.forLittleFill(readers, jacobian.size);
    Factors complete =
        jacobian.size <= TINY ? new DenseLu(jacobian) : complete(EXPECTED_ITERATIONS);
    first =
        complete != null ? complete : new SparseLu(jacobian, order, Sparsity.of(jacobian, order));
    firstGmres = complete != null ? null : new Gmres(jacobian, first);
    factors = first;
  }

  /** Every path starts alike, whichever paths came before it. */
  void reset() {
    factors = first;
    gmres = firstGmres;
    triedIterations = EXPECTED_ITERATIONS;
    iterations = 0;
    solves = 0;
  }

  /** Null if they would cost more than GMRES at so many iterations. */
  private @Nullable Factors complete(double perSolve) {
    double budget = SOLVES_PER_STEP * perSolve * Gmres.iterationCost(jacobian);
    Sparsity filled =
        Sparsity.of(jacobian, order)
            .filled(budget / SOLVES_PER_STEP, budget * STEPS_PER_FACTORIZATION);
    if (filled == null) {
      return null;
    }
    return 2.0 * filled.entries() > (double) jacobian.size * jacobian.size
        ? new DenseLu(jacobian)
        : new SparseLu(jacobian, order, filled);
  }

  boolean isExact() {
    return gmres == null;
  }

  /** Whether factorizing costs less than one more turn of Newton's method. */
  boolean isCheap() {
    return gmres == null
        && factors.factorizationCost() < 2 * factors.solutionCost() + equations.cost.sweep();
  }

  /** See {@link Factors#factorize}. */
  boolean factorize(double gamma) {
    if (gmres != null && solves >= TRIAL_SOLVES) {
      reconsider((double) iterations / solves);
    }
    if (gmres != null) {
      gmres.use(gamma);
    }
    equations.work += factors.factorizationCost();
    return factors.factorize(gamma);
  }

  private void reconsider(double perSolve) {
    iterations = 0;
    solves = 0;
    if (perSolve > 2 * triedIterations) {
      triedIterations = perSolve;
      Factors complete = complete(perSolve);
      factors = complete != null ? complete : factors;
      gmres = complete != null ? null : gmres;
    }
  }

  /** Returns false if it found no solution. */
  boolean solve(double[] vector) {
    if (gmres == null) {
      equations.work += factors.solutionCost();
      factors.solve(vector);
      return true;
    }
    int taken = gmres.solve(vector, scale.weight);
    boolean solved = taken <= Gmres.MOST_ITERATIONS;
    equations.work += taken * Gmres.iterationCost(jacobian);
    iterations += solved ? taken : FAILURE_WEIGHT * taken;
    solves++;
    return solved;
  }
}
