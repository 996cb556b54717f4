package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.Q1;
import static org.qssc.internal.code.State.Q2;
import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.T;
import static org.qssc.internal.code.State.X0;
import static org.qssc.internal.code.State.X1;
import static org.qssc.internal.code.State.X2;
import static org.qssc.internal.code.State.X3;

import java.util.Arrays;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.RunningSums;
import org.qssc.internal.instance.Groups;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Space;
import org.qssc.internal.roots.CubicFormula;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Horizons;
import org.qssc.internal.solve.Plan;

/**
 * The Taylor cubics of a group of coupled states, and how long they hold: until the last term has
 * grown to a few quanta. All states of the group are expanded together, so q is just x without that
 * term.
 */
final class GroupSeries {
  /**
   * The last term may reach so many quanta. What is left out then adds up to 3/4 of one along a
   * decay.
   */
  private static final double LAST_TERM = 3;

  /**
   * The same for the fourth terms of a linear group, together. Its cubics then stray by a tenth of
   * that.
   */
  private static final double FOURTH_TERM = 4;

  /** A nonlinear group's spans grow by no more than this, from the first one on. */
  private static final double GROWTH = 3.7;

  /**
   * Where a nonlinear series is checked, its slope may miss by this share of a quantum over the
   * span.
   */
  private static final double DEFECT = 0.5;

  private static final Routine FIRST = Fixed.routine(Purpose.DERIVATIVE_1);
  private static final Routine SECOND = Fixed.routine(Purpose.DERIVATIVE_2);

  final Groups groups;
  final Quanta quanta;

  /** The state that set the last span. */
  int fastest;

  /**
   * A state without a slope, if that made the last span 0. Events at that time may yet give it one.
   */
  int undefined = -1;

  private final Instance instance;
  private final Frame frame;
  private final double[] s;
  private final int[] family;
  private final int[] start;
  private final int[] members;
  final LinearGroups linear;
  private final RunningSums sums;
  private final Horizons horizons;

  /**
   * By group: the flags of its derivatives together, whether it has a running sum, and its last
   * span.
   */
  private final int[] flags;

  private final boolean[] summed;
  private final double[] spans;
  private final boolean[] isLinear;

  GroupSeries(Instance instance, Plan plan) {
    this.instance = instance;
    frame = instance.frame();
    s = frame.states;
    family = instance.structure().members().of(Space.STATE);
    groups = Groups.of(instance.structure());
    start = groups.start();
    members = groups.members();
    quanta = new Quanta(instance, plan);
    sums = new RunningSums(instance, Fixed.ORDER);
    linear = new LinearGroups(instance, groups);
    horizons = Horizons.of(plan, instance);
    flags = new int[groups.count()];
    summed = new boolean[flags.length];
    spans = new double[flags.length];
    for (int id = 0; id < family.length; id++) {
      flags[groups.of()[id]] |= family[id] < 0 ? 0 : instance.family(Space.STATE, id).flags();
      summed[groups.of()[id]] |= !instance.structure().termReaders().isEmpty(id);
    }
    isLinear = new boolean[flags.length];
    for (int group = 0; group < flags.length; group++) {
      isLinear[group] =
          (flags[group] & (FamilyInfo.NONLINEAR | FamilyInfo.READS_TIME)) == 0 && !summed[group];
    }
  }

  void reset(double time) {
    Arrays.fill(spans, horizons.first());
    linear.outdateAll();
    for (int id = 0; id < family.length; id++) {
      State.rest(s, id * STRIDE, s[id * STRIDE + X0], time);
      quanta.start(id, s[id * STRIDE + X0]);
    }
    // A sum without terms belongs to no group.
    sums.recomputeAll(time);
  }

  /** Brings a group to a time; {@link #expand} must follow. */
  void advance(int group, double time) {
    for (int k = start[group], to = start[group + 1]; k != to; k++) {
      int at = members[k] * STRIDE;
      double value = State.value(s, at, time);
      s[at + T] = time;
      s[at + X0] = value;
      s[at + Q0] = value;
    }
    if (isLinear[group]) {
      linear.expand(group, time);
    }
  }

  /**
   * Expands a group anew. Returns for how long that holds, or 0 if {@link #fastest} outruns the
   * clock.
   */
  double expand(int group, double time) {
    if (isLinear[group]) {
      return expandLinear(group, time);
    }
    int from = start[group];
    int to = start[group + 1];
    evaluate(group, time);
    double most = 0;
    for (int k = from; k != to; k++) {
      int id = members[k];
      most = Math.max(most, Math.abs(s[id * STRIDE + X3]) / quanta.renew(id, s[id * STRIDE + X0]));
    }
    double span = most > 0 ? CubicFormula.inverseCubeRoot(most * (1 / LAST_TERM)) : Roots.NEVER;
    boolean checked = Fixed.NONLINEAR && (flags[group] & FamilyInfo.NONLINEAR) != 0;
    return checked || !(most < Roots.NEVER && time + span > time)
        ? withCare(group, time, most < Roots.NEVER ? span : 0)
        : span;
  }

  /**
   * Two more terms cost little here. They go into the cubic, so that it ends on the longer series.
   */
  private double expandLinear(int group, double time) {
    double most = 0;
    for (int k = start[group]; k != start[group + 1]; k++) {
      int id = members[k];
      most += Math.abs(s[id * STRIDE + LinearGroups.X4]) / quanta.renew(id, s[id * STRIDE + X0]);
    }
    double span = Math.sqrt(Math.sqrt(FOURTH_TERM / most));
    if (!(time + span > time)) {
      return withCare(group, time, most < Roots.NEVER ? span : 0);
    }
    for (int k = start[group]; most > 0 && k != start[group + 1]; k++) {
      int at = members[k] * STRIDE;
      s[at + X3] += span * (s[at + LinearGroups.X4] + span * s[at + LinearGroups.X5]);
    }
    return span;
  }

