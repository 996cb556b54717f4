package org.qssc.internal.engine.trace;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.gauge.Course;
import org.qssc.internal.gauge.Trail;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Tracer;
import org.qssc.internal.util.Rows;

/**
 * Tells the tracers of each change of course. Where nothing is in the way, it serves their gauges
 * itself, from what the solver has at hand.
 */
public final class Tracing {
  private final Tracer tracer;
  private final Course course;
  private final Frame frame;
  private final @Nullable DenseOutput dense;
  private final @Nullable Knots knots;
  private final @Nullable Settling settling;
  private final @Nullable Tracing next;

  private Tracing(Tracer tracer, Frame frame, Traceable solver, @Nullable Tracing next) {
    this.tracer = tracer;
    this.frame = frame;
    this.next = next;
    course = tracer.course();
    dense = solver.denseOutput();
    knots = dense == null || !Fixed.TANGENTS ? null : new Knots(course, frame, dense);
    settling = solver.settling();
  }

  private Tracing(Tracing original, @Nullable Tracing next) {
    tracer = original.tracer;
    course = original.course;
    frame = original.frame;
    dense = original.dense;
    knots = original.knots;
    settling = original.settling;
    this.next = next;
  }

  /** Null if nobody traces. */
  public static @Nullable Tracing of(Monitor monitor, Frame frame, Traceable solver) {
    Tracing first = null;
    for (Tracer tracer : monitor.tracers()) {
      first = new Tracing(tracer, frame, solver, first);
    }
    return first;
  }

  /**
   * By state, the part of this chain that its quantized steps concern: those who follow it, or a
   * state whose derivative reads it.
   */
  public @Nullable Tracing[] byStep(Rows readers, int states) {
    @Nullable Tracing[] following = new Tracing[states];
    for (Tracing each = this; each != null; each = each.next) {
      Tracing alone = new Tracing(each, null);
      for (int id : each.course.inputs) {
        following[id] = union(following[id], alone);
      }
    }
    @Nullable Tracing[] concerned = following.clone();
    for (int id = 0; id < states; id++) {
      for (int k = readers.first(id), end = readers.end(id); k < end; k++) {
        concerned[id] = union(concerned[id], following[readers.entry(id, k)]);
      }
    }
    return concerned;
  }

  private static @Nullable Tracing union(@Nullable Tracing chain, @Nullable Tracing other) {
    if (chain == null) {
      return other;
    }
    Tracing both = chain;
    for (Tracing each = other; each != null; each = each.next) {
      both = chain.holds(each.tracer) ? both : new Tracing(each, both);
    }
    return both;
  }

  private boolean holds(Tracer wanted) {
    for (Tracing each = this; each != null; each = each.next) {
      if (each.tracer.equals(wanted)) {
        return true;
      }
    }
    return false;
  }

  /** See {@link Tracer#pass}. */
  public void pass(double time, int touched, boolean event) {
    Tracing each = this;
    do {
      each.passAlone(time, touched, event);
      each = each.next;
    } while (each != null);
  }

  private void passAlone(double time, int touched, boolean event) {
    if (!(time <= course.plainUntil && (time <= course.done || follow(course.done, time)))) {
      tracer.pass(time, touched, event);
    } else if (Fixed.ALGEBRAICS && event && course.readsDiscretes) {
      course.jump();
    }
  }

  /** A classic method begins anew, with other slopes and perhaps other values. */
  public void restart() {
    for (Tracing each = this; each != null; each = each.next) {
      each.course.knotAt = Double.NaN;
    }
  }

  /** Returns whether all gauges have had the piece. */
  private boolean follow(double from, double to) {
    if (Fixed.LOCAL || dense == null) {
      return followPolynomials(from, to);
    }
    if (knots != null && knots.suit(to)) {
      if (course.knotAt == from) {
        return knots.follow(from, to) && finish(from, to);
      }
      knots.tie(to);
    }
    return dense.outline(course, from, to) && followPolynomials(from, to);
  }

  private boolean followPolynomials(double from, double to) {
    if (Fixed.ALGEBRAICS && course.algebraics != null) {
      if (Fixed.IMPLICIT && Fixed.LOCAL && settling != null && settling.show(course.behind, to)) {
        return followSettled(settling, from, to);
      }
      if (!Series.followAlgebraics(course, frame, from, to)) {
        return false;
      }
    }
    return Series.followStates(course, frame, from, to) && finish(from, to);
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
    course.jump();
    boolean served = Series.followAlgebraics(course, frame, from, to);
    shown.restore();
    served = served && Series.followStates(course, frame, from, to) && finish(from, to);
    course.jump();
    return served;
  }

  /** Serves the gauges that take any piece. */
  private boolean finish(double from, double to) {
    for (Trail value = course.discretes; value != null; value = value.next) {
      value.gauge.addConstant(from, to - from, frame.discretes[value.address]);
    }
    course.done = to;
    return true;
  }
}
