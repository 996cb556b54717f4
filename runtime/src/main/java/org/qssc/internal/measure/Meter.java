package org.qssc.internal.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.State;
import org.qssc.internal.column.Columns;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Role;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Solver;
import org.qssc.internal.solve.Tracer;

/**
 * Cuts the trajectories of some variables into cubic pieces for their gauges. A state's own
 * polynomial serves where it has one. Anything else is read at the four Lobatto points of a piece,
 * which is halved while an algebraic variable misses its cubic between them.
 */
public final class Meter implements Tracer {
  private static final double INNER = 0.5 - Math.sqrt(0.05);
  private static final double ROOT_FIVE = Math.sqrt(5);

  /** Off the middle, where any odd function would fit. */
  private static final double PROBE = 0.46;

  /**
   * A piece that bends by less than this share of its value is taken for a parabola, which spares a
   * reading.
   */
  private static final double GENTLE = 0.005;

  private static final int MOST_HALVINGS = 16;

  /** A cubic may miss by this share of the variable's size. */
  private static final double MISS = 1e-5;

  /** After a piece has fitted, so many that are no longer go unchecked. */
  private static final int UNCHECKED = 16;

  /**
   * A variable of more inputs than this is too dear to read whenever one of them steps. It is then
   * read so many times in a run, and as often as adds a little to the work.
   */
  private static final int WIDE = 64;

  private static final int WIDE_SAMPLES = 2000;

  private final Frame frame;
  private final Plan plan;
  private final Columns columns;
  private final Gauge[] gauges;
  private final BitSet followed = new BitSet();
  private final int inputs;
  private final boolean anyAlgebraic;
  private final boolean readsDiscretes;
  private final double[] edges;
  private final double[] first;
  private final double[] early;
  private final double[] late;
  private final double[] last;
  private final double[] size;
  private final double[] terms;
  private @Nullable Solver solver;
  private double done;
  private double passedAt;
  private long touches;
  private long resets;
  private boolean gentle;
  private int edge;
  private boolean lastIsFresh;
  private double trusted;
  private int unchecked;

