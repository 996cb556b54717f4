package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.HIGH;
import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.X0;
import static org.qssc.internal.code.State.X1;
import static org.qssc.internal.code.State.X2;

import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.roots.Roots;

/**
 * QRK2 (Mahawattege and Nutaro, A Quantized State Integrator with Second Order Errors over
 * Monotonic Segments). With k1 the slope at x and k2 the slope at the next quantum level, x gets
 * there after 2·distance/|k1 + k2|, along the parabola that has those two slopes.
 */
final class RungeKuttaQuantizer extends Quantizer {
  private final Frame frame;

  private final int[] family;

  RungeKuttaQuantizer(Frame frame, int[] family) {
    this.frame = frame;

    this.family = family;
  }

  @Override
  int requantize(double[] s, int id, double time, double quantum) {
    int at = id * STRIDE;
    follow(s, at, quantum);
    s[at + X2] = 0;
    return ALONE;
  }

  @Override
  double reshape(double[] s, int id, double time) {
    int at = id * STRIDE;
    double x = s[at + X0];
    double k1 = x == s[at + Q0] ? s[at + X1] : slopeAt(s, id, x, time, s[at + X1]);
    double level = s[at + Q0] + Math.copySign(s[at + HIGH], k1);
    double k2 = slopeAt(s, id, level, time, k1);
    double distance = Math.abs(level - x);
    if (k1 * k2 < 0) {
      // The slope vanishes on the way: brake to a stop where the line through k1 and k2 is 0.
      distance *= k1 / (k1 - k2);
      k2 = 0;
      k1 = distance < 1e-9 * s[at + HIGH] + 4 * Math.ulp(x) ? 0 : k1;
    }
    double h = k1 == 0 ? Roots.NEVER : 2 * distance / Math.abs(k1 + k2);
    s[at + X1] = k1;
    s[at + X2] = h > 0 ? (k2 - k1) / (2 * h) : 0;
    return h;
  }

  private double slopeAt(double[] s, int id, double value, double time, double otherwise) {
    double q = s[id * STRIDE + Q0];
    s[id * STRIDE + Q0] = value;
    Fixed.invalidate(frame);
    double slope = Fixed.DERIVATIVE.run(frame, family[id], id, time);
    s[id * STRIDE + Q0] = q;
    Fixed.invalidate(frame);
    return Double.isFinite(slope) ? slope : otherwise;
  }
}
