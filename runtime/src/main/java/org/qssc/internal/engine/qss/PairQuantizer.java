package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.Q1;
import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.X0;
import static org.qssc.internal.code.State.X1;
import static org.qssc.internal.code.State.X2;

import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.Tolerances;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.Rows;

/**
 * mLIQSS1 and mLIQSS2 (Di Pietro, Migoni and Kofman, Improving Linearly Implicit Quantized State
 * System Methods, 2019). When a LIQSS step of state i would make a neighbour j push it back, both
 * take one implicit step of the local model X' = A·Q + U0 + U1·τ. Only q changes, never x.
 */
final class PairQuantizer extends Quantizer {
  /** Each attempt shortens the step to this share or less, so that they span seven decades. */
  private static final double LEAST_SHRINKING = 0.25;

  private static final int ATTEMPTS = 12;

  /** An attempt aims just below the step that would fit. */
  private static final double AIM = 0.9;

  private final int order;
  private final ImplicitQuantizer single;
  private final Frame frame;
  private final Routine partial;
  private final int[] family;
  private final Rows readers;
  private final Tolerances tolerances;
  private final Plan plan;

  /** State i before its step, and a trial copy of j. */
  private final double[] before = new double[STRIDE];

  private final double[] trial = new double[STRIDE];
  private double aii;
  private double aij;
  private double aji;
  private double ajj;

  PairQuantizer(
      int order, ImplicitQuantizer single, Instance instance, Tolerances tolerances, Plan plan) {
    this.order = order;
    this.single = single;
    this.frame = instance.frame();
    this.partial = instance.program().routine(Purpose.PARTIAL);
    this.family = instance.structure().members().of(Space.STATE);
    this.readers = instance.structure().derivativeReaders();
    this.tolerances = tolerances;
    this.plan = plan;
  }

  @Override
  int requantize(double[] s, int i, double time, double quantum) {
    int at = i * STRIDE;
    System.arraycopy(s, at, before, 0, STRIDE);
    aii = partial(i, i, time);
    single.choose(s, at, aii, quantum);
    damping = single.damping;
    nearEquilibrium = single.nearEquilibrium;
    double jump0 = s[at + Q0] - before[Q0];
    double jump1 = s[at + Q1] - before[Q1];
    int j = mostDisturbed(s, i, time, jump0, jump1);
    if (j == ALONE) {
      return ALONE;
    }
    int other = j * STRIDE;
    double otherQuantum = tolerances.quantum(j, s[other + X0]);
    ajj = partial(j, j, time);
    System.arraycopy(s, other, trial, 0, STRIDE);
    trial[X1] += aji * jump0;
    trial[X2] += aji * jump1 / 2;
    single.choose(trial, 0, ajj, otherQuantum);
    boolean pushedBack =
        large(before[X1], aii * jump0 + aij * (trial[Q0] - s[other + Q0]))
            || large(2 * before[X2], aii * jump1 + aij * (trial[Q1] - s[other + Q1]));
    boolean stable = aii + ajj <= 0 && aii * ajj - aij * aji >= -1e-12 * Math.abs(aii * ajj);
    return pushedBack
            && stable
            && stepTogether(s, at, other, quantum, otherQuantum, plan.horizon(time) - time)
        ? j
        : ALONE;
  }

  @Override
  Quantizer atEvents() {
    return single;
  }

  private int mostDisturbed(double[] s, int i, double time, double jump0, double jump1) {
    int chosen = ALONE;
    double most = 0;
    for (int k = readers.first(i), end = readers.end(i); k < end; k++) {
      int j = readers.entry(i, k);
      double forth = j == i ? 0 : partial(j, i, time);
      State.expand(s, j * STRIDE, time);
      if (Math.abs(forth) > most
          && (large(s[j * STRIDE + X1], forth * jump0)
              || large(2 * s[j * STRIDE + X2], forth * jump1))) {
        double back = partial(i, j, time);
        if (back != 0) {
          chosen = j;
          most = Math.abs(forth);
          aji = forth;
          aij = back;
        }
      }
    }
    return chosen;
  }

  private static boolean large(double value, double change) {
    return Math.abs(change) > Math.abs(value + change / 2);
  }

  private double partial(int of, int by, double time) {
    frame.seed = by;
    Fixed.invalidate(frame);
    return partial.run(frame, family[of], of, time);
  }

  /** Seeks the longest h for which Q meets X after h while P = X − Q starts inside both quanta. */
  private boolean stepTogether(
      double[] s, int at, int other, double quantum, double otherQuantum, double remaining) {
    double oldPi = before[X0] - before[Q0];
    double oldPj = s[other + X0] - s[other + Q0];
    // The slopes and, at order 2, the second derivatives that X would have if Q followed it.
    double slopeI = before[X1] + aii * oldPi + aij * oldPj;
    double slopeJ = s[other + X1] + aji * oldPi + ajj * oldPj;
    double ri =
        order == 1
            ? slopeI
            : 2 * before[X2] + aii * (slopeI - before[Q1]) + aij * (slopeJ - s[other + Q1]);
    double rj =
        order == 1
            ? slopeJ
            : 2 * s[other + X2] + aji * (slopeI - before[Q1]) + ajj * (slopeJ - s[other + Q1]);
    double h = remaining;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      double z = 1 / h;
      // A − z·I at order 1, A² − 2z·A + 2z²·I at order 2.
      double mii = order == 1 ? aii - z : aii * aii + aij * aji + 2 * z * (z - aii);
      double mjj = order == 1 ? ajj - z : ajj * ajj + aij * aji + 2 * z * (z - ajj);
      double cross = order == 1 ? 1 : aii + ajj - 2 * z;
      double determinant = mii * mjj - cross * cross * aij * aji;
      double pi = (mjj * ri - cross * aij * rj) / determinant;
      double pj = (mii * rj - cross * aji * ri) / determinant;
      double excess = Math.max(Math.abs(pi) / quantum, Math.abs(pj) / otherQuantum);
      if (excess <= 1) {
        install(s, at, pi, slopeI - aii * pi - aij * pj + 2 * z * pi, quantum);
        install(s, other, pj, slopeJ - aji * pi - ajj * pj + 2 * z * pj, otherQuantum);
        return true;
      }
      // From above, since a stiff pair may also fit at a tiny h, which would gain nothing.
      h *= Math.min(LEAST_SHRINKING, AIM / root(excess));
    }
    return false;
  }

  private double root(double value) {
    return order == 1 ? value : Math.sqrt(value);
  }

  private void install(double[] s, int at, double p0, double slope, double quantum) {
    s[at + Q0] = s[at + X0] - p0;
    s[at + Q1] = order == 1 ? 0 : slope;
    single.bandFrom(s, at, p0, quantum);
  }
}
