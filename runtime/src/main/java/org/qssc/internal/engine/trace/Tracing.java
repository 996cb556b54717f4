package org.qssc.internal.engine.trace;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.gauge.AlgebraicGauge;
import org.qssc.internal.gauge.Course;
import org.qssc.internal.gauge.Gauge;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Tracer;

/**
 * Tells the tracers of each change of course. Where the states are polynomials and nothing else is
 * in the way, it hands the gauges those at once.
 */
public final class Tracing {
  private final Tracer tracer;
  private final Course course;
  private final Frame frame;
  private final Trajectories trajectories;
  private final @Nullable Tracing next;

  private Tracing(Tracer tracer, Frame frame, Trajectories trajectories, @Nullable Tracing next) {
    this.tracer = tracer;
    this.frame = frame;
    this.trajectories = trajectories;
    this.next = next;
    course = tracer.course();
  }

  /** Null if nobody traces. */
  public static @Nullable Tracing of(Monitor monitor, Frame frame, Trajectories trajectories) {
    Tracing first = null;
    for (Tracer tracer : monitor.tracers()) {
      first = new Tracing(tracer, frame, trajectories, first);
    }
    return first;
  }

  /** See {@link Tracer#pass}. */
  public void pass(double time, int touched, boolean event) {
    Course plain = course;
    if (!(time <= plain.plainUntil && (time <= plain.done || follow(plain.done, time)))) {
      tracer.pass(time, touched, event);
    } else if (event && plain.readsDiscretes) {
      plain.jumpedAt = plain.done;
    }
    if (next != null) {
      next.pass(time, touched, event);
    }
  }

  /** Returns whether all gauges have had the piece. */
  private boolean follow(double from, double to) {
    Course plain = course;
    if (Fixed.STATES && !trajectories.expose(plain, from, to)) {
      return false;
    }
    AlgebraicGauge algebraics = plain.algebraics;
    if (Fixed.ALGEBRAICS
        && algebraics != null
        && !AlgebraicSeries.follow(algebraics, plain, frame, from, to)) {
      return false;
    }
    double h = to - from;
    for (Gauge state = plain.states; Fixed.STATES && state != null; state = state.next) {
      double[] s = frame.states;
      int at = state.address * State.STRIDE;
      double e = from - s[at + State.T];
      double c3 = s[at + State.X3];
      double c2 = s[at + State.X2] + 3 * e * c3;
      double c1 = s[at + State.X1] + e * (s[at + State.X2] + c2);
      state.add(from, h, State.value(s, at, from), h * c1, h * h * c2, h * h * h * c3);
    }
    for (Gauge value = plain.discretes; value != null; value = value.next) {
      value.addConstant(from, h, frame.discretes[value.address]);
    }
    plain.done = to;
    return true;
  }
}
