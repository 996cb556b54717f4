package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.HIGH;
import static org.qssc.internal.code.State.LOW;
import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.Q1;
import static org.qssc.internal.code.State.Q2;
import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.X0;
import static org.qssc.internal.code.State.X1;
import static org.qssc.internal.code.State.X2;
import static org.qssc.internal.code.State.X3;

import org.qssc.internal.code.Frame;
import org.qssc.internal.code.StepTimes;
import org.qssc.internal.engine.Fixed;

/**
 * LIQSS, eLIQSS and CheQSS of orders 1 to 3 (Bergonzi, Fernández and Kofman, On General Linearly
 * Implicit Quantized State System Methods, 2025).
 *
 * <p>The state is taken to obey x' = a·q + u(τ), with a = min(0, ∂f/∂x) and b = −a. The residual r
 * is the n-th derivative that x would have if q followed it exactly. If p = x − q can stay constant
 * inside the quantum, q is that equilibrium. Otherwise p starts on the band's edge with the
 * family's shape, whose time scale 1/z solves bⁿ + c1·bⁿ⁻¹·z + … + cn·zⁿ = |r|/quantum.
 */
final class ImplicitQuantizer extends Quantizer {
  enum Shape {
    /** p = p0·(1 − z·τ)ⁿ until x meets q. */
    LIQSS,
    /** The same p, until it leaves the band. */
    EXTENDED,
    /** p is a Chebyshev polynomial that swings between the edges. */
    CHEBYSHEV
  }

  /** p starts on an edge, and may touch one on its way; neither is an exit. */
  private static final double EDGE = 1.001;

  /**
   * Room for x to turn back after a step. Without it, coupled states of order 1 can trade tiny
   * steps for ever; at higher orders it only adds noise.
   */
  private static final double WIDE = 2;

  /** A resting x may lie two quanta from q at order 1, and its neighbours add as much again. */
  private static final double NEAR_QUANTA = 4;

  /** A p within this share of the quantum has no side to start from. */
  private static final double CENTRED = 0.01;

  /** At order 2, x meets q in a double root, which rounding could miss; this near counts. */
  private static final double MEETING = 0.001;

  private final int order;
  private final Shape shape;
  private final Frame frame;

  private final int[] family;

  ImplicitQuantizer(int order, Shape shape, Frame frame, int[] family) {
    this.order = order;
    this.shape = shape;
    this.frame = frame;

    this.family = family;
  }

  @Override
  int requantize(double[] s, int id, double time, double quantum) {
    frame.seed = id;
    choose(s, id * STRIDE, Fixed.DIAGONAL.run(frame, family[id], id, time), quantum);
    return ALONE;
  }

  void choose(double[] s, int at, double jacobian, double quantum) {
    double a = jacobian < 0 && jacobian > Double.NEGATIVE_INFINITY ? jacobian : 0;
    damping = -a;
    if (order == 1) {
      first(s, at, a, quantum);
    } else if (order == 2) {
      second(s, at, a, quantum);
    } else {
      third(s, at, a, quantum);
    }
  }

  private void first(double[] s, int at, double a, double quantum) {
    double r = a * (s[at + X0] - s[at + Q0]) + s[at + X1];
    if (rests(r, -a * quantum)) {
      s[at + Q0] = a == 0 ? s[at + X0] : s[at + Q0] - s[at + X1] / a;
      restingBand(s, at, quantum);
    } else {
      double p0 = -Math.copySign(quantum, r);
      s[at + Q0] = s[at + X0] - p0;
      band(s, at, p0);
    }
  }

  private void second(double[] s, int at, double a, double quantum) {
    double x0 = s[at + X0];
    double x1 = s[at + X1];
    double oldQ0 = s[at + Q0];
    double r = a * (a * (x0 - oldQ0) + x1 - s[at + Q1]) + 2 * s[at + X2];
    if (rests(r, a * a * quantum)) {
      s[at + Q1] = a == 0 ? x1 : s[at + Q1] - 2 * s[at + X2] / a;
      s[at + Q0] = a == 0 ? x0 : oldQ0 + (s[at + Q1] - x1) / a;
      restingBand(s, at, quantum);
      return;
    }
    double ratio = Math.abs(r) * ((shape == Shape.CHEBYSHEV ? 1 : 2) / quantum);
    // −p'(0)/p0, which is 8z for CheQSS and else 2z.
    double rate =
        shape == Shape.CHEBYSHEV ? 2 * (Math.sqrt(ratio) + a) : Math.sqrt(ratio - a * a) + a;
    double p0 = Math.copySign(quantum, r);
    s[at + Q0] = x0 - p0;
    s[at + Q1] = x1 + a * (x0 - p0 - oldQ0) + rate * p0;
    band(s, at, p0);
  }

  private void third(double[] s, int at, double a, double quantum) {
    double x0 = s[at + X0];
    double x1 = s[at + X1];
    double x2 = s[at + X2];
    double oldQ0 = s[at + Q0];
    double oldQ1 = s[at + Q1];
    double r = a * (a * (a * (x0 - oldQ0) + x1 - oldQ1) + 2 * (x2 - s[at + Q2])) + 6 * s[at + X3];
    if (rests(r, -a * a * a * quantum)) {
      s[at + Q2] = a == 0 ? x2 : s[at + Q2] - 3 * s[at + X3] / a;
      s[at + Q1] = a == 0 ? x1 : oldQ1 + 2 * (s[at + Q2] - x2) / a;
      s[at + Q0] = a == 0 ? x0 : oldQ0 + (s[at + Q1] - x1) / a;
      restingBand(s, at, quantum);
      return;
    }
    boolean chebyshev = shape == Shape.CHEBYSHEV;
    double c1 = chebyshev ? 18 : 3;
    double c2 = chebyshev ? 96 : 6;
    double target = Math.abs(r) / quantum + a * a * a;
    double z = StepTimes.ofCubic(0, c1 * a * a, -c2 * a, chebyshev ? 192 : 6, -target, target);
    double p0 = -Math.copySign(quantum, r);
    s[at + Q0] = x0 - p0;
    s[at + Q1] = x1 + a * (x0 - p0 - oldQ0) + c1 * z * p0;
    s[at + Q2] = x2 + (a * (s[at + Q1] - oldQ1) - c2 * z * z * p0) / 2;
    band(s, at, p0);
  }

  private boolean rests(double residual, double limit) {
    nearEquilibrium = Math.abs(residual) <= NEAR_QUANTA * limit;
    return Math.abs(residual) <= limit;
  }

  /** The band after a pair step, which leaves p anywhere inside the quantum. */
  void bandFrom(double[] s, int at, double p0, double quantum) {
    if (Math.abs(p0) < CENTRED * quantum) {
      restingBand(s, at, quantum);
    } else {
      band(s, at, Math.copySign(quantum, p0));
    }
  }

  private void restingBand(double[] s, int at, double quantum) {
    double room = (order == 1 ? WIDE : EDGE) * quantum;
    s[at + LOW] = -room;
    s[at + HIGH] = room;
  }

  private void band(double[] s, int at, double p0) {
    double behind = (order == 1 ? WIDE : EDGE) * p0;

    double ahead = (shape != Shape.LIQSS ? -EDGE : order == 2 ? MEETING : 0) * p0;
    // The sign of p0 is too random for a branch.
    s[at + LOW] = Math.min(ahead, behind);
    s[at + HIGH] = Math.max(ahead, behind);
  }
}
