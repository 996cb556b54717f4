package org.qssc.internal.engine.classic;

import java.util.Arrays;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;

/**
 * Backward differentiation formulas of orders 1 to 5, in the backward-difference form with
 * quasi-constant steps of Shampine and Reichelt, The MATLAB ODE Suite (1997).
 */
final class BdfStepper extends Stepper {
  /** Passes over the vectors in one step, beside those of Newton's method. */
  static final int PASSES = 24;

  private static final int MAX_ORDER = 5;

  /** Steps aim at this share of the tolerance, since local errors add up. */
  private static final double AIM = 0.2;

  /** A step whose error came this near to the tolerance is not repeated at its length. */
  private static final double TOO_NEAR = 0.4;

  private static final double MOST_GROWTH = 10;
  private static final double LEAST_GROWTH = 0.1;
  private static final double AFTER_DIVERGENCE = 0.25;

  /** A change of step between these gains too little to pay for losing the count of equal steps. */
  private static final double KEPT_ABOVE = 0.9;

  private static final double KEPT_BELOW = 1.2;

  /**
   * The first steps after each restart all err to the same side, so these are held to the relative
   * tolerance of their motion, which cannot add up to more than that share of the way.
   */
  private static final int YOUNG_STEPS = 3;

  /** The harmonic numbers. */
  private static final double[] GAMMA = {0, 1, 3.0 / 2, 11.0 / 6, 25.0 / 12, 137.0 / 60};

  private static final double[] INVERSES = {1, 1.0 / 2, 1.0 / 3, 1.0 / 4, 1.0 / 5};
  private static final double[] ONES = {1, 1, 1, 1, 1};

  final Corrector corrector;
  private final ErrorScale scale;

  /** Row k is backward difference k + 1 of the values, at spacing h. */
  private final double[][] differences;

  private final double[] trial;
  private final double[] history;
  private final double[] correction;
  private final double[][] respacing = new double[MAX_ORDER + 1][MAX_ORDER];
  private final double[] factors = new double[MAX_ORDER];
  private final double passes;
  private double time;
  private double h;
  private int order;
  private int stepsAtSpacing;
  private int steps;
  private double error;

  BdfStepper(Instance instance, Equations equations, double[] values, ErrorScale scale) {
    super(equations, values);
    this.scale = scale;
    corrector = new Corrector(instance, equations, scale);
    differences = new double[MAX_ORDER + 2][values.length];
    trial = new double[values.length];
    history = new double[values.length];
    correction = new double[values.length];
    passes = equations.cost.passes(PASSES);
  }

  @Override
  void reset() {
    corrector.reset();
  }

  @Override
  void changed(int state) {
    corrector.jacobian.outdate(state);
  }

  @Override
  void changedAll(boolean equationsToo) {
    if (equationsToo || Fixed.NONLINEAR) {
      corrector.jacobian.outdateAll();
    }
  }

  // The history is that of the Taylor parabola, so the first step already has order 2.
  @Override
  void restart(double from, double[] slopes) {
    time = from;
    h = Math.max(scale.firstStep(from, values, slopes, trial, history), 2 * shortestStep(from));
    order = 2;
    stepsAtSpacing = 0;
    steps = 0;
    Vectors.scale(differences[1], h * h, history);
    Vectors.scale(differences[0], h, slopes);
    Vectors.combine(differences[0], differences[0], -0.5, differences[1]);
  }

  double spacing() {
    return h;
  }

  @Override
  double step(double limit) {
    if (stepsAtSpacing > order) {
      chooseOrderAndSpacing();
    } else if (stepsAtSpacing > 0 && error > TOO_NEAR) {
      respace(root(AIM / error, order + 1));
    }
    // Steps that the clock cannot tell would move the states and hide their crossings.
    if (h < shortestStep(time)) {
      respace(shortestStep(time) / h);
    }
    for (int failures = 0; ; failures++) {
      boolean last = time + STRETCH * h >= limit;
      if (last && time + h != limit) {
        respace((limit - time) / h);
      }
      double end = last ? limit : time + h;
      predict();
      boolean converged = corrector.correct(end, h / GAMMA[order], trial, history, correction);
      error = converged ? scale.norm(correction) / (order + 1) : Double.NaN;
      if (error <= 1) {
        accept(end);
        return end;
      }
      if (converged || !corrector.renew()) {
        if (h <= STRETCH * shortestStep(time)) {
          if (scale.allowForClock(values, correction)) {
            continue;
          }
          return Double.NaN;
        }
        scale.allowForRounding(time, h, values);
        // After a kink, the higher differences mislead.
        order = failures > 1 && order > 1 ? order - 1 : order;
        respace(
            converged ? Math.max(LEAST_GROWTH, root(AIM / error, order + 1)) : AFTER_DIVERGENCE);
      }
    }
  }

