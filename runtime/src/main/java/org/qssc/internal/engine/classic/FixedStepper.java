package org.qssc.internal.engine.classic;

import org.qssc.Method;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.solve.Plan;

/**
 * Euler's method or the classic Runge-Kutta method of order 4, on a grid. With the held noise
 * terms, the first is Euler-Maruyama or Milstein.
 */
final class FixedStepper extends Stepper {
  /** A grid point within this share of a step counts as reached. */
  static final double NEAR = 1e-6;

  private static final double ROUNDING = 1e-9;
  private static final boolean RK4 = Fixed.METHOD == Method.RK4;

  private final double start;
  private final double spacing;
  private final boolean needsGrid;
  private final double[][] stages;
  private final double[] trial;
  private double time;
  private double length;

  FixedStepper(Equations equations, double[] values, Plan plan) {
    super(equations, values);
    start = plan.start();
    spacing = plan.noiseStep();
    needsGrid = values.length > 0 || plan.conditions() == Plan.Conditions.GRID;
    stages = new double[RK4 ? 4 : 1][RK4 ? values.length : 0];
    trial = new double[RK4 ? values.length : 0];
  }

  @Override
  void restart(double from, double[] slopes) {
    time = from;
    stages[0] = slopes;
  }

  /** Where a step from a time ends. */
  double end(double from, double limit) {
    double next = start + (Math.floor((from - start) / spacing + NEAR) + 1) * spacing;
    return needsGrid && next < limit - NEAR * spacing ? next : limit;
  }

  /** A whole step is exactly the one that a block of paths takes. */
  double length(double from, double end) {
    return Math.abs(end - from - spacing) <= ROUNDING * spacing ? spacing : end - from;
  }

  @Override
  double step(double limit) {
    double end = end(time, limit);
    double h = length(time, end);
    double[] y = values;
    double[] k1 = stages[0];
    if (RK4) {
      double[] k2 = stage(1, h / 2);
      double[] k3 = stage(2, h / 2);
      double[] k4 = stage(3, h);
      Vectors.combine(trial, k1, 2, k2, 2, k3, 1, k4);
      Vectors.combine(y, y, h / 6, trial);
    } else {
      Vectors.combine(y, y, h, k1);
    }
    length = h;
    time = end;
    return end;
  }

  private double[] stage(int number, double ahead) {
    Vectors.combine(trial, values, ahead, stages[number - 1]);
    equations.evaluateWithCare(time + ahead, trial, stages[number]);
    return stages[number];
  }

  @Override
  double[][] terms() {
    return stages;
  }

  // For RK4, the continuous extension of order 3, less its value at the step's end.
  @Override
  void weigh(double at, double[] weights) {
    if (!RK4) {
      weights[0] = at - time;
      return;
    }
    double u = 1 + (at - time) / length;
    double cube = 2 * u * u * u / 3;
    weights[0] = length * (u - 1.5 * u * u + cube - 1.0 / 6);
    weights[1] = length * (u * u - cube - 1.0 / 3);
    weights[2] = weights[1];
    weights[3] = length * (cube - 0.5 * u * u - 1.0 / 6);
  }

  @Override
  void expand(int id, Quintic series) {
    double first = stages[0][id];
    if (!RK4) {
      series.set(values[id], first, 0, 0, 0, 0);
      return;
    }
    double inner = stages[1][id] + stages[2][id];
    double last = stages[3][id];
    double rate = 1 / length;
    series.set(
        values[id],
        last,
        rate * (0.5 * first - inner + 1.5 * last),
        rate * rate * (2.0 / 3) * (first - inner + last),
        0,
        0);
  }

  @Override
  double endSlope(int id) {
    return stages[RK4 ? 3 : 0][id];
  }

  /** Euler's step has been taken in place, up to a time. */
  void passTo(double end) {
    time = end;
  }
}
