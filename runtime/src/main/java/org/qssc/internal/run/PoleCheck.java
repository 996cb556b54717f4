package org.qssc.internal.run;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.code.State;
import org.qssc.internal.instance.Inputs;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Work;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.IntList;

/**
 * Any method may step across a pole of a derivative, since both sides look smooth. But a divisor
 * then changes its sign for good, so a look now and then finds it, whatever the method. Where the
 * dividend vanishes too, as in sin(x)/x, the derivative stays bounded and the run goes on.
 */
final class PoleCheck {
  /** Looks take about one part in so many of the run's work. */
  private static final double SPACING = 40;

  /** Each halves the way to the divisor's zero. */
  private static final int HALVINGS = 24;

  /**
   * After the first third of them, a pole's values grow by thousands, and a bounded function's not
   * at all.
   */
  private static final double GROWTH = 100;

  private final Instance instance;
  private final Frame frame;
  private final Routine divisors;
  private final int[] family;
  private final int[] dividing;
  private final double[] signatures;
  private final double spacing;
  private double[] before;
  private double[] now;
  private double beforeTime;
  private long resets;

  private PoleCheck(Instance instance, int[] dividing) {
    this.instance = instance;
    this.dividing = dividing;
    frame = instance.frame();
    divisors = instance.program().routine(Purpose.DIVISORS);
    family = instance.structure().members().of(Space.STATE);
    signatures = new double[dividing.length];
    before = new double[family.length];
    now = new double[family.length];
    Work cost = Work.of(instance.structure());
    spacing = SPACING * (cost.passes(8) + 2 * dividing.length * cost.equation() + Work.EVENT);
  }

  /** Null if no derivative divides by anything that varies. */
  static @Nullable PoleCheck of(Instance instance) {
    IntList dividing = new IntList();
    int[] family = instance.structure().members().of(Space.STATE);
    List<FamilyInfo> families = instance.program().info().families();
    for (int id = 0; id < family.length; id++) {
      if (family[id] >= 0 && families.get(family[id]).has(FamilyInfo.DIVIDES)) {
        dividing.add(id);
      }
    }
    return dividing.isEmpty() ? null : new PoleCheck(instance, dividing.toArray());
  }

  /** The work between two looks. */
  double spacing() {
    return spacing;
  }

  void reset() {
    beforeTime = Double.NaN;
  }

  /** A reset may have put a state on the other side, so no way is followed across one. */
  void look(double time) {

    for (int id = 0; id < now.length; id++) {
      // Under QSS it is q that the derivatives read.
      now[id] =
          frame.stateValues == frame.polynomials
              ? State.quantized(frame.states, id * State.STRIDE, time)
              : frame.stateValues.value(id, time);
    }
    boolean continuous = time > beforeTime && frame.changes.resets() == resets;
    for (int k = 0; k < dividing.length; k++) {
      double signature = evaluate(dividing[k], now, time, k == 0);
      if (continuous && signature != signatures[k] && !Double.isNaN(signature + signatures[k])) {
        refusePole(dividing[k], signatures[k], time);
      }
      signatures[k] = signature;
    }
    double[] spare = before;
    before = now;
    now = spare;
    beforeTime = time;
    resets = frame.changes.resets();

    frame.algebraics.invalidate();
  }

  private double evaluate(int id, double[] values, double time, boolean fresh) {
    if (fresh) {
      frame.values = values;
      frame.algebraics.invalidate();
    }
    return divisors.run(frame, family[id], id, time);
  }

  private double size(int id, double[] values, double time) {
    evaluate(id, values, time, true);
    return Math.abs(frame.c1);
  }

  /** Bisects the straight way between the two looks. */
  private void refusePole(int id, double firstSignature, double time) {
    // If the first point's signs have changed too, a discrete value has changed the equation.
    boolean sameEquation = evaluate(id, before, beforeTime, true) == firstSignature;
    frame.values = now;
    frame.algebraics.invalidate();
    if (!sameEquation) {
      return;
    }
    IntList inputs = new IntList();
    new Inputs(instance.program(), frame, instance.structure().members()) {
      @Override
      public void state(int state) {
        inputs.add(state);
      }
    }.walk(Space.STATE, id);
    double[] ends = new double[inputs.size()];
    Arrays.setAll(ends, k -> now[inputs.get(k)]);
    double near = 0;
    double far = 1;
    // Each side is judged alone, since a branch may end here and leave the other side at 0.
    double[] latest = {size(id, now, time), size(id, before, beforeTime)};
    double[] earlier = latest.clone();
    for (int halving = 0; halving < HALVINGS; halving++) {
      double middle = (near + far) / 2;
      for (int k = 0; k < ends.length; k++) {
        now[inputs.get(k)] = before[inputs.get(k)] + middle * (ends[k] - before[inputs.get(k)]);
      }
      boolean same =
          evaluate(id, now, beforeTime + middle * (time - beforeTime), true) == firstSignature;
      near = same ? middle : near;
      far = same ? far : middle;
      int side = same ? 1 : 0;
      latest[side] = Double.isFinite(frame.c1) ? Math.abs(frame.c1) : latest[side];
      earlier[side] =
          halving < HALVINGS / 3 ? Math.max(earlier[side], latest[side]) : earlier[side];
    }
    if (latest[0] > GROWTH * earlier[0] || latest[1] > GROWTH * earlier[1]) {
      throw instance.stateFault(
          id,
          "der({}) has passed through a pole since time "
              + Decimal.rounded(beforeTime, 6)
              + ": one of its divisors has changed sign, and the solution ends there. Check the equation, or stop earlier");
    }
    for (int k = 0; k < ends.length; k++) {
      now[inputs.get(k)] = ends[k];
    }
    frame.algebraics.invalidate();
  }
}
