package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.DEADLINE;
import static org.qssc.internal.code.State.HIGH;
import static org.qssc.internal.code.State.LOW;
import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.Q1;
import static org.qssc.internal.code.State.Q2;
import static org.qssc.internal.code.State.SPAN;
import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.T;
import static org.qssc.internal.code.State.X0;
import static org.qssc.internal.code.State.X1;
import static org.qssc.internal.code.State.X2;
import static org.qssc.internal.code.State.X3;

import java.util.BitSet;
import org.qssc.Method;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.State;
import org.qssc.internal.code.StepTimes;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.RunningSums;
import org.qssc.internal.engine.event.Bends;
import org.qssc.internal.engine.queue.LargeStepQueue;
import org.qssc.internal.engine.queue.StepQueue;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Space;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Plan;

/**
 * The work on one state at a time: advancing its polynomials, and finding when it next steps. The
 * event loop inherits it, which spares its hottest code a pointer.
 */
abstract class QuantizedStates {
  /** A state that strays so many quanta in one tick of the clock cannot be followed. */
  static final double HOPELESS_QUANTA = 1000;

  /** Unless that is so little that only a tolerance of 0 made it many quanta. */
  private static final double HARMLESS_STRAY = 1e-9;

  final Instance instance;
  final Frame frame;
  final double[] s;
  final int[] family;
  final Quanta quanta;
  final Quantizer quantizer;
  final RefreshGuard guard;
  final RunningSums sums;
  final StepQueue queue;

  /**
   * Derivatives that were not finite, and get one more chance when all else at this instant is
   * done.
   */
  final BitSet troubled = new BitSet();

  /** States whose next step is too small for the clock. */
  final BitSet outrunning = new BitSet();

  QuantizedStates(Instance instance, Plan plan) {
    this.instance = instance;
    frame = instance.frame();
    s = frame.states;
    family = instance.structure().members().of(Space.STATE);
    quanta = new Quanta(instance, plan);
    quantizer = Quantizers.of(instance, plan, quanta.tolerances);
    guard = new RefreshGuard(instance, plan);
    sums = new RunningSums(instance, Fixed.ORDER);
    queue =
        family.length > StepQueue.CACHED_STATES
            ? LargeStepQueue.create(family.length, new Lookahead(instance, sums, this::bends))
            : new StepQueue(family.length);
  }

  abstract Bends bends();

  final void scheduleWithCare(int id, double time) {
    int at = id * STRIDE;
    if (!Double.isFinite(s[at + X1] + s[at + X2] + s[at + X3])) {
      recover(id, time);
    }
    schedule(id, time);
  }

  final void expand(int at, double time) {
    double[] s = this.s;
    if (Fixed.DEGREE == 3) {
      State.expand(s, at, time);
      return;
    }
    double e = time - s[at + T];
    s[at + T] = time;
    if (Fixed.DEGREE == 1) {
      s[at + X0] += e * s[at + X1];
    } else {
      double gain = e * s[at + X2];
      double mean = s[at + X1] + gain;
      s[at + X0] += e * mean;
      s[at + X1] = mean + gain;
      s[at + Q0] += e * s[at + Q1];
    }
  }

  /** Sets the higher coefficients of an x that is expanded around the time. */
  final void derive(int id, double time) {
    int at = id * STRIDE;
    s[at + X1] = Fixed.DERIVATIVE.run(frame, family[id], id, time);
    s[at + X2] = Fixed.ORDER > 1 ? 0.5 * frame.c1 : 0;
    s[at + X3] = Fixed.ORDER > 2 ? frame.c2 * (1.0 / 3) : 0;
    if (!Double.isFinite(s[at + X1] + s[at + X2] + s[at + X3])) {
      recover(id, time);
    }
  }

