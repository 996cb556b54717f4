package org.qssc.tests.papers;

import java.util.Arrays;
import org.qssc.Method;
import org.qssc.Simulation;
import org.qssc.tests.ModelText;

/**
 * Theorem 3.2 of Pizzi et al. for dx = θ·(1 − x)·dt + σ·dW, where its constants are c1 = σ·√θ/2, c2
 * = √(2θ) and c3 = 1. The chain of Eq. (14) has a repeated eigenvalue, so its constants are not
 * defined uniquely.
 */
public final class SdeBound {
  private static final double THETA = 1;
  private static final double SIGMA = 0.1;
  private static final Simulation PROCESS =
      ModelText.simulation(
              "Real x; equation der(x) = " + THETA + "*(1 - x) + " + SIGMA + "*whiteNoise(1);")
          .seed(1)
          .stop(4);

  private SdeBound() {}

  /** The greatest mean error at any sample instant, as a share of the bound. */
  public static double share(Method method, double step, double quantum, int paths) {
    Simulation shared = PROCESS.interval(step).noiseBase(step / 100);
    double[] errors = new double[(int) Math.round(4 / step) + 1];
    for (int path = 1; path <= paths; path++) {
      double[] exact = shared.path(path).method(Method.EM).noiseStep(step / 100).run().values("x");
      double[] values =
          shared.path(path).method(method).noiseStep(step).tolerances(0, quantum).run().values("x");
      Arrays.setAll(errors, k -> errors[k] + Math.abs(values[k] - exact[k]) / paths);
    }
    double bound =
        SIGMA * Math.sqrt(THETA) / 2 * (1 + Math.sqrt(2 * THETA * step)) * step + quantum;
    return Arrays.stream(errors).max().orElseThrow() / bound;
  }
}
