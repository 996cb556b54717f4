package org.qssc.internal.code;

/**
 * A nonlinear loop's last solution, for as long as events leave its equations alone. Solving them
 * again could change the last bits each time, and a clause that reads them would never come to
 * rest.
 */
final class LastSolution {
  private final LoopEquations loop;
  private final Loops loops;
  private final double[] values;
  private final double[] residuals;
  private double time = Double.NaN;

  LastSolution(LoopEquations loop, Loops loops) {
    this.loop = loop;
    this.loops = loops;
    values = new double[loop.shape.tears()];
    residuals = new double[values.length];
  }

  void forget() {
    time = Double.NaN;
  }

  /** The loop has just been solved. */
  void keep(double at) {
    time = at;
    for (int k = 0; k < values.length; k++) {
      values[k] = loop.get(k);
      residuals[k] = loop.lastResidual(k);
    }
  }

  /** Returns whether the solution, put back, leaves the very residuals that it left before. */
  boolean restore(double at) {
    if (at != time) {
      return false;
    }
    for (int k = 0; k < values.length; k++) {
      loop.set(k, values[k]);
    }
    boolean holds = loops.evaluate(loop);
    for (int k = 0; k < values.length; k++) {
      holds &= loop.lastResidual(k) == residuals[k] && !loop.wouldChange(k);
    }
    return holds;
  }
}