  /**
   * A series may be singular where its value is not, as sqrt(x) is at 0; and since conditions read
   * x, q may lie just outside the branch that they chose. Then the value alone serves for a short
   * span.
   */
  private void recover(int id, double time) {
    int at = id * STRIDE;
    double slope = s[at + X1];
    if (!Double.isFinite(slope)) {
      slope =
          instance.program().routine(Purpose.DERIVATIVE_LITERAL).run(frame, family[id], id, time);
    }
    troubled.set(id, !Double.isFinite(slope));
    s[at + X1] = troubled.get(id) ? 0 : slope;
    s[at + X2] = 0;
    s[at + X3] = 0;
    s[at + SPAN] = Math.min(s[at + SPAN], guard.firstSpan);
    s[at + DEADLINE] = troubled.get(id) ? time : time + s[at + SPAN];
  }

  final void schedule(int id, double time) {
    double limit = Fixed.METHOD == Method.QRK2 ? quantizer.reshape(s, id, time) : Roots.NEVER;
    double wait = untilStep(id * STRIDE);
    double next = time + (Fixed.METHOD == Method.QRK2 && limit < wait ? limit : wait);
    if (!(next > queue.horizon(time))) {
      next = soon(id, time, next);
    }
    note(id, next);
  }

  /** For degree 2. */
  final void scheduleAmongMany(int id, double time) {
    int at = id * STRIDE;
    double p0 = s[at + X0] - s[at + Q0];
    double p1 = s[at + X1] - s[at + Q1];
    double next =
        time + StepTimes.ofParabolaUnbranched(p0, p1, s[at + X2], s[at + LOW], s[at + HIGH]);
    note(id, next > queue.horizon(time) ? next : soon(id, time, next));
  }

  final void note(int id, double next) {
    double deadline = s[id * STRIDE + DEADLINE];
    // Where there are deadlines, they win too often and too randomly for a branch.
    queue.note(
        id,
        Fixed.NONLINEAR || Fixed.READS_TIME
            ? Math.min(next, deadline)
            : next < deadline ? next : deadline);
  }

  final double untilStep(int at) {
    double p0 = s[at + X0] - s[at + Q0];
    double p1 = s[at + X1] - s[at + Q1];
    return switch (Fixed.DEGREE) {
      case 1 -> StepTimes.ofLine(p0, p1, s[at + LOW], s[at + HIGH]);
      case 2 -> StepTimes.ofParabola(p0, p1, s[at + X2], s[at + LOW], s[at + HIGH]);
      default ->
          StepTimes.ofCubic(p0, p1, s[at + X2] - s[at + Q2], s[at + X3], s[at + LOW], s[at + HIGH]);
    };
  }

  /**
   * Time must pass between steps. One tick of the clock is harmless unless the state would stray
   * far in it.
   */
  private double soon(int id, double time, double next) {
    int at = id * STRIDE;
    double p1 = s[at + X1] - s[at + Q1];
    double quantum = quanta.of(id, s[at + X0]);
    // A state that was about to step anyway says nothing about how long steps are.
    if (!(time + Roots.exit(0, p1, s[at + X2] - s[at + Q2], s[at + X3], -quantum, quantum)
        > queue.horizon(time))) {
      queue.sharpen();
    }
    if (next > time) {
      return next;
    }
    double tick = Math.ulp(time);
    double stray =
        Math.abs(Roots.at(0, s[at + X1] - s[at + Q1], s[at + X2] - s[at + Q2], s[at + X3], tick));
    if (stray > HOPELESS_QUANTA * quantum && stray > HARMLESS_STRAY) {
      // It stands still until its refresh, which looks for a threshold ahead of it.
      outrunning.set(id);
      s[at + X1] = 0;
      s[at + X2] = 0;
      s[at + X3] = 0;
      s[at + DEADLINE] = time;
      return time;
    }
    return time + tick;
  }

  final void follow(int id, double time) {
    expand(id * STRIDE, time);
    Quantizer.follow(s, id * STRIDE, quanta.of(id, s[id * STRIDE + X0]));
  }
}
