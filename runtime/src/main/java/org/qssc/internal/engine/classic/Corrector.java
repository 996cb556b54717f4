package org.qssc.internal.engine.classic;

import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;

/**
 * Solves a BDF step's equations by Newton's method. The Jacobian, its factors and the rate of
 * convergence are all kept for as long as they serve, much as in CVODE (Hindmarsh et al., 2005).
 */
final class Corrector {
  private static final int TURNS = 4;

  /** The share of the allowed error that the iteration may leave. */
  private static final double TOLERANCE = 0.05;

  private static final double DIVERGING = 0.9;

  /** One good turn lowers the remembered rate by no more than this factor. */
  private static final double RATE_MEMORY = 0.3;

  /** Factors serve for a step that differs by this share from theirs. */
  private static final double MISMATCH = 0.3;

  /**
   * A nonlinear model's Jacobian is renewed with its factors from this age in steps, and by the
   * second.
   */
  private static final int RIPE = 10;

  private static final int OLD = 40;

  /** Steps for which a measured rate is believed. */
  private static final int RATE_LIFE = 10;

  final Jacobian jacobian;
  private final Equations equations;
  private final ErrorScale scale;
  private final NewtonMatrix matrix;
  private final double[] move;
  private double factorized;
  private long factorizedVersion;
  private double rate;
  private int rateAge;

  Corrector(Instance instance, Equations equations, ErrorScale scale) {
    this.equations = equations;
    this.scale = scale;
    jacobian = new Jacobian(instance, equations);
    matrix = new NewtonMatrix(jacobian, instance.structure().derivativeReaders(), equations, scale);
    move = new double[equations.size];
  }

  void reset() {
    jacobian.outdateAll();
    matrix.reset();
    factorized = Double.NaN;
  }

  /** After a failure: returns whether a newer Jacobian is worth another try. */
  boolean renew() {
    factorized = Double.NaN;
    if (!Fixed.NONLINEAR) {
      return false;
    }
    boolean worthwhile = jacobian.age > 1;
    jacobian.outdateAll();
    return worthwhile;
  }

  /** Solves correction + history = γ·f(trial + correction), for a correction that starts at 0. */
  boolean correct(double end, double gamma, double[] trial, double[] history, double[] correction) {
    if (!prepare(end, gamma, trial)) {
      return false;
    }
    // Halfway between what the stiff and the other components need of factors for another step.
    double damping = 2 / (1 + gamma / factorized);
    boolean exact = !Fixed.NONLINEAR && matrix.isExact();
    double before = 0;
    for (int turn = 0; turn < TURNS; turn++) {
      int undefined = equations.evaluateWithCare(end, trial, move);
      if (undefined >= 0) {
        scale.worst = undefined;
        return false;
      }
      for (int id = 0; id < Fixed.length(move); id++) {
        move[id] = damping * (gamma * move[id] - history[id] - correction[id]);
      }
      if (!matrix.solve(move)) {
        return false;
      }
      double size = scale.norm(move);
      Vectors.combine(correction, correction, 1, move);
      if (turn > 0) {
        rate = Math.max(RATE_MEMORY * rate, size / before);
        rateAge = 0;
      }
      double expected = Math.max(exact && turn == 0 ? 0 : rate, Math.abs(1 - damping));
      if (size * Math.min(1, 2 * expected) <= TOLERANCE) {
        return true;
      }
      if (!(size < (turn == 0 ? Double.POSITIVE_INFINITY : DIVERGING * before))) {
        return false;
      }
      Vectors.combine(trial, trial, 1, move);
      before = size;
    }
    return false;
  }

  private boolean prepare(double end, double gamma, double[] trial) {
    boolean fits = Math.abs(gamma / factorized - 1) <= (matrix.isCheap() ? 0 : MISMATCH);
    if (Fixed.NONLINEAR && jacobian.age >= (fits ? OLD : RIPE)) {
      jacobian.outdateAll();
    }
    jacobian.update(end, trial);
    jacobian.age++;
    if (++rateAge > RATE_LIFE
        || !(gamma <= (1 + MISMATCH) * factorized)
        || jacobian.version != factorizedVersion) {
      rate = 1;
    }
    if (!fits || jacobian.version != factorizedVersion) {
      factorized = matrix.factorize(gamma) ? gamma : Double.NaN;
      factorizedVersion = jacobian.version;
    }
    return !Double.isNaN(factorized);
  }
}
