package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.HIGH;
import static org.qssc.internal.code.State.LOW;
import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.Q1;
import static org.qssc.internal.code.State.Q2;
import static org.qssc.internal.code.State.X0;
import static org.qssc.internal.code.State.X1;
import static org.qssc.internal.code.State.X2;

import org.qssc.internal.engine.Fixed;
import org.qssc.internal.roots.Roots;

/**
 * What sets one QSS method apart from another: how a step chooses q, and the band that x may then
 * use.
 */
abstract class Quantizer {
  static final int ALONE = -1;

  /**
   * The quantizer for steps at events, where each state must find its own equilibrium for
   * conditions to read.
   */
  Quantizer atEvents() {
    return this;
  }

  /**
   * What an implicit method found at its last step: −∂f/∂x, and whether x was within a few quanta
   * of its equilibrium.
   */
  double damping;

  boolean nearEquilibrium;

  /**
   * Sets q, LOW and HIGH of a state whose polynomials are expanded around {@code time}. Returns a
   * second state that it requantized too, or {@link #ALONE}.
   */
  abstract int requantize(double[] s, int id, double time, double quantum);

  /**
   * May reshape x after its derivative was evaluated. Returns the longest time for which that shape
   * holds.
   */
  double reshape(double[] s, int id, double time) {
    return Roots.NEVER;
  }

  /** Lets q start out along x. */
  static void follow(double[] s, int at, double quantum) {
    s[at + Q0] = s[at + X0];
    if (Fixed.ORDER > 1) {
      s[at + Q1] = s[at + X1];
    }
    if (Fixed.ORDER > 2) {
      s[at + Q2] = s[at + X2];
    }
    s[at + LOW] = -quantum;
    s[at + HIGH] = quantum;
  }
}