  private static double root(double value, int degree) {
    return Math.exp(Math.log(value) / degree);
  }

  private void predict() {
    equations.work += passes;
    Vectors.combine(trial, values, ONES, differences, order);
    for (int k = 0; k < order; k++) {
      factors[k] = GAMMA[k + 1] / GAMMA[order];
    }
    Arrays.fill(correction, 0, Fixed.length(correction), 0);
    Vectors.combine(history, correction, factors, differences, order);
    double[] second = differences[order > 1 ? 1 : 0];
    if (steps < YOUNG_STEPS) {
      scale.weighByMotion(values, trial, differences[0], second, 1);
    } else {
      scale.weigh(values, trial, differences[0], second, 1);
    }
  }

  private void accept(double end) {
    time = end;
    stepsAtSpacing++;
    steps++;
    Vectors.combine(differences[order + 1], correction, -1, differences[order]);
    Vectors.copy(differences[order], correction);
    for (int k = order - 1; k >= 0; k--) {
      Vectors.combine(differences[k], differences[k], 1, differences[k + 1]);
    }
    Vectors.combine(values, values, 1, differences[0]);
  }

  private void chooseOrderAndSpacing() {
    double same = root(AIM / error, order + 1);
    double lower = order == 1 ? 0 : root(AIM * order / scale.norm(differences[order - 1]), order);
    double higher =
        order == MAX_ORDER
            ? 0
            : root(AIM * (order + 2) / scale.norm(differences[order + 1]), order + 2);
    double best = Math.max(same, Math.max(lower, higher));
    double ratio = Math.min(Math.min(MOST_GROWTH, best), equations.longestStep(time) / h);
    ratio = Math.min(ratio, mostForCubics());
    if (best != same || ratio > KEPT_BELOW || ratio < KEPT_ABOVE) {
      order += best == same ? 0 : best == lower ? -1 : 1;
      respace(ratio);
    }
  }

  /** The factor on the step up to which the watched states' cubics keep to their dense output. */
  private double mostForCubics() {
    double most = 0;
    for (int k = 0; order > 2 && k < scale.watched.length; k++) {
      double stray = scale.stray(scale.watched[k], differences[3][scale.watched[k]] / 24);
      most = stray > most ? stray : most;
    }
    return 1 / Math.sqrt(Math.sqrt(most));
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
        for (int k = level - 1; k < order; k++) {
          respacing[point][k] = respacing[point - 1][k] - respacing[point][k];
        }
      }
    }
    // The matrix is upper triangular, so each row needs only those after it.
    for (int row = 0; row < order; row++) {
      Vectors.scale(differences[row], respacing[row + 1][row], differences[row]);
      for (int k = row + 1; k < order; k++) {
        Vectors.combine(differences[row], differences[row], respacing[row + 1][k], differences[k]);
      }
    }
    h *= ratio;
    stepsAtSpacing = 0;
  }

  /** Newton's backward polynomials at so many steps after the newest point. */
  private void basis(double ahead, double[] out) {
    double product = 1;
    for (int k = 0; k < order; k++) {
      product *= (ahead + k) * INVERSES[k];
      out[k] = product;
    }
  }

  @Override
  double[][] terms() {
    return differences;
  }

  @Override
  int termCount() {
    return order;
  }

  @Override
  void weigh(double at, double[] weights) {
    basis((at - time) / h, weights);
  }

  @Override
  void expand(int id, Quintic series) {
    double second = difference(2, id);
    double third = difference(3, id);
    double fourth = difference(4, id);
    double fifth = difference(5, id);
    double rate = 1 / h;
    double square = rate * rate;
    series.set(
        values[id],
        endSlope(id),
        square * (0.5 * (second + third) + (11.0 / 24) * fourth + (5.0 / 12) * fifth),
        square * rate * ((1.0 / 6) * third + 0.25 * fourth + (7.0 / 24) * fifth),
        square * square * ((1.0 / 24) * fourth + (1.0 / 12) * fifth),
        square * square * rate * (1.0 / 120) * fifth);
  }

  @Override
  double endSlope(int id) {
    return (difference(1, id)
            + 0.5 * difference(2, id)
            + (1.0 / 3) * difference(3, id)
            + 0.25 * difference(4, id)
            + 0.2 * difference(5, id))
        * (1 / h);
  }

  private double difference(int number, int id) {
    return number <= order ? differences[number - 1][id] : 0;
  }
}
