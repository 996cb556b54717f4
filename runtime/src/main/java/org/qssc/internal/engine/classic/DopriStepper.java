package org.qssc.internal.engine.classic;

import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince54Integrator;
import org.apache.commons.math3.ode.sampling.AbstractStepInterpolator;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.solve.Plan;

/** The Dormand-Prince 5(4) pair of commons-math, made to return after each accepted step. */
final class DopriStepper extends DormandPrince54Integrator
    implements Stepper, FirstOrderDifferentialEquations {
  /** Steps keep to this share of the tolerance, since local errors add up. */
  private static final double AIM = 0.2;

  private final Equations equations;
  private final double longest;
  private final double[] values;
  private final double[] slopes;
  private final double[] scratch;
  private @Nullable AbstractStepInterpolator dense;
  private double time;
  private double next;
  private double error;
  private boolean firstStage;

  private DopriStepper(Equations equations, double longest, double[] absolute, double[] relative) {
    super(0, Double.POSITIVE_INFINITY, absolute, relative);
    this.equations = equations;
    this.longest = longest;
    values = new double[equations.size];
    slopes = new double[equations.size];
    scratch = new double[equations.size];
  }

  static Stepper create(Equations equations) {
    double[] absolute = new double[equations.size];
    double[] relative = new double[equations.size];
    for (int id = 0; id < equations.size; id++) {
      absolute[id] = AIM * equations.tolerances.absolute(id);
      relative[id] = AIM * equations.tolerances.relative(id);
    }
    return new DopriStepper(equations, equations.longestStep, absolute, relative);
  }

  @Override
  public void reset() {
    next = 0;
  }

  @Override
  public void restart(double from, double[] startValues, double[] startSlopes) {
    time = from;
    System.arraycopy(startValues, 0, values, 0, values.length);
    System.arraycopy(startSlopes, 0, slopes, 0, slopes.length);
    next = next == 0 ? equations.firstStep(values, slopes, longest) : next;
  }

  @Override
  public double step(double limit) {
    if (limit - time <= 2000 * Math.ulp(Math.max(Math.abs(time), Math.abs(limit)))) {
      // The library refuses so short an interval.
      dense = null;
      time = limit;
      return limit;
    }
    firstStage = true;
    setInitialStepSize(Math.min(Math.max(next, 16 * Math.ulp(time)), limit - time));
    double from = time;
    integrate(this, from, values, limit, scratch);
    double growth = Math.min(getMaxGrowth(), getSafety() * Math.pow(error, -1.0 / getOrder()));
    next = Math.min(longest, Math.max(time == limit ? next : 0, (time - from) * growth));
    return time;
  }

  @Override
  protected double acceptStep(
      AbstractStepInterpolator interpolator, double[] y, double[] yDot, double end) {
    dense = interpolator;
    time = interpolator.getGlobalCurrentTime();
    time = Math.abs(end - time) <= Plan.slack(end) ? end : time;
    System.arraycopy(y, 0, values, 0, values.length);
    System.arraycopy(yDot, 0, slopes, 0, slopes.length);
    isLastStep = true;
    return time;
  }

  @Override
  protected double estimateError(double[][] stages, double[] from, double[] to, double h) {
    error = super.estimateError(stages, from, to, h);
    // The library would accept a step whose error is NaN.
    error = Double.isFinite(error) ? error : Double.MAX_VALUE;
    if (error >= 1 && h <= 16 * Math.ulp(time) + 1e-200) {
      int worst = 0;
      double most = 0;
      for (int id = 0; id < from.length && !Double.isNaN(most); id++) {
        double change =
            Math.abs(stages[stages.length - 1][id] - stages[0][id])
                / equations.allowedError(id, from[id]);
        worst = change <= most ? worst : id;
        most = Math.max(most, change);
      }
      throw equations.stuck(worst, from[worst]);
    }
    return error;
  }

  @Override
  public void interpolate(double at, double[] out) {
    if (dense == null || at == time) {
      System.arraycopy(values, 0, out, 0, out.length);
    } else {
      dense.setInterpolatedTime(at);
      System.arraycopy(dense.getInterpolatedState(), 0, out, 0, out.length);
    }
  }

  @Override
  public int getDimension() {
    return values.length;
  }

  @Override
  public void computeDerivatives(double at, double[] y, double[] yDot) {
    if (firstStage) {
      firstStage = false;
      System.arraycopy(slopes, 0, yDot, 0, slopes.length);
    } else {
      equations.evaluate(at, y, yDot);
    }
  }
}
