package org.qssc.internal.engine.classic;

import org.qssc.internal.solve.Plan;

/**
 * Euler's method on the grid of noise steps; with the held noise terms it is Euler-Maruyama or
 * Milstein.
 */
final class EulerStepper implements Stepper {
  private final double start;
  private final double step;
  private final boolean hasStates;
  private double time;

  EulerStepper(Equations equations, Plan plan) {
    start = plan.start();
    step = plan.noiseStep();
    hasStates = equations.size > 0;
  }

  @Override
  public void restart(double from, double[] values, double[] slopes) {
    time = from;
  }

  @Override
  public double step(double limit) {
    double next = start + (Math.floor((time - start) / step + 1e-6) + 1) * step;
    return hasStates && next < limit - 1e-6 * step ? next : limit;
  }

  @Override
  public void interpolate(double at, double[] values) {
    throw new UnsupportedOperationException("the states are already straight lines");
  }
}
