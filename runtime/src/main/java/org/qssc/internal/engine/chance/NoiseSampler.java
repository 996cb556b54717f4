package org.qssc.internal.engine.chance;

import org.jspecify.annotations.Nullable;
import org.qssc.Method;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Space;
import org.qssc.internal.random.Keys;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Wiener;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.IntList;

/**
 * Samples the Wiener processes every noise step h. Each noisy derivative then holds g(x)·ΔW/h until
 * the next sample, which is Eq. (6) of Pizzi et al., Quantized State System Methods for Stochastic
 * Differential Equations.
 */
public final class NoiseSampler {
  private final Instance instance;
  private final Frame frame;
  private final Plan plan;
  private final Routine term;
  private final int[] family;
  private final int[] states;
  private final IntList driven = new IntList();
  private final int[] indices;
  private final long[] keys;
  private final long count;
  private final boolean countsAsSteps;
  private final long draws;
  private final double scale;
  private final @Nullable Milstein milstein;
  private long taken;
  private long skipped;
  private double next;
  private double sampledAt;

  public NoiseSampler(Instance instance, Plan plan) {
    this.instance = instance;
    this.plan = plan;
    frame = instance.frame();
    family = instance.structure().members().of(Space.STATE);
    states = instance.structure().noisyStates();

    for (int id : states) {
      driven.add(id);
    }
    indices = instance.structure().noiseIndices();
    term = instance.program().routine(states.length == 0 ? Purpose.READS : Purpose.NOISE);
    keys = new long[indices.length];
    // A bridge needs a sample at its far end too.
    count =
        states.length == 0
            ? 0
            : plan.cover(plan.noiseStep()) + (plan.conditions() == Plan.Conditions.BRIDGED ? 1 : 0);
    draws = plan.drawsPerSample();
    countsAsSteps = !plan.traits().isFixedStep();
    scale = Wiener.scale(plan);
    milstein =
        plan.method() == Method.MILSTEIN && states.length > 0
            ? new Milstein(instance, plan.noiseStep())
            : null;
  }

  public void reset(long pathKey) {
    for (int k = 0; k < keys.length; k++) {
      keys[k] = Keys.stream(pathKey, Keys.NOISE, indices[k]);
    }
    taken = 0;
    skipped = 0;
    sampledAt = Double.NaN;

    next = count == 0 ? Roots.NEVER : plan.start();
  }

  /** Goes on between two samples, with the terms that are being held. */
  public void skipTo(double time) {
    taken = (long) Math.floor((time - plan.start()) / plan.noiseStep()) + 1;
    skipped = taken;
    planNext();
  }

  private void planNext() {
    next =
        taken < count
            ? Math.min(plan.stop(), plan.start() + taken * plan.noiseStep())
            : Roots.NEVER;
  }

  public double next() {
    return next;
  }

  /** The samples that count as steps: a fixed-step method counts its own. */
  public long samples() {
    return countsAsSteps ? taken - skipped : 0;
  }

  /** The states whose derivatives a sample changes. */
  public IntList driven() {
    return driven;
  }

  public void sample(double time) {
    for (int k = 0; k < keys.length; k++) {
      frame.noise[indices[k]] = scale * Wiener.sum(keys[k], taken * draws, draws);
    }
    hold(time, taken++);
    sampledAt = time;
    planNext();
  }

  /**
   * Works the terms out anew if the last sample was taken at this instant. Returns whether it was.
   */
  public boolean holdAnew(double time) {
    boolean now = Math.abs(time - sampledAt) <= Plan.slack(time);
    if (now) {
      hold(time, taken - 1);
    }
    return now;
  }

  private void hold(double time, long sample) {
    Fixed.invalidate(frame);
    if (milstein != null) {
      milstein.prepare(time, sample);
    }
    int base = frame.ints[Frame.HELD_BASE];
    for (int id : states) {
      double held =
          term.run(frame, family[id], id, time) + (milstein == null ? 0 : milstein.correction(id));
      if (!Double.isFinite(held)) {
        throw instance.stateFault(
            id,
            "the noise term of der({}) is not finite, at the value "
                + Decimal.rounded(frame.stateValues.value(id, time), 6)
                + ". Noise may have taken a state outside the coefficient's domain; guard it, as in sqrt(max(0, x))");
      }
      frame.discretes[base + id] = held;
    }
  }
}
