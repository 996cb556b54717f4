package org.qssc.internal.engine.classic;

import org.qssc.internal.instance.Structure;

/**
 * Backward differentiation formulas of orders 1 to 5, in the backward-difference form with
 * quasi-constant steps of Shampine and Reichelt, The MATLAB ODE Suite (1997).
 */
final class BdfStepper implements Stepper {
  private static final int MAX_ORDER = 5;
  private static final int NEWTON_TURNS = 4;

  /** Steps aim at this share of the tolerance, since local errors add up. */
  private static final double AIM = 0.2;

  /** The harmonic numbers. */
  private static final double[] GAMMA = {0, 1, 3.0 / 2, 11.0 / 6, 25.0 / 12, 137.0 / 60};

  private final Equations equations;
  private final NewtonMatrix matrix;
  private final int size;

  /** Row k is the k-th backward difference of the solution, at spacing h. */
  private final double[][] differences;

  private final double[] trial;
  private final double[] history;
  private final double[] correction;
  private final double[] work;
  private final double[] weight;
  private final double[][] respacing = new double[MAX_ORDER + 1][MAX_ORDER + 1];
  private final double[] column = new double[MAX_ORDER + 1];
  private double time;
  private double h;
  private int order;
  private int stepsAtSpacing;
  private double error;
  private int worst;

  private BdfStepper(Equations equations, Structure structure) {
    this.equations = equations;
    matrix = new NewtonMatrix(equations, structure.derivativeReaders());
    size = equations.size;
    differences = new double[MAX_ORDER + 3][size];
    trial = new double[size];
    history = new double[size];
    correction = new double[size];
    work = new double[size];
    weight = new double[size];
  }

  static Stepper create(Equations equations, Structure structure) {
    return new BdfStepper(equations, structure);
  }

  @Override
  public void restart(double from, double[] values, double[] slopes) {
    time = from;
    h = Math.max(equations.firstStep(values, slopes, equations.longestStep), 64 * Math.ulp(from));
    order = 1;
    stepsAtSpacing = 0;
    for (int id = 0; id < size; id++) {
      differences[0][id] = values[id];
      differences[1][id] = h * slopes[id];
    }
    matrix.forget();
  }

  @Override
  public double step(double limit) {
    if (stepsAtSpacing > order) {
      chooseOrderAndSpacing();
    }
    boolean freshJacobian = false;
    while (true) {
      boolean last = time + 1.001 * h >= limit;
      if (last) {
        respace((limit - time) / h);
      }
      double end = last ? limit : time + h;
      predict();
      if (!matrix.hasJacobian()) {
        equations.evaluate(end, trial, work);
        matrix.evaluate(end);
        freshJacobian = true;
      }
      boolean converged = correct(end);
      error = converged ? norm(correction) / (order + 1) : Double.NaN;
      if (error <= 1) {
        accept(end);
        return end;
      }
      if (!converged && !freshJacobian) {
        matrix.forget();
      } else if (h <= 4 * Math.ulp(time) + 1e-200) {
        throw equations.stuck(worst, differences[0][worst]);
      } else {
        freshJacobian = false;
        respace(converged ? Math.max(0.1, Math.pow(AIM / error, 1.0 / (order + 1))) : 0.25);
      }
    }
  }

  private void predict() {
    for (int id = 0; id < size; id++) {
      double value = differences[0][id];
      double past = 0;
      for (int k = 1; k <= order; k++) {
        value += differences[k][id];
        past += GAMMA[k] * differences[k][id];
      }
      trial[id] = value;
      history[id] = past / GAMMA[order];
      correction[id] = 0;
      weight[id] =
          1 / equations.allowedError(id, Math.max(Math.abs(value), Math.abs(differences[0][id])));
    }
  }