  /** Each pass gives one more coefficient, from which the next follows. */
  private void evaluate(int group, double time) {
    int from = start[group];
    int to = start[group + 1];
    beginPass(group, time);
    for (int k = from; k != to; k++) {
      int id = members[k];
      double slope = family[id] < 0 ? 0 : FIRST.run(frame, family[id], id, time);
      s[id * STRIDE + X1] = slope;
      s[id * STRIDE + Q1] = slope;
    }
    beginPass(group, time);
    for (int k = from; k != to; k++) {
      int id = members[k];
      double bend = 0;
      if (family[id] >= 0) {
        SECOND.run(frame, family[id], id, time);
        bend = 0.5 * frame.c1;
      }
      s[id * STRIDE + X2] = bend;
      s[id * STRIDE + Q2] = bend;
    }
    beginPass(group, time);
    frame.nearness = 0;
    for (int k = from; k != to; k++) {
      int id = members[k];
      double last = 0;
      if (family[id] >= 0) {
        Fixed.DERIVATIVE.run(frame, family[id], id, time);
        last = frame.c2 * (1.0 / 3);
      }
      s[id * STRIDE + X3] = last;
    }
  }

  private void beginPass(int group, double time) {
    Fixed.invalidate(frame);
    if (Fixed.SUMS && summed[group]) {
      sums.recomputeAll(time);
    }
  }

  private double withCare(int group, double time, double proposed) {
    undefined = -1;
    boolean singular = false;
    double most = 0;
    for (int k = start[group]; k < start[group + 1]; k++) {
      int id = members[k];
      singular |= mend(id, time);
      double rate = Math.abs(s[id * STRIDE + X1]) / quanta.of(id, s[id * STRIDE + X0]);
      fastest = rate >= most ? id : fastest;
      most = Math.max(most, rate);
    }
    if (undefined >= 0) {
      return 0;
    }
    double span = singular ? horizons.first() : proposed;
    if ((flags[group] & FamilyInfo.NONLINEAR) != 0) {
      boolean forced = (flags[group] & FamilyInfo.UNFORESEEABLE) != 0;
      span =
          Math.min(
              span,
              Math.min(
                  GROWTH * spans[group], forced ? horizons.longestLook(time) : horizons.run()));
      span =
          frame.nearness * span > 0.5
              ? Math.max(Math.min(span, horizons.shortest(time)), 0.5 / frame.nearness)
              : span;
      while (span > horizons.shortest(time) && !holds(group, time, span)) {
        span /= 2;
      }
      spans[group] = Math.max(span, horizons.shortest(time));
    }
    return time + span > time
        ? span
        : most * Math.ulp(time) > QuantizedStates.HOPELESS_QUANTA ? 0 : Math.ulp(time);
  }

  /**
   * A series may be singular where its value is not. Returns whether only the slope is left of it.
   */
  private boolean mend(int id, double time) {
    int at = id * STRIDE;
    if (Double.isFinite(s[at + X0] + s[at + X1] + s[at + X2] + s[at + X3])) {
      return false;
    }
    s[at + X2] = 0;
    s[at + X3] = 0;
    s[at + Q2] = 0;
    if (!Double.isFinite(s[at + X1])) {
      forgetSlopes(groups.of()[id]);
      s[at + X1] =
          instance.program().routine(Purpose.DERIVATIVE_LITERAL).run(frame, family[id], id, time);
    }
    if (!Double.isFinite(s[at + X0])) {
      throw instance.undefinedDerivative(id, s[at + X0]);
    }
    if (!Double.isFinite(s[at + X1])) {
      s[at + X1] = 0;
      s[at + Q1] = 0;
      undefined = undefined < 0 ? id : undefined;
    }
    return true;
  }

  // Nothing reads q between a group's steps.
  private void forgetSlopes(int group) {
    for (int k = start[group]; k < start[group + 1]; k++) {
      s[members[k] * STRIDE + Q1] = 0;
      s[members[k] * STRIDE + Q2] = 0;
    }
    Fixed.invalidate(frame);
  }

  /** Whether the derivatives at the span's end agree with the cubics' slopes there. */
  private boolean holds(int group, double time, double span) {
    double end = time + span;
    forgetSlopes(group);
    for (int k = start[group]; k < start[group + 1]; k++) {
      s[members[k] * STRIDE + Q0] = State.value(s, members[k] * STRIDE, end);
    }
    beginPass(group, end);
    boolean holds = true;
    for (int k = start[group]; holds && k < start[group + 1]; k++) {
      int id = members[k];
      int at = id * STRIDE;
      double slope = s[at + X1] + span * (2 * s[at + X2] + 3 * span * s[at + X3]);
      double defect = family[id] < 0 ? 0 : Math.abs(FIRST.run(frame, family[id], id, end) - slope);
      holds = defect * span <= DEFECT * quanta.of(id, s[at + X0]);
    }
    for (int k = start[group]; k < start[group + 1]; k++) {
      s[members[k] * STRIDE + Q0] = s[members[k] * STRIDE + X0];
    }
    return holds;
  }
}
