package org.qssc.internal.run;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.code.State;
import org.qssc.internal.instance.Inputs;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Work;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.IntList;

/**
 * Any method may step across a pole of a derivative, since both sides look smooth. But a divisor
 * then changes its sign for good, so a look now and then finds it, whatever the method. Where the
 * dividend vanishes too, as in sin(x)/x, the derivative stays bounded and the run goes on.
 */
public final class PoleCheck {
  /** Looks take about one part in so many of the run's work. */
  private static final double SPACING = 40;

  /** Each halves the way to the divisor's zero. */
  private static final int HALVINGS = 24;

  /**
   * After the first third of them, a pole's values grow by thousands, and a bounded function's not
   * at all.
   */
  private static final double GROWTH = 100;

  /** A derivative, or an algebraic element that one reads. */
  private record Equation(Space space, int family, int id) {}

  private final Instance instance;
  private final Frame frame;
  private final Routine divisors;
  private final Equation[] dividing;
  private final double[] signatures;
  private final double spacing;
  private final double[] between;
  private double[] before;
  private double[] now;
  private double beforeTime;
  private double nowTime;
  private long resets;

  private PoleCheck(Instance instance, Equation[] dividing) {
    this.instance = instance;
    this.dividing = dividing;
    frame = instance.frame();
    divisors = instance.program().routine(Purpose.DIVISORS);
    signatures = new double[dividing.length];
    before = new double[instance.structure().states()];
    now = before.clone();
    between = before.clone();
    Work cost = Work.of(instance.structure());
    spacing = SPACING * (cost.passes(8) + 2 * dividing.length * cost.equation() + Work.EVENT);
  }

  /** Null if no derivative divides by anything that varies. */
  public static @Nullable PoleCheck of(Instance instance) {
    List<Equation> dividing = new ArrayList<>();
    for (int id = 0; id < instance.structure().states(); id++) {
      if (has(instance, Space.STATE, id, FamilyInfo.DIVIDES)) {
        dividing.add(equation(instance, Space.STATE, id));
      }
    }
    BitSet read =
        anyAlgebraicDivides(instance)
            ? new Sight(instance).ofAllDerivatives().algebraics
            : new BitSet();
    for (int id = read.nextSetBit(0); id >= 0; id = read.nextSetBit(id + 1)) {
      if (has(instance, Space.ALGEBRAIC, id, FamilyInfo.DIVIDES)) {
        dividing.add(equation(instance, Space.ALGEBRAIC, id));
      }
    }
    return dividing.isEmpty() ? null : new PoleCheck(instance, dividing.toArray(new Equation[0]));
  }

  private static boolean anyAlgebraicDivides(Instance instance) {
    for (FamilyInfo family : instance.program().info().families()) {
      if (family.kind() == FamilyKind.ALGEBRAIC && family.has(FamilyInfo.DIVIDES)) {
        return true;
      }
    }
    return false;
  }

  private static boolean has(Instance instance, Space space, int id, int flag) {
    return instance.structure().members().of(space)[id] >= 0
        && instance.family(space, id).has(flag);
  }