  Meter(Instance instance, Plan plan, Columns columns, Gauge[] gauges) {
    this.plan = plan;
    this.columns = columns;
    this.gauges = gauges;
    frame = instance.frame();
    int width = columns.size();
    boolean any = false;
    for (int k = 0; k < width; k++) {
      any |= columns.variable(k).role() == Role.ALGEBRAIC || columns.isDerivative(k);
      if (columns.variable(k).role() == Role.STATE) {
        followed.set(
            columns.isDerivative(k) ? 0 : columns.address(k),
            columns.isDerivative(k) ? instance.structure().states() : columns.address(k) + 1);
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
    anyAlgebraic = any;
    inputs = any ? followed.cardinality() + columns.discretesBehind() : 0;
    edges =
        DoubleStream.concat(
                Arrays.stream(gauges)
                    .flatMapToDouble(gauge -> DoubleStream.of(gauge.from, gauge.to)),
                DoubleStream.of(Roots.NEVER))
            .sorted()
            .distinct()
            .toArray();
    first = new double[width];
    early = new double[width];
    late = new double[width];
    last = new double[width];
    size = new double[width];
    terms = new double[4 * width];
  }

  public void begin(Solver of) {
    solver = of;
    done = plan.start();
    passedAt = done;
    edge = 0;
    touches = 0;
    lastIsFresh = false;
    trusted = 0;
    gentle = false;
    Arrays.fill(size, 0);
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
    touches += touched;
    lastIsFresh &= resets == frame.changes.resets() || done < passedAt;
    resets = frame.changes.resets();
    while (done < time) {
      while (edges[edge] <= done) {
        edge++;
      }
      double end = Math.min(time, edges[edge]);
      if (edge == 0 || edge == edges.length - 1) {
        done = end;
        lastIsFresh = false;
      } else if (inputs <= WIDE || (touches >= inputs && done >= passedAt)) {
        follow(done, end);
        done = end;
        touches = 0;
      } else if (!sample(end, end < time || touches >= inputs)) {
        break;
      }
    }
    passedAt = time;
    lastIsFresh &= !event || done < time || !readsDiscretes;
  }

  /** Joins samples by straight lines. Returns whether one was due by a time. */
  private boolean sample(double time, boolean forced) {
    double due = done + plan.span() / WIDE_SAMPLES;
    if (!lastIsFresh) {
      read(done, last);
      lastIsFresh = true;
    }
    if (due > time && !forced) {
      return false;
    }
    double end = Math.min(due, time);
    System.arraycopy(last, 0, first, 0, last.length);
    read(end, last);
    for (Gauge gauge : gauges) {
      if (gauge.from <= done && end <= gauge.to) {
        gauge.add(
            done, end - done, first[gauge.column], last[gauge.column] - first[gauge.column], 0, 0);
      }
    }
    done = end;
    touches = 0;
    return true;
  }

  private void follow(double from, double to) {
    if (anyAlgebraic || frame.stateValues != frame.polynomials) {
      int pieces =
          anyAlgebraic ? (int) Math.ceil((to - from) * Plan.DEFAULT_ROWS / plan.span()) : 1;
      for (int k = 0; k < pieces; k++) {
        interpolate(
            from + (to - from) * k / pieces,
            k + 1 == pieces ? to : from + (to - from) * (k + 1) / pieces,
            0);
      }
      return;
    }
    lastIsFresh = false;
    double h = to - from;
    double[] s = frame.states;
    for (Gauge gauge : gauges) {
      if (gauge.from <= from && to <= gauge.to) {
        int address = columns.address(gauge.column);
        if (columns.variable(gauge.column).role() == Role.STATE) {
          int at = address * State.STRIDE;
          double e = from - s[at + State.T];
          double bend = s[at + State.X2] + 3 * e * s[at + State.X3];
          gauge.add(
              from,
              h,
              State.value(s, at, from),
              h * (s[at + State.X1] + e * (s[at + State.X2] + bend)),
              h * h * bend,
              h * h * h * s[at + State.X3]);
        } else {
          gauge.add(from, h, frame.discretes[address], 0, 0, 0);
        }
      }
    }
  }

  private void interpolate(double from, double to, int halvings) {
    double h = to - from;
    if (lastIsFresh) {
      System.arraycopy(last, 0, first, 0, last.length);
    } else {
      read(from, first);
    }
    read(to, last);
    boolean checked = anyAlgebraic && (h > trusted || unchecked-- <= 0) && halvings < MOST_HALVINGS;
    if (checked || !gentle || !fitParabolas(from + h / 2)) {
      read(from + INNER * h, early);
      read(to - INNER * h, late);
      for (int k = 0; k < first.length; k++) {
        fit(k);
      }
      gentle = isGentle();
    }
    if (checked) {
      if (!fitsAt(from + PROBE * h)) {
        trusted = 0;
        System.arraycopy(first, 0, last, 0, last.length);
        lastIsFresh = true;
        interpolate(from, from + h / 2, halvings + 1);
        interpolate(from + h / 2, to, halvings + 1);
        return;
      }
      trusted = Math.max(trusted, h);
      unchecked = UNCHECKED;
    }
    lastIsFresh = true;
    for (Gauge gauge : gauges) {
      int at = 4 * gauge.column;
      if (gauge.from <= from && to <= gauge.to) {
        gauge.add(from, h, terms[at], terms[at + 1], terms[at + 2], terms[at + 3]);
      }
    }
  }

  /** A ratio of two sums has no value at the start; the nearest point stands in for it. */
  private void fit(int k) {
    double a = Double.isNaN(first[k]) ? early[k] : first[k];
    double sum = early[k] + late[k] - 2 * a;
    double tilt = ROOT_FIVE * (late[k] - early[k]);
    double whole = last[k] - a;
    terms[4 * k] = a;
    terms[4 * k + 1] = 2.5 * (sum - tilt) + whole;
    terms[4 * k + 3] = 5 * (whole - tilt);
    terms[4 * k + 2] = whole - terms[4 * k + 1] - terms[4 * k + 3];
  }

  private boolean fitsAt(double time) {
    read(time, early);
    boolean fits = true;
    for (int k = 0; k < early.length; k++) {
      size[k] = Math.max(size[k], Math.abs(early[k]) + Math.abs(terms[4 * k + 1]) / 4);
      fits &=
          !(Math.abs(
                  early[k]
                      - Roots.at(
                          terms[4 * k],
                          terms[4 * k + 1],
                          terms[4 * k + 2],
                          terms[4 * k + 3],
                          PROBE))
              > MISS * size[k] + Math.ulp(1.0));
    }
    return fits;
  }

  private void read(double time, double[] values) {
    columns.read(time, values, solver);
  }

  /** Brings the gauges up to a time at which they are read. */
  public void flush(double time) {
    pass(time, inputs, false);
    lastIsFresh = false;
  }

  /** The values after the last event count for the extremes too. */
  public void finish(double time) {
    flush(time);
    read(time, last);
    lastIsFresh = false;
    for (Gauge gauge : gauges) {
      if (gauge.from <= time && time <= gauge.to) {
        gauge.touch(time, last[gauge.column]);
      }
    }
  }

  /** Returns whether they will do. Their integrals are those of the cubics. */
  private boolean fitParabolas(double middle) {
    read(middle, early);
    for (int k = 0; k < first.length; k++) {
      terms[4 * k] = first[k];
      terms[4 * k + 2] = 2 * (first[k] + last[k]) - 4 * early[k];
      terms[4 * k + 1] = last[k] - first[k] - terms[4 * k + 2];
      terms[4 * k + 3] = 0;
    }
    return isGentle();
  }

  /** Whether the pieces hardly bend, and none is near a turn that could be an extreme. */
  private boolean isGentle() {
    for (Gauge gauge : gauges) {
      int at = 4 * gauge.column;
      double bend = Math.abs(terms[at + 2]) + Math.abs(terms[at + 3]);
      if (!(bend <= GENTLE * Math.abs(terms[at]))
          || (gauge.wantsExtremes
              && Math.abs(terms[at + 1]) < 3 * bend
              && gauge.isNearExtreme(terms[at], 4 * bend))) {
        return false;
      }
    }
    return true;
  }
}
