package org.qssc.internal.engine.chance;

import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.Q1;
import static org.qssc.internal.code.State.STRIDE;

import java.util.Arrays;
import org.qssc.SettingException;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.Space;
import org.qssc.internal.random.Gaussian;
import org.qssc.internal.random.Keys;
import org.qssc.internal.util.Rows;

/**
 * Milstein's term for commutative noise. With G(w) = Σ g_k·w_k and ξ = ΔW/h, a step gains
 * h·(h·DG(ξ)·G(ξ) − Σ Dg_k·g_k)/2. Each product is a directional derivative, taken at q0 along q1.
 */
final class Milstein {
  /**
   * Commutativity is tested at the first samples, where states may still be 0, and then at one in
   * so many.
   */
  private static final int FIRST_TESTS = 4;

  private static final int TEST_EVERY = 16;

  /** The two ways may differ by this share, and by the rounding of the term itself. */
  private static final double AGREEMENT = 1e-6;

  private static final double ROUNDING = 1e-14;

  private final Instance instance;
  private final Frame frame;
  private final double[] s;
  private final Routine term;
  private final Routine slope;
  private final int[] family;
  private final int[] states;
  private final int[] indices;
  private final Rows driven;
  private final double step;
  private final double[] correction;
  private final double[] sampled;
  private final double[] oneWay;

  Milstein(Instance instance, double step) {
    this.instance = instance;
    this.step = step;
    frame = instance.frame();
    s = frame.states;
    term = instance.program().routine(Purpose.NOISE);
    slope = instance.program().routine(Purpose.NOISE_SLOPE);
    family = instance.structure().members().of(Space.STATE);
    states = instance.structure().noisyStates();
    indices = instance.structure().noiseIndices();
    driven = instance.structure().drivenStates();
    correction = new double[family.length];
    oneWay = new double[family.length];
    sampled = new double[frame.noise.length];
  }

  double correction(int id) {
    return correction[id];
  }

  void prepare(double time, long sample) {
    for (int id = 0; id < family.length; id++) {
      s[id * STRIDE + Q0] = frame.stateValues.value(id, time);
    }
    System.arraycopy(frame.noise, 0, sampled, 0, sampled.length);
    pointAlongNoise(time);
    for (int id : states) {
      correction[id] = step * slope(id, time) / 2;
    }
    if (indices.length > 1 && (sample < FIRST_TESTS || sample % TEST_EVERY == 0)) {
      requireCommutative(time);
    }
    for (int id : states) {
      s[id * STRIDE + Q1] = 0;
    }
    Arrays.fill(frame.noise, 0);
    for (int index : indices) {
      subtractOwnSlope(index, time);
    }
    System.arraycopy(sampled, 0, frame.noise, 0, sampled.length);
  }

  private void pointAlongNoise(double time) {
    for (int id : states) {
      s[id * STRIDE + Q1] = term.run(frame, family[id], id, time);
    }
    frame.algebraics.invalidate();
  }

  // At the edge of a domain, as for sqrt(x) at 0, the slope has no value and the term is left out.
  private double slope(int id, double time) {
    double value = slope.run(frame, family[id], id, time);
    return Double.isFinite(value) ? value : 0;
  }

  private void subtractOwnSlope(int index, double time) {
    frame.noise[index] = 1;
    int first = driven.first(index);
    int end = driven.end(index);
    for (int k = first; k < end; k++) {
      int id = driven.entry(index, k);
      s[id * STRIDE + Q1] = term.run(frame, family[id], id, time);
    }
    frame.algebraics.invalidate();
    for (int k = first; k < end; k++) {
      int id = driven.entry(index, k);
      // An equation that names a noise twice is listed twice.
      if (k == first || id != driven.entry(index, k - 1)) {
        correction[id] -= slope(id, time) / 2;
      }
    }
    for (int k = first; k < end; k++) {
      s[driven.entry(index, k) * STRIDE + Q1] = 0;
    }
    frame.noise[index] = 0;
  }

  /** Noise commutes if DG(v)·G(ξ) = DG(ξ)·G(v) for any weights v. */
  private void requireCommutative(double time) {
    for (int index : indices) {
      frame.noise[index] = Gaussian.of(Keys.bits(0, index));
    }
    for (int id : states) {
      oneWay[id] = slope(id, time);
    }
    pointAlongNoise(time);
    System.arraycopy(sampled, 0, frame.noise, 0, sampled.length);
    for (int id : states) {
      double otherWay = slope(id, time);
      if (Math.abs(oneWay[id] - otherWay)
          > AGREEMENT * (Math.abs(oneWay[id]) + Math.abs(otherWay))
              + ROUNDING * Math.abs(correction[id]) / step) {
        Fault fault =
            instance.stateFault(
                id,
                "Milstein needs diagonal or commutative noise, and the noise of der({}) is neither. Use EM or a QSS method");
        throw new SettingException(
            instance.program().info().sources().place(fault.site()) + ": " + fault.getMessage());
      }
    }
  }
}
