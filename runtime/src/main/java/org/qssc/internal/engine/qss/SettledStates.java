package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.Q1;
import static org.qssc.internal.code.State.Q2;
import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.T;
import static org.qssc.internal.code.State.X0;

import java.util.Arrays;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.StateInputs;
import org.qssc.internal.engine.trace.Settling;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Space;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.IntList;

/**
 * Under an implicit method, a stiff state near its equilibrium may rest a quantum away from it, and
 * an output such as a current multiplies that. This puts such states at their equilibrium for as
 * long as a row is read, beside the q of the states that it was found from.
 */
final class SettledStates implements Settling {
  /** Any farther, the state is still on its way. */
  private static final double NEAR_QUANTA = 4;

  /** The coefficients of x that a state has. */
  private static final int TERMS = 4;

  private final Frame frame;
  private final double[] s;
  private final int[] family;
  private final Quanta quanta;
  private final StateInputs inputs;
  private final double longestLag;
  private final IntList moved = new IntList();

  /** For each moved state, the terms of x before. */
  private double[] before = new double[0];

  /** The states that were last found settled, and their equilibria, each a polynomial like q. */
  private final IntList found = new IntList();

  private double[] equilibria = new double[0];

  /** When the last of those relaxed. */
  private double foundSince;

  private final double[] disturbedAt;
  private double began;

  /** One over each damping. In a linear model that changes only at events; NaN where not known. */
  private final double[] lags;

  /** In a linear model, none of the states in {@link #asked} relaxes before this time. */
  private double noneUntil;

  /** A caller that keeps asking with the same array gains by that. */
  private int[] asked = new int[0];

  /** By state, those that it reads, once it has settled. */
  private final int[][] read;

  SettledStates(Instance instance, Plan plan, Quanta quanta) {
    this.quanta = quanta;
    frame = instance.frame();
    s = frame.states;
    family = instance.structure().members().of(Space.STATE);
    disturbedAt = new double[Fixed.WATCHERS || Fixed.NOISE ? family.length : 0];
    lags = new double[Fixed.NONLINEAR ? 0 : family.length];
    read = new int[family.length][];
    inputs = new StateInputs(instance);
    longestLag = plan.span() / StiffViews.STIFF;
  }

  void reset(double time) {
    began = time;
    noneUntil = Double.NEGATIVE_INFINITY;
    Arrays.fill(disturbedAt, time);
    Arrays.fill(lags, Double.NaN);
  }

  /** An event has changed a state or its equation. */
  void disturb(int id, double time) {
    if (QssSolver.EVENTS) {
      disturbedAt[id] = time;
    }
    if (!Fixed.NONLINEAR) {
      lags[id] = Double.NaN;
      noneUntil = Double.NEGATIVE_INFINITY;
    }
  }

  /** Finds the settled ones among some states, and returns whether there are any. */
  boolean any(int[] states, double time) {
    return (Fixed.NONLINEAR || states != asked || time > noneUntil) && find(states, time);
  }

  private boolean find(int[] states, double time) {
    if (states != asked) {
      asked = states;
      equilibria =
          equilibria.length < TERMS * states.length
              ? new double[TERMS * states.length]
              : equilibria;
    }
    found.clear();
    foundSince = Double.NEGATIVE_INFINITY;
    noneUntil = Roots.NEVER;
    for (int id : states) {
      double lag = lag(id, time);
      double relaxed = relaxedAt(id, lag);
      noneUntil = relaxed < noneUntil ? relaxed : noneUntil;
      if (time > relaxed && findEquilibrium(id, time, lag)) {
        foundSince = relaxed > foundSince ? relaxed : foundSince;
        found.add(id);
      }
    }
    return !found.isEmpty();
  }

  @Override
  public boolean show(int[] states, double time) {
    if (!any(states, time)) {
      return false;
    }
    for (int k = 0; k < found.size(); k++) {
      for (int input : inputsOf(found.get(k))) {
        move(input, s, input * STRIDE + Q0);
      }
    }
    for (int k = 0; k < found.size(); k++) {
      move(found.get(k), equilibria, TERMS * k);
    }
    return true;
  }

  @Override
  public double shownSince() {
    // At first order a derivative has no slope, by which time could move the equilibrium.
    return Fixed.NONLINEAR || (Fixed.ORDER < 2 && Fixed.READS_TIME) ? Double.NaN : foundSince;
  }

  private int[] inputsOf(int id) {
    if (read[id] == null) {
      read[id] =
          Arrays.stream(inputs.of(Space.STATE, id).toArray())
              .filter(input -> input != id)
              .distinct()
              .toArray();
    }
    return read[id];
  }

  private double lag(int id, double time) {
    if (!Fixed.NONLINEAR && !Double.isNaN(lags[id])) {
      return lags[id];
    }
    frame.seed = id;
    Fixed.invalidate(frame);
    double damping = family[id] < 0 ? 0 : -Fixed.DIAGONAL.run(frame, family[id], id, time);
    double lag = damping > 0 ? 1 / damping : Roots.NEVER;
    if (!Fixed.NONLINEAR) {
      lags[id] = lag;
    }
    return lag;
  }

  /** When a stiff state has had time to reach its equilibrium. */
  private double relaxedAt(int id, double lag) {
    double disturbed = disturbedAt.length == 0 ? began : disturbedAt[id];
    return lag < longestLag ? disturbed + StiffViews.RELAXATION * lag : Roots.NEVER;
  }

  /** Notes where the state's slope would be that of q, and returns whether it is near there. */
  private boolean findEquilibrium(int id, double time, double lag) {
    Fixed.invalidate(frame);
    int at = id * STRIDE;
    double e = time - s[at + T];
    double drift = s[at + Q1] + 2 * e * s[at + Q2];
    double value =
        State.quantized(s, at, time)
            + (Fixed.DERIVATIVE.run(frame, family[id], id, time) - drift) * lag;
    double slope =
        Fixed.NONLINEAR || Fixed.ORDER < 2 ? 0 : drift + (frame.c1 - 2 * s[at + Q2]) * lag;
    double bend = Fixed.NONLINEAR || Fixed.ORDER < 3 ? 0 : s[at + Q2] + frame.c2 * lag;
    int place = TERMS * found.size();
    equilibria[place] = value - e * (slope - e * bend);
    equilibria[place + 1] = slope - 2 * e * bend;
    equilibria[place + 2] = bend;
    double x = State.value(s, at, time);
    return Math.abs(value - x) <= NEAR_QUANTA * quanta.of(id, x);
  }

  /** Gives a state's x the terms that begin at a place in an array. */
  private void move(int id, double[] terms, int first) {
    int place = TERMS * moved.size();
    before = place == before.length ? Arrays.copyOf(before, 2 * before.length + TERMS) : before;
    moved.add(id);
    for (int k = 0; k < TERMS; k++) {
      before[place + k] = s[id * STRIDE + X0 + k];
      s[id * STRIDE + X0 + k] = terms[first + k];
    }
  }

  @Override
  public void restore() {
    while (!moved.isEmpty()) {
      int id = moved.pop();
      for (int k = 0; k < TERMS; k++) {
        s[id * STRIDE + X0 + k] = before[TERMS * moved.size() + k];
      }
    }
    Fixed.invalidate(frame);
  }
}
