package org.qssc.internal.study.converge;

/** Orders of convergence. */
public final class PowerLaw {
  private PowerLaw() {}

  /** The least-squares slope of log |y| against log x; NaN without two usable points. */
  public static double slope(double[] x, double[] y) {
    org.apache.commons.math3.stat.regression.SimpleRegression line =
        new org.apache.commons.math3.stat.regression.SimpleRegression();
    for (int k = 0; k < x.length; k++) {
      if (x[k] > 0 && y[k] != 0 && Double.isFinite(y[k])) {
        line.addData(Math.log(x[k]), Math.log(Math.abs(y[k])));
      }
    }
    return line.getSlope();
  }
}
