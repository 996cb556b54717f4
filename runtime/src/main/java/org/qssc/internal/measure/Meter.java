package org.qssc.internal.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.column.Columns;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Role;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Solver;
import org.qssc.internal.solve.Tracer;
import org.qssc.internal.util.Notes;

/**
 * Follows a solver through the gauges' windows, and has each stretch between two changes of course
 * measured.
 */
public final class Meter implements Tracer {
  /** A variable of more inputs than this may be too dear to read whenever one of them steps. */
  static final int WIDE = 64;

  /**
   * It is followed for so many reads of its inputs, a few milliseconds; the second half is kept for
   * events.
   */
  private static final double FREE_READS = 5e6;

  /** From then on only up to events, while that costs at most this share of the solver's work. */
  private static final double WORK_SHARE = 0.2;

  private final Frame frame;
  private final Plan plan;
  private final Readings readings;
  private final Pieces pieces;
  private final @Nullable Samples samples;
  private final Gauge[] gauges;
  private final Columns columns;

  /** That of other variables in the same run. */
  private final @Nullable Meter next;

  private final BitSet followed = new BitSet();
  private final int inputs;
  private final boolean readsDiscretes;

  /** Where windows begin and end, and the first of those that lies ahead. */
  private final double[] edges;

  private int edge;

  /** Up to this time, every stretch goes to the pieces as it is. */
  private double plainUntil;

  private double done;
  private double passedAt;
  private long touches;
  private long resets;

  Meter(
      Instance instance,
      Plan plan,
      Columns columns,
      Gauge[] gauges,
      boolean wide,
      @Nullable Meter next) {
    this.columns = columns;
    this.next = next;
    this.plan = plan;
    this.gauges = gauges;
    frame = instance.frame();
    readings = new Readings(instance, columns);
    pieces = new Pieces(readings, gauges, plan);
    samples = wide ? new Samples(readings, gauges) : null;
    int width = columns.size();
    for (int k = 0; k < width; k++) {
      if (columns.isDerivative(k)) {
        followed.set(0, instance.structure().states());
      } else if (columns.variable(k).role() == Role.STATE) {
        followed.set(columns.address(k));
      }
    }
    Arrays.stream(columns.statesBehind()).forEach(followed::set);
    readsDiscretes =
        columns.discretesBehind() > 0
            || IntStream.range(0, width)
                .anyMatch(
                    k ->
                        columns.isDerivative(k)
                            || (columns.variable(k).role() != Role.STATE
                                && columns.variable(k).role() != Role.ALGEBRAIC));
    inputs = followed.cardinality() + columns.discretesBehind();
    edges =
        DoubleStream.concat(
                Arrays.stream(gauges)
                    .flatMapToDouble(gauge -> DoubleStream.of(gauge.from, gauge.to)),
                DoubleStream.of(Roots.NEVER))
            .sorted()
            .distinct()
            .toArray();
  }

  public void begin(Solver solver) {
    readings.begin(solver);
    pieces.reset();
    done = plan.start();
    passedAt = done;
    edge = 0;
    plainUntil = Double.NEGATIVE_INFINITY;
    touches = 0;
    for (Gauge gauge : gauges) {
      gauge.reset();
    }
    if (samples != null) {
      samples.reset();
    }
    if (next != null) {
      next.begin(solver);
    }
  }

  @Override
  public boolean follows(int state) {
    return followed.get(state) || (next != null && next.follows(state));
  }

  @Override
  public void pass(double time, int touched, boolean event) {
    passOwn(time, touched, event);
    if (next != null) {
      next.passOwn(time, touched, event);
    }
  }

  private void passOwn(double time, int touched, boolean event) {
    if (resets != frame.changes.resets() && done >= passedAt) {
      interrupt();
    }
    resets = frame.changes.resets();
    if (time > plainUntil) {
      touches += touched;
      advance(time, event);
    } else if (done < time) {
      pieces.follow(done, time);
      done = time;
    }
    passedAt = time;
    if (event && readsDiscretes && done >= time) {
      interrupt();
    }
  }

  private void advance(double time, boolean event) {
    while (done < time) {
      while (edges[edge] <= done) {
        edge++;
        pieces.enter(edges[edge - 1], edges[edge]);
      }
      double end = time < edges[edge] ? time : edges[edge];
      if (edge == 0 || edge == edges.length - 1) {
        done = end;
        interrupt();
      } else if (samples == null) {
        pieces.follow(done, end);
        done = end;
        plainUntil = edges[edge];
      } else if (!followWide(samples, end, end < time || isAffordable(event))) {
        break;
      }
    }
  }

  /** Whether wide variables may be read now, although no sample is due. */
  private boolean isAffordable(boolean event) {
    double spent = (double) readings.count() * inputs;
    return touches >= inputs
        || spent < (event ? FREE_READS + WORK_SHARE * readings.solverWork() : FREE_READS / 2);
  }

  /** Returns whether it has come any nearer to a time, which it must if it is forced. */
  private boolean followWide(Samples lines, double time, boolean forced) {
    if (forced && done >= passedAt) {
      pieces.follow(done, time);
      lines.interrupt();
      done = time;
    } else {
      double due = lines.due(done, Math.min(plan.span(), edges[edge] - edges[edge - 1]));
      if (due > time && !forced) {
        return false;
      }
      double end = due > done && due < time ? due : time;
      lines.take(done, end, done < passedAt);
      pieces.interrupt();
      done = end;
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
  public void flush(double time) {
    passOwn(time, inputs, false);
    interrupt();
    if (next != null) {
      next.flush(time);
    }
  }

  /** The values after the last event count for the extremes too. */
  public void finish(double time) {
    flush(time);
    double[] last = new double[readings.width];
    readings.values(time, last);
    for (Gauge gauge : gauges) {
      if (gauge.holds(time, time)) {
        gauge.touch(time, last[gauge.column]);
      }
    }
    if (next != null) {
      next.finish(time);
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
    if (next != null) {
      next.advise(notes);
    }
  }
}