  /**
   * Solves correction + history = h·f(predicted + correction)/γ by Newton's method with a kept
   * Jacobian.
   */
  private boolean correct(double end) {
    double factor = h / GAMMA[order];
    if (!matrix.factorize(factor)) {
      return false;
    }
    double before = 0;
    for (int turn = 0; turn < NEWTON_TURNS; turn++) {
      int undefined = equations.evaluate(end, trial, work);
      if (undefined >= 0) {
        worst = undefined;
        return false;
      }
      for (int id = 0; id < size; id++) {
        work[id] = factor * work[id] - history[id] - correction[id];
      }
      matrix.solve(work);
      double move = norm(work);
      for (int id = 0; id < size; id++) {
        trial[id] += work[id];
        correction[id] += work[id];
      }
      double rate = move / before;
      if (move < 1e-4 || (turn > 0 && rate < 1 && move * rate / (1 - rate) < 0.02)) {
        return true;
      }
      if (turn > 0 && !(rate < 0.9)) {
        return false;
      }
      before = move;
    }
    return false;
  }

  private void accept(double end) {
    time = end;
    stepsAtSpacing++;
    for (int id = 0; id < size; id++) {
      differences[order + 2][id] = correction[id] - differences[order + 1][id];
      differences[order + 1][id] = correction[id];
      for (int k = order; k >= 0; k--) {
        differences[k][id] += differences[k + 1][id];
      }
    }
  }

  private void chooseOrderAndSpacing() {
    double same = Math.pow(AIM / error, 1.0 / (order + 1));
    double lower = order == 1 ? 0 : Math.pow(AIM * order / norm(differences[order]), 1.0 / order);
    double higher =
        order == MAX_ORDER
            ? 0
            : Math.pow(AIM * (order + 2) / norm(differences[order + 2]), 1.0 / (order + 2));
    double best = Math.max(same, Math.max(lower, higher));
    double ratio = Math.min(Math.min(10, best), equations.longestStep / h);
    // A small gain is not worth a new factorization.
    if (best != same || ratio > 1.2 || ratio < 0.9) {
      order += best == same ? 0 : best == lower ? -1 : 1;
      respace(ratio);
    }
  }

  /**
   * Rewrites the differences for the spacing ratio·h: the same polynomial, sampled at the new
   * points and differenced again.
   */
  private void respace(double ratio) {
    for (int point = 0; point <= order; point++) {
      basis(-point * ratio, respacing[point]);
    }
    for (int level = 1; level <= order; level++) {
      for (int point = order; point >= level; point--) {
        for (int k = 0; k <= order; k++) {
          respacing[point][k] = respacing[point - 1][k] - respacing[point][k];
        }
      }
    }
    for (int row = 1; row <= order; row++) {
      double[] target = differences[row];
      for (int id = 0; id < size; id++) {
        // The matrix is upper triangular, so rows above this one are no longer needed.
        double value = 0;
        for (int k = row; k <= order; k++) {
          value += respacing[row][k] * differences[k][id];
        }
        target[id] = value;
      }
    }
    h *= ratio;
    stepsAtSpacing = 0;
  }

  /** Newton's backward polynomials at so many steps after the newest point. */
  private void basis(double steps, double[] out) {
    out[0] = 1;
    for (int k = 1; k <= order; k++) {
      out[k] = out[k - 1] * (steps + k - 1) / k;
    }
  }

  @Override
  public void interpolate(double at, double[] values) {
    basis((at - time) / h, column);
    for (int id = 0; id < size; id++) {
      double value = 0;
      for (int k = order; k >= 0; k--) {
        value += column[k] * differences[k][id];
      }
      values[id] = value;
    }
  }

  // The largest entry, not the mean: in a big model, a few active states must not hide among idle
  // ones.
  private double norm(double[] vector) {
    double most = 0;
    for (int id = 0; id < size; id++) {
      double entry = Math.abs(vector[id]) * weight[id];
      if (!(entry <= most)) {
        most = Double.isNaN(entry) ? Double.POSITIVE_INFINITY : entry;
        worst = id;
      }
    }
    return most;
  }
}
