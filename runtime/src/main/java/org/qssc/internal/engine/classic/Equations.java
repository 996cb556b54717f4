package org.qssc.internal.engine.classic;

import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.STRIDE;

import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.RunningSums;
import org.qssc.internal.engine.Tolerances;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.Decimal;

/** The model as y' = f(t, y), for classic methods: they put y where the generated code reads q. */
final class Equations {
  final int size;
  final Tolerances tolerances;

  /** Steps are kept short enough not to pass over what a forcing term does. */
  final double longestStep;

  private final Instance instance;
  private final Frame frame;
  private final double[] s;
  private final int[] family;

  private final RunningSums sums;

  Equations(Instance instance, Plan plan) {
    this.instance = instance;
    frame = instance.frame();
    s = frame.states;
    family = instance.structure().members().of(Space.STATE);
    size = family.length;

    sums = new RunningSums(instance, 1);
    tolerances = new Tolerances(instance, plan);
    boolean forced = false;
    for (FamilyInfo info : instance.program().info().families()) {
      forced |= info.kind() == FamilyKind.DERIVATIVE && info.has(FamilyInfo.UNFORESEEABLE);
    }
    longestStep = plan.span() / (forced ? 500 : 10);
  }

  /** Returns a state whose slope is not finite, or −1. */
  int evaluate(double time, double[] values, double[] slopes) {
    for (int id = 0; id < size; id++) {
      s[id * STRIDE + Q0] = values[id];
    }
    Fixed.invalidate(frame);
    sums.recomputeAll(time);
    int bad = -1;
    for (int id = 0; id < size; id++) {
      double slope = family[id] < 0 ? 0 : Fixed.DERIVATIVE.run(frame, family[id], id, time);
      if (!Double.isFinite(slope)) {
        // A trial point may lie past a switch, outside the domain of the branch in force.
        slope =
            instance.program().routine(Purpose.DERIVATIVE_LITERAL).run(frame, family[id], id, time);
        bad = Double.isFinite(slope) ? bad : id;
      }
      slopes[id] = slope;
    }
    return bad;
  }

  /** ∂f_of/∂y_by where the last evaluation was made; 0 where that is not finite. */
  double partial(int of, int by, double time) {
    if (frame.seed != by) {
      frame.seed = by;
      Fixed.invalidate(frame);
    }
    double value =
        family[of] < 0
            ? 0
            : instance.program().routine(Purpose.PARTIAL).run(frame, family[of], of, time);
    return Double.isFinite(value) ? value : 0;
  }

  double allowedError(int id, double value) {
    return tolerances.absolute(id) + tolerances.relative(id) * Math.abs(value);
  }

  /** A step over which no state moves by more than a hundredth of its size, or by its tolerance. */
  double firstStep(double[] values, double[] slopes, double longest) {
    double step = longest;
    for (int id = 0; id < size; id++) {
      step =
          Math.min(
              step,
              Math.max(0.01 * Math.abs(values[id]), allowedError(id, values[id]))
                  / Math.abs(slopes[id]));
    }
    return Math.max(step, 1e-12 * longest);
  }

  Fault stuck(int id, double value) {
    return instance.stateFault(
        id,
        "the solver cannot go on: the step that {} needs is too small for the clock, at the value "
            + Decimal.rounded(value, 6)
            + ". The solution may escape to infinity or leave a function's domain here");
  }
}
