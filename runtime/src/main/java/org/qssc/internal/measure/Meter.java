package org.qssc.internal.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qssc.internal.code.Frame;
import org.qssc.internal.column.Columns;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Role;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Solver;
import org.qssc.internal.solve.Tracer;

/**
 * Follows a solver through the gauges' windows, and has each stretch between two changes of course
 * measured.
 */
public final class Meter implements Tracer {
  /**
   * A variable of more inputs than this is too dear to read whenever one of them steps. It is then
   * read so many times in a run, and as often as adds a little to the work.
   */
  private static final int WIDE = 64;

  private static final int WIDE_SAMPLES = 2000;

  private final Frame frame;
  private final Plan plan;
  private final Readings readings;
  private final Pieces pieces;
  private final Gauge[] gauges;
  private final BitSet followed = new BitSet();
  private final int inputs;
  private final boolean readsDiscretes;

  /** Where windows begin and end, and the first of those that lies ahead. */
  private final double[] edges;

  private int edge;

  /** Up to this time, every stretch goes to the pieces as it is. */
  private double plainUntil;

  /** The last sample of wide variables, if {@link #sampled}, and the one before. */
  private final double[] last;

  private final double[] first;
  private boolean sampled;
  private double done;
  private double passedAt;
  private long touches;
  private long resets;

  Meter(Instance instance, Plan plan, Columns columns, Gauge[] gauges) {
    this.plan = plan;
    this.gauges = gauges;
    frame = instance.frame();
    readings = new Readings(instance, columns);
    pieces = new Pieces(readings, gauges, plan);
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
    inputs = readings.anyAlgebraic ? followed.cardinality() + columns.discretesBehind() : 0;
    edges =
        DoubleStream.concat(
                Arrays.stream(gauges)
                    .flatMapToDouble(gauge -> DoubleStream.of(gauge.from, gauge.to)),
                DoubleStream.of(Roots.NEVER))
            .sorted()
            .distinct()
            .toArray();
    first = new double[width];
    last = new double[width];
  }

  public void begin(Solver solver) {
    readings.begin(solver);
    pieces.reset();
    done = plan.start();
    passedAt = done;
    edge = 0;
    plainUntil = Double.NEGATIVE_INFINITY;

    touches = 0;
    sampled = false;
    for (Gauge gauge : gauges) {
      gauge.reset();
    }
  }

  @Override
  public boolean follows(int state) {
    return followed.get(state);
  }

  @Override
  public void pass(double time, int touched, boolean event) {
    if (resets != frame.changes.resets() && done >= passedAt) {
      interrupt();
    }
    resets = frame.changes.resets();
    if (time > plainUntil) {
      touches += touched;
      advance(time);
    } else if (done < time) {
      pieces.follow(done, time);
      done = time;
    }
    passedAt = time;
    if (event && readsDiscretes && done >= time) {
      interrupt();
    }
  }

  private void advance(double time) {
    while (done < time) {
      while (edges[edge] <= done) {
        edge++;
        pieces.enter(edges[edge - 1], edges[edge]);
      }
      double end = time < edges[edge] ? time : edges[edge];
      if (edge == 0 || edge == edges.length - 1) {
        done = end;
        interrupt();
      } else if (inputs <= WIDE || (touches >= inputs && done >= passedAt)) {
        pieces.follow(done, end);
        done = end;
        touches = 0;
        sampled = false;
        plainUntil = inputs <= WIDE ? edges[edge] : plainUntil;
      } else if (!sample(end, end < time || touches >= inputs)) {
        break;
      }
    }
  }

  private void interrupt() {
    sampled = false;
    pieces.interrupt();
  }

  /** Joins samples by straight lines. Returns whether one was due by a time. */
  private boolean sample(double time, boolean forced) {
    double due = done + plan.span() / WIDE_SAMPLES;
    if (!sampled) {
      readings.values(done, last);
      pieces.interrupt();
      sampled = true;
    }
    if (due > time && !forced) {
      return false;
    }
    double end = Math.min(due, time);
    System.arraycopy(last, 0, first, 0, last.length);
    readings.values(end, last);
    for (Gauge gauge : gauges) {
      if (gauge.holds(done, end)) {
        gauge.add(
            done, end - done, first[gauge.column], last[gauge.column] - first[gauge.column], 0, 0);
      }
    }
    done = end;
    touches = 0;
    return true;
  }

  /** Brings the gauges up to a time at which they are read. */
  public void flush(double time) {
    pass(time, inputs, false);
    interrupt();
  }

  /** The values after the last event count for the extremes too. */
  public void finish(double time) {
    flush(time);
    readings.values(time, last);
    for (Gauge gauge : gauges) {
      if (gauge.holds(time, time)) {
        gauge.touch(time, last[gauge.column]);
      }
    }
  }
}
