package org.qssc.internal.engine.trace;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.Fixed;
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
  private final Polynomials polynomials;
  private final @Nullable Settling settling;
  private final @Nullable Tracing next;

  private Tracing(Tracer tracer, Frame frame, Polynomials polynomials, @Nullable Tracing next) {
    this.tracer = tracer;
    this.frame = frame;
    this.polynomials = polynomials;
    this.next = next;
    course = tracer.course();
    settling = polynomials.settling();
  }

  /** Null if nobody traces. */
  public static @Nullable Tracing of(Monitor monitor, Frame frame, Polynomials polynomials) {
    Tracing first = null;
    for (Tracer tracer : monitor.tracers()) {
      first = new Tracing(tracer, frame, polynomials, first);
    }
    return first;
  }

  /** See {@link Tracer#pass}. */
  public void pass(double time, int touched, boolean event) {
    if (!(time <= course.plainUntil && (time <= course.done || follow(course.done, time)))) {
      tracer.pass(time, touched, event);
    } else if ((Fixed.STATES || Fixed.ALGEBRAICS) && event && course.readsDiscretes) {
      course.jumpedAt = course.done;
    }
    if (next != null) {
      next.pass(time, touched, event);
    }
  }

  /** Returns whether all gauges have had the piece. */
  private boolean follow(double from, double to) {
    if (Fixed.STATES && !Fixed.LOCAL && !polynomials.expose(course, from, to)) {
      return false;
    }
    if (Fixed.ALGEBRAICS && course.anyAlgebraic) {
      if (Fixed.IMPLICIT && Fixed.LOCAL && settling != null && settling.show(course.behind, to)) {
        return followSettled(settling, from, to);
      }
      if (!AlgebraicSeries.follow(course, frame, from, to)) {
        return false;
      }
    }
    return followExact(from, to);
  }

  /** An equilibrium is found from q, and so jumps at every step. */
  private boolean followSettled(Settling shown, double from, double to) {
    double since = shown.shownSince();
    if (!(since <= from)) {
      shown.restore();
      if (Double.isNaN(since)) {
        return false;
      }
      if (!follow(from, since)) {
        tracer.pass(since, 0, false);
      }
      return follow(since, to);
    }
    course.jumpedAt = from;
    boolean served = AlgebraicSeries.follow(course, frame, from, to);
    shown.restore();
    served = served && followExact(from, to);
    course.jumpedAt = course.done;
    return served;
  }

  private boolean followExact(double from, double to) {
    for (Gauge state = course.states; Fixed.STATES && state != null; state = state.next) {
      if (!followState(state, from, to)) {
        return false;
      }
    }
    for (Gauge value = course.discretes; value != null; value = value.next) {
      value.addConstant(from, to - from, frame.discretes[value.address]);
    }
    course.done = to;
    return true;
  }

  private boolean followState(Gauge gauge, double from, double to) {
    double[] s = frame.states;
    int at = gauge.address * State.STRIDE;
    double h = to - from;
    double e = from - s[at + State.T];
    double x0 = s[at + State.X0];
    double x1 = s[at + State.X1];
    double x2 = s[at + State.X2];
    if (Fixed.DEGREE < 3) {
      double chord = x1 + e * x2;
      gauge.addParabola(from, h, x0 + e * chord, h * (chord + e * x2), h * h * x2);
      return true;
    }
    double x3 = s[at + State.X3];
    if (e == 0 && !course.checked) {
      gauge.addMean(h, x0 + h * (0.5 * x1 + h * ((1.0 / 3) * x2 + 0.25 * h * x3)));
      return true;
    }
    if (e != 0) {
      double bend = x2 + e * x3;
      double chord = x1 + e * bend;
      x0 += e * chord;
      x1 = chord + e * (bend + e * x3);
      x2 = bend + 2 * e * x3;
    }
    return offer(gauge, course, from, to, x0, h * x1, h * h * x2, h * h * h * x3);
  }

  /** Returns whether the gauge has taken the cubic; see {@link Gauge#add}. */
  static boolean offer(
      Gauge gauge, Course course, double from, double to, double a, double b, double c, double d) {
    if (!Fixed.LOCAL && !Fixed.FIXED_STEP) {
      if (course.rough && gauge.mayTurnAtExtreme(a, b, c, d)) {
        return false;
      }
      gauge.servedTo = to;
    }
    gauge.add(from, to - from, a, b, c, d);
    return true;
  }
}