  private static Equation equation(Instance instance, Space space, int id) {
    return new Equation(space, instance.structure().members().of(space)[id], id);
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
    nowTime = time;
    for (int id = 0; id < now.length; id++) {
      // Under QSS it is q that the derivatives read.
      now[id] =
          frame.stateValues == frame.polynomials
              ? State.quantized(frame.states, id * State.STRIDE, time)
              : frame.stateValues.value(id, time);
    }
    boolean continuous = time > beforeTime && frame.changes.resets() == resets;
    show(now);
    for (int k = 0; k < dividing.length; k++) {
      double signature = signature(dividing[k], time);
      if (continuous && signature != signatures[k] && !Double.isNaN(signature + signatures[k])) {
        refusePole(dividing[k], signatures[k]);
        show(now);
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

  /** For paths that are not the frame's own: whether the way between two points passes a pole. */
  public boolean isBetween(double[] first, double firstTime, double[] last, double lastTime) {
    before = first;
    beforeTime = firstTime;
    now = last;
    nowTime = lastTime;
    try {
      for (Equation divider : dividing) {
        show(before);
        double earlier = signature(divider, beforeTime);
        show(now);
        double later = signature(divider, nowTime);
        if (earlier != later && !Double.isNaN(earlier + later)) {
          refusePole(divider, earlier);
        }
      }
      return false;
    } catch (Fault pole) {
      return true;
    } finally {
      frame.algebraics.invalidate();
    }
  }

  private void show(double[] values) {
    frame.values = values;
    frame.algebraics.invalidate();
  }

  private double signature(Equation equation, double time) {
    return divisors.run(frame, equation.family, equation.id, time);
  }

  private double size(Equation equation, double[] values, double time) {
    show(values);
    signature(equation, time);
    return Math.abs(frame.c1);
  }

  private void refusePole(Equation divider, double firstSignature) {
    show(before);
    // If the first point's signs have changed too, a discrete value has changed the equation.
    if (signature(divider, beforeTime) != firstSignature
        || !escapes(divider, divider, firstSignature)) {
      return;
    }
    if (divider.space == Space.STATE) {
      throw pole(divider.id);
    }
    for (int state = 0; state < now.length; state++) {
      if (has(instance, Space.STATE, state, FamilyInfo.NONLINEAR)) {
        Equation derivative = equation(instance, Space.STATE, state);
        if (new Sight(instance).of(derivative).algebraics.get(divider.id)
            && escapes(derivative, divider, firstSignature)) {
          throw pole(state);
        }
      }
    }
  }

  private Fault pole(int state) {
    return instance.stateFault(
        state,
        "der({}) has passed through a pole since time "
            + Decimal.rounded(beforeTime, 6)
            + ": one of its divisors has changed sign, and the solution ends there. Check the equation, or stop earlier");
  }

  /**
   * Bisects the straight way between the two looks for the zero of a divisor, and tells whether an
   * equation's value grows without bound there.
   */
  private boolean escapes(Equation watched, Equation divider, double firstSignature) {
    IntList inputs = new Sight(instance).of(watched).states;
    double near = 0;
    double far = 1;
    // Each side is judged alone, since a branch may end here and leave the other side at 0.
    double[] latest = {size(watched, now, nowTime), size(watched, before, beforeTime)};
    double[] earlier = latest.clone();
    for (int halving = 0; halving < HALVINGS; halving++) {
      double middle = (near + far) / 2;
      double time = beforeTime + middle * (nowTime - beforeTime);
      for (int k = 0; k < inputs.size(); k++) {
        int id = inputs.get(k);
        between[id] = before[id] + middle * (now[id] - before[id]);
      }
      double size = size(watched, between, time);
      boolean same = signature(divider, time) == firstSignature;
      near = same ? middle : near;
      far = same ? far : middle;
      int side = same ? 1 : 0;
      latest[side] = Double.isFinite(size) ? size : latest[side];
      earlier[side] =
          halving < HALVINGS / 3 ? Math.max(earlier[side], latest[side]) : earlier[side];
    }
    return latest[0] > GROWTH * earlier[0] || latest[1] > GROWTH * earlier[1];
  }

  /** The states and algebraic elements that equations read. */
  private static final class Sight extends Inputs {
    private final IntList states = new IntList();
    private final BitSet algebraics = new BitSet();

    Sight(Instance instance) {
      super(instance.program(), instance.frame(), instance.structure().members());
    }

    Sight of(Equation equation) {
      walk(equation.space, equation.id);
      return this;
    }

    Sight ofAllDerivatives() {
      walkDerivatives();
      return this;
    }

    @Override
    public void state(int id) {
      states.add(id);
    }

    @Override
    protected void through(int algebraic) {
      algebraics.set(algebraic);
    }
  }
}
