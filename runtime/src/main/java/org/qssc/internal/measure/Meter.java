package org.qssc.internal.measure;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.column.Columns;
import org.qssc.internal.gauge.Course;
import org.qssc.internal.gauge.Gauge;
import org.qssc.internal.gauge.Trail;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Solver;
import org.qssc.internal.solve.Tracer;
import org.qssc.internal.util.Notes;

/**
 * Follows a solver through the gauges' windows, and has each stretch between two changes of course
 * measured.
 */
final class Meter implements Tracer {
  /** How variables are followed. */
  enum Manner {
    /** By cubics, each of which is checked. */
    EXACT,
    /** By lines between the steps of a noisy path, where nothing else is known. */
    STRAIGHT,
    /** Exactly while that is affordable, and then by samples. */
    WIDE
  }

  /** A variable of more inputs than this may be too dear to read whenever one of them steps. */
  static final int WIDE = 64;

  /**
   * It is followed for so many reads of its inputs, a few milliseconds; the second half is kept for
   * events.
   */
  private static final double FREE_READS = 5e6;

  /** From then on only up to events, while that costs at most this share of the solver's work. */
  private static final double WORK_SHARE = 0.2;

  private final Plan plan;
  private final Readings readings;
  private final Pieces pieces;
  private final @Nullable Samples samples;
  private final Gauge[] gauges;
  private final Columns columns;

  private final Course course;

  private final Trail[] trails;

  private final int inputs;

  /** Where windows begin and end, and the first of those that lies ahead. */
  private final double[] edges;

  private int edge;

  private double passedAt;
  private long touches;

  Meter(Instance instance, Plan plan, Group group) {
    this.plan = plan;
    columns = group.columns();
    gauges = group.gauges().toArray(new Gauge[0]);
    Manner manner = group.manner();
    readings = new Readings(instance, columns);
    pieces = new Pieces(readings, gauges, plan, manner == Manner.STRAIGHT);
    samples = manner == Manner.WIDE ? new Samples(readings, gauges) : null;
    boolean readsDiscretes =
        columns.discretesBehind() > 0
            || IntStream.range(0, columns.size())
                .anyMatch(k -> readings.source(k) == Readings.DISCRETE);
    inputs = group.states().cardinality() + columns.discretesBehind();
    course =
        new Course(
            instance.frame().changes,
            columns.statesBehind(),
            group.states().stream().toArray(),
            readsDiscretes,
            pieces.leeway,
            manner == Manner.STRAIGHT);
    course.checked = pieces.checked;
    trails = Arrays.stream(gauges).map(readings::trail).toArray(Trail[]::new);
    edges =
        DoubleStream.concat(
                Arrays.stream(gauges)
                    .flatMapToDouble(gauge -> DoubleStream.of(gauge.from, gauge.to)),
                DoubleStream.of(Roots.NEVER))
            .sorted()
            .distinct()
            .toArray();
  }

  void begin(Solver solver) {
    readings.begin(solver);
    pieces.reset();
    passedAt = plan.start();
    course.done = passedAt;
    course.jump();
    edge = 0;
    chain(Double.NEGATIVE_INFINITY, edges[0]);
    touches = 0;
    for (Trail trail : trails) {
      trail.reset();
    }
    if (samples != null) {
      samples.reset();
    }
  }

  @Override
  public Course course() {
    return course;
  }

  @Override
  public void pass(double time, int touched, boolean event) {
    if ((course.mayHaveJumped() && course.done >= passedAt) || course.done > passedAt) {
      interrupt();
    }

    touches += touched;
    advance(time, event);
    passedAt = time;
    if (event && course.readsDiscretes && course.done >= time) {
      course.jump();
    }
  }

  private void advance(double time, boolean event) {
    double begun = course.done;
    while (course.done < time) {
      while (edges[edge] <= course.done) {
        edge++;
        chain(edges[edge - 1], edges[edge]);
      }
      double end = time < edges[edge] ? time : edges[edge];
      if (edge == 0 || edge == edges.length - 1) {
        course.done = end;
        interrupt();
      } else if (course.straight) {
        pieces.followLine(begun, time, course.done, end);
        course.done = end;
      } else if (samples == null) {
        pieces.follow(course.done, end);
        course.done = end;
      } else if (!followWide(samples, end, end < time || isAffordable(event))) {
        break;
      }
    }
  }

  /** Shows the engine the gauges whose windows hold the time between two edges. */
  private void chain(double from, double to) {
    course.states = null;
    course.discretes = null;
    course.algebraics = null;
    course.curved = false;
    course.knotAt = Double.NaN;
    boolean plain = true;
    for (Trail trail : trails) {
      if (!trail.gauge.holds(from, to)) {
        continue;
      }
      switch (readings.source(trail.gauge.column)) {
        case Readings.OTHER -> plain = false;
        case Readings.STATE -> {
          trail.next = course.states;
          course.states = trail;
        }
        case Readings.DISCRETE -> {
          trail.next = course.discretes;
          course.discretes = trail;
        }
        default -> {
          trail.next = course.algebraics;
          course.algebraics = trail;
          course.curved |= !trail.linear && !course.straight;
        }
      }
    }
    course.plainUntil = plain && samples == null ? to : Double.NEGATIVE_INFINITY;
  }

  /** Whether wide variables may be read now, although no sample is due. */
  private boolean isAffordable(boolean event) {
    double spent = (double) readings.count() * inputs;
    return touches >= inputs
        || spent < (event ? FREE_READS + WORK_SHARE * readings.solverWork() : FREE_READS / 2);
  }

  /** Returns whether it has come any nearer to a time, which it must if it is forced. */
  private boolean followWide(Samples lines, double time, boolean forced) {
    double done = course.done;
    if (forced && done >= passedAt) {
      pieces.follow(done, time);
      lines.interrupt();
      course.done = time;
    } else {
      double due = lines.due(done, Math.min(plan.span(), edges[edge] - edges[edge - 1]));
      if (due > time && !forced) {
        return false;
      }
      course.done = due > done && due < time ? due : time;
      lines.take(done, course.done, done < passedAt);
      pieces.interrupt();
    }
    touches = 0;
    return true;
  }

  private void interrupt() {
    pieces.interrupt();
    if (samples != null) {
      samples.interrupt();
    }
  }

  /** Brings the gauges up to a time at which they are read. */
  void flush(double time) {
    pass(time, inputs, false);
    course.jump();
    for (Gauge gauge : gauges) {
      gauge.coverUpTo(course.done);
    }
  }

  /** Also counts the values after the last event for the extremes. */
  void include(double time) {
    flush(time);
    double[] last = new double[readings.width];
    readings.values(time, last);
    for (Gauge gauge : gauges) {
      if (gauge.holds(time, time)) {
        gauge.touch(time, last[gauge.column]);
      }
    }
  }

  /** Warns of variables that were sampled too coarsely. */
  void advise(Notes notes) {
    for (int k = 0; samples != null && k < gauges.length; k++) {
      if (samples.isInDoubt(k)) {
        notes.add(
            "warning: the measures of "
                + columns.name(gauges[k].column)
                + " may be off: it reads so many values that it was sampled, and it changes faster than the samples. Choose a shorter window, or integrate it as a state of the model");
      }
    }
  }
}
