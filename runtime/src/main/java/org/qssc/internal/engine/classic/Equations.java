package org.qssc.internal.engine.classic;

import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.STRIDE;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.RunningSums;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.ResetClocks;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Horizons;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Work;
import org.qssc.internal.util.Team;

/** The model as y' = f(t, y), and the count of the work that is done on it. */
final class Equations {
  /** A tenth of the run, so that even a model at rest is looked at now and then. */
  private static final double LONGEST_SHARE = 0.1;

  final int size;
  final Work cost;

  double work;

  private final Instance instance;
  private final Frame frame;
  private final double[] s;
  private final int[] family;
  private final RunningSums sums;
  private final Horizons horizons;
  private final double sweepCost;
  private final boolean forced;
  private final @Nullable PartedSweep parted;

  Equations(Instance instance, Plan plan) {
    this.instance = instance;
    frame = instance.frame();
    s = frame.states;
    family = instance.structure().members().of(Space.STATE);
    size = family.length;
    sums = new RunningSums(instance, 1);
    horizons = Horizons.of(plan, instance);
    cost = Work.of(instance.structure());
    sweepCost = cost.sweep();
    boolean any = false;
    for (FamilyInfo info : instance.program().info().families()) {
      any |= ResetClocks.isForced(info);
    }
    forced = any;
    Team team = instance.team();
    parted = team == null ? null : new PartedSweep(instance, team);
  }

  /** Steps are kept short enough not to pass over what a forcing term does. */
  double longestStep(double time) {
    return forced ? horizons.longestLook(time) : LONGEST_SHARE * horizons.run();
  }

  /** A slope may come out not finite; see {@link #repair}. */
  void evaluate(double time, double[] values, double[] slopes) {
    work += sweepCost;
    if (Fixed.PARTED && parted != null) {
      parted.run(time, values, slopes);
      return;
    }
    if (Fixed.SWEEPS) {
      frame.values = values;
      frame.slopes = slopes;
      Fixed.invalidate(frame);
      Fixed.SWEEP.run(frame, 0, 0, time);
      return;
    }
    placeAt(time, values);
    for (int id = 0; id < size; id++) {
      slopes[id] = family[id] < 0 ? 0 : Fixed.DERIVATIVE.run(frame, family[id], id, time);
    }
  }

  /** One step of Euler's method, which leaves no slopes to interpolate by. */
  void stepInPlace(double time, double length, double[] values, double[] scratch) {
    work += sweepCost;
    frame.values = values;
    frame.slopes = scratch;
    frame.step = length;
    Fixed.invalidate(frame);
    Fixed.EULER_SWEEP.run(frame, 0, 0, time);
  }

  /**
   * A trial point may lie past a switch, outside the domain of the branch in force. This takes the
   * relations of such slopes as they stand, and returns a state whose slope is still not finite, or
   * −1.
   */
  int repair(double time, double[] values, double[] slopes) {
    if (Fixed.PARTED && Vectors.areFinite(slopes)) {
      return -1;
    }
    int undefined = -1;
    boolean placed = false;
    for (int id = 0; id < Fixed.length(slopes); id++) {
      if (!Double.isFinite(slopes[id])) {
        if (!placed) {
          placeAt(time, values);
          placed = true;
        }
        slopes[id] =
            instance.program().routine(Purpose.DERIVATIVE_LITERAL).run(frame, family[id], id, time);
        undefined = Double.isFinite(slopes[id]) ? undefined : id;
      }
    }
    return undefined;
  }

  int evaluateWithCare(double time, double[] values, double[] slopes) {
    evaluate(time, values, slopes);
    return repair(time, values, slopes);
  }

  /** Puts y where the code for one equation at a time reads q. */
  void placeAt(double time, double[] values) {
    for (int id = 0; id < size; id++) {
      s[id * STRIDE + Q0] = values[id];
    }
    Fixed.invalidate(frame);
    sums.recomputeAll(time);
  }

  /** ∂f_of/∂y_by where y was last placed; 0 where that is not finite. */
  double partial(Routine partials, int of, int by, double time) {
    if (frame.seed != by) {
      frame.seed = by;
      Fixed.invalidate(frame);
    }
    double value = family[of] < 0 ? 0 : partials.run(frame, family[of], of, time);
    return Double.isFinite(value) ? value : 0;
  }

  void beginPath() {
    if (Fixed.PARTED && parted != null) {
      parted.beginPath();
    }
  }
}
