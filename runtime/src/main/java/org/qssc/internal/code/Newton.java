package org.qssc.internal.code;

/**
 * Solves a nonlinear loop for its tears. Steps are damped by Deuflhard's test, which needs no scale
 * for the residuals: the next correction must be shorter than this one.
 */
final class Newton {
  /** A step that leaves more than this share of the next has stalled. */
  private static final double LEAST_CONTRACTION = 0.9;

  /** A damped step must gain this share of what a linear model promises. */
  private static final double LEAST_GAIN = 1.0 / 8;

  /**
   * A step that makes the next so many times longer is far off, and is cut by the second factor and
   * not by half.
   */
  private static final double FAR_OFF = 10;

  private static final double DEEP_CUT = 8;

  /** Convergence is quadratic, so the correction after one of this relative size is rounding. */
  private static final double CONVERGED = 1e-9;

  /** A correction below this that no longer shrinks is the residuals' own rounding. */
  private static final double STALLED = 1e-6;

  /** An unknown near 0 is measured against this share of the most that it has been. */
  private static final double FLOOR = 1e-3;

  /** While corrections shrink this fast, the factors are kept. */
  private static final double FAST = 0.02;

  /** An exponential is descended by about one e-fold a step, from up to 709 of them. */
  private static final int MOST_STEPS = 800;

  private static final double LEAST_DAMPING = 1e-14;

  /** Enough for some limiters in one loop; at a jump, crossing to and fro would never end. */
  private static final int MOST_KINKS = 16;

  private final double[] from;
  private final double[] step;
  private final double[] next;
  private final double[] scale;

  /** For loops of up to so many members. */
  Newton(int size) {
    from = new double[size];
    step = new double[size];
    next = new double[size];
    scale = new double[size];
  }

  /**
   * Iterates from the tears' present values. With {@code onBranch}, it never passes a point where
   * the Jacobian is singular, beyond which lies another solution.
   *
   * @param peak by tear, the size that it is known to reach
   */
  boolean solve(LoopEquations loop, double[] peak, boolean onBranch) {
    int tears = loop.tears();
    if (!loop.residuals(step)) {
      return false;
    }
    if (isZero(step, tears)) {
      return true;
    }
    if (!loop.factorize()) {
      return false;
    }
    boolean positive = loop.factors.isPositive();
    boolean fresh = true;
    int kinks = 0;
    loop.solve(step);
    for (int turn = 0; turn < MOST_STEPS; turn++) {
      for (int k = 0; k < tears; k++) {
        from[k] = loop.get(k);
        scale[k] = Math.abs(from[k]) + Math.abs(step[k]) + FLOOR * peak[k] + Double.MIN_NORMAL;
      }
      double length = length(step, tears);
      if (length <= CONVERGED) {
        return move(loop, 1);
      }
      double damping = 1;
      double contraction = contraction(loop, damping, length);
      if (!(contraction <= LEAST_CONTRACTION) && fresh && isRounding(tears, peak)) {
        return move(loop, 0);
      }
      while (!(contraction <= 1 - LEAST_GAIN * damping)
          || (contraction > FAST
              && onBranch
              && loop.factorize()
              && loop.factors.isPositive() != positive
              && restore(loop))) {
        if (!fresh) {
          damping = 0;
          break;
        }
        damping /= contraction < FAR_OFF ? 2 : DEEP_CUT;
        if (damping < LEAST_DAMPING) {
          damping = CONVERGED / length;
          if (++kinks > MOST_KINKS || !goesOn(loop, damping)) {
            return false;
          }
          contraction = 1;
          break;
        }
        contraction = contraction(loop, damping, length);
      }
      fresh = damping == 0 || contraction > FAST;
      if (fresh) {
        move(loop, damping);
        if (isZero(next, tears)) {
          return true;
        }
        if (!loop.factorize()) {
          return false;
        }
        loop.solve(next);
      }
      System.arraycopy(next, 0, step, 0, tears);
    }
    return false;
  }

  /**
   * Damped steps creep up to a kink, such as a limiter's, beyond which the Jacobian is another.
   * This looks just past such a point, and returns whether the equations do not turn back there.
   */
  private boolean goesOn(LoopEquations loop, double damping) {
    boolean positive = loop.factors.isPositive();
    return move(loop, damping) && loop.factorize() && loop.factors.isPositive() == positive;
  }

  /** Goes back to the factors at the step's start. */
  private boolean restore(LoopEquations loop) {
    move(loop, 0);
    loop.factorize();
    return true;
  }

  /** The length of the correction after a damped step, as a share of that step's whole length. */
  private double contraction(LoopEquations loop, double damping, double length) {
    if (!move(loop, damping)) {
      return Double.NaN;
    }
    loop.solve(next);
    return length(next, loop.tears()) / length;
  }

  private boolean move(LoopEquations loop, double damping) {
    for (int k = 0; k < loop.tears(); k++) {
      loop.set(k, from[k] - damping * step[k]);
    }
    return loop.residuals(next);
  }

  private double length(double[] correction, int tears) {
    double sum = 0;
    for (int k = 0; k < tears; k++) {
      double share = correction[k] / scale[k];
      sum += share * share;
    }
    return Math.sqrt(sum);
  }

  /**
   * An unknown that is 0 by symmetry has no size of its own, and takes the rounding of the others.
   */
  private boolean isRounding(int tears, double[] peak) {
    double largest = 0;
    for (int k = 0; k < tears; k++) {
      largest = Math.max(largest, Math.abs(from[k]) + peak[k]);
    }
    for (int k = 0; k < tears; k++) {
      if (!(Math.abs(step[k])
          <= STALLED * (Math.abs(from[k]) + peak[k] + STALLED * (largest + FLOOR)))) {
        return false;
      }
    }
    return true;
  }

  private static boolean isZero(double[] residuals, int tears) {
    for (int k = 0; k < tears; k++) {
      if (residuals[k] != 0) {
        return false;
      }
    }
    return true;
  }
}
