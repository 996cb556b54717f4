package org.qssc.internal.engine.classic;

import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.T;
import static org.qssc.internal.code.State.X0;
import static org.qssc.internal.code.State.X1;
import static org.qssc.internal.code.State.X2;
import static org.qssc.internal.code.State.X3;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.State;
import org.qssc.internal.code.StateValues;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.trace.DenseOutput;
import org.qssc.internal.gauge.Course;
import org.qssc.internal.instance.Structure;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/**
 * The states under a classic method. Those that watchers read are put into their polynomials after
 * each step, on which conditions and rates work just as they do under QSS. Any other state is
 * interpolated only when a clause or a row asks for it.
 */
final class DenseValues extends StateValues implements DenseOutput {
  /** In a step of fewer ticks of the clock, the inner points are lost in rounding. */
  private static final double RESOLVED_TICKS = 1e6;

  /** Over a shorter time, the fifth term of a series may overflow. */
  private static final double SHORTEST_OUTLINE = 1e-40;

  /**
   * A cubic that strays by less than this share of a state's size serves all but extremes, as the
   * error cancels in integrals.
   */
  private static final double MOST_STRAY = 1e-4;

  private final double[] s;
  private final double[] values;
  private final Stepper stepper;
  private final @Nullable Screen screen;
  private final double[] inner;
  private final int[] watched;
  private final boolean[] isWatched;
  private final double[] errorWeights;
  private final double[] weights = new double[Stepper.TERMS];
  private final Quintic series = new Quintic();

  /** The watched states' values at the step's start, a quarter and three quarters of the way. */
  private final double[][] samples;

  private double weighedAt = Double.NaN;

  /** The time of the values. Until the next step, nothing is known around it if this is cut. */
  private double end;

  private boolean isCut;

  /** While the last step has not been put into the polynomials, its start; else NaN. */
  private double unpublishedFrom = Double.NaN;

  private boolean screened;

  DenseValues(Frame frame, Stepper stepper, ErrorScale scale, @Nullable Screen screen) {
    super(frame);
    this.screen = screen;
    inner = new double[screen == null ? 0 : stepper.values.length];
    this.stepper = stepper;
    watched = scale.watched;
    errorWeights = scale.weight;
    s = frame.states;
    values = stepper.values;
    isWatched = new boolean[values.length];
    for (int id : watched) {
      isWatched[id] = true;
    }
    samples = new double[3][watched.length];
  }

  /**
   * On the grid only rates need trajectories; a class without sweeps reads all from the
   * polynomials.
   */
  static int[] watched(Structure structure, boolean onGrid) {
    IntList watched = new IntList();
    Rows readers = structure.watcherReaders();
    int first = onGrid ? structure.members().firstJump() : 0;
    for (int id = 0; id < structure.states(); id++) {
      // A row's watchers stand in rising order.
      if (!Fixed.SWEEPS
          || (!readers.isEmpty(id) && readers.entry(id, readers.end(id) - 1) >= first)) {
        watched.add(id);
      }
    }
    return watched.toArray();
  }

  boolean anyWatched() {
    return watched.length > 0;
  }

  boolean isScreened() {
    return screen != null;
  }

  /** Takes the states over from their polynomials. */
  void takeOver(double time) {
    for (int id = 0; id < values.length; id++) {
      values[id] = s[id * STRIDE + X0];
      s[id * STRIDE + T] = time;
    }
    end = time;
    isCut = true;
    unpublishedFrom = Double.NaN;
    frame.stateValues = this;
  }

  private boolean isPolynomial(int id) {
    return anyWatched() && isWatched[id] && Double.isNaN(unpublishedFrom);
  }

  @Override
  public double value(int id, double time) {
    if (isPolynomial(id)) {
      return State.value(s, id * STRIDE, time);
    }
    return isCut || time >= end ? values[id] : interpolate(id, time);
  }

  private double interpolate(int id, double time) {
    weigh(time);
    double[][] terms = stepper.terms();
    double change = 0;
    for (int k = stepper.termCount(); k-- != 0; ) {
      change += weights[k] * terms[k][id];
    }
    return values[id] + change;
  }

  private void weigh(double time) {
    if (time != weighedAt) {
      weighedAt = time;
      stepper.weigh(time, weights);
    }
  }

  @Override
  public void set(int id, double value, double time) {
    cut(time);
    values[id] = value;
    if (anyWatched() && isWatched[id]) {
      super.set(id, value, time);
    }
  }

  /** The values stand at a time and the dense output means nothing, as after a failed step. */
  void endAt(double time) {
    end = time;
    isCut = true;
    unpublishedFrom = Double.NaN;
  }

  /** A step in place has ended at a time, and the traced states have their slopes in it. */
  void reopen(double time) {
    end = time;
    isCut = false;
    weighedAt = Double.NaN;
  }

  /** Ends the last step at a time within it. */
  void cut(double time) {
    if (isCut) {
      return;
    }
    publish();
    if (time < end) {
      weigh(time);
      Vectors.combine(values, values, weights, stepper.terms(), stepper.termCount());
    }
    // A condition must find its function where its event did.
    for (int id : watched) {
      values[id] = State.value(s, id * STRIDE, time);
    }
    end = time;
    isCut = true;
  }

  /** Makes the watched states straight lines from their values. */
  void straighten(double time, double[] slopes) {
    for (int id : watched) {
      place(id, time, values[id], Double.isFinite(slopes[id]) ? slopes[id] : 0, 0, 0);
    }
  }

  /** Puts a state into its polynomial, for a condition that is tested at this instant alone. */
  void expose(int id, double time) {
    if (!isWatched[id]) {
      place(id, time, value(id, time), 0, 0, 0);
    }
  }

  /** Calm means that no event has happened since the last step. */
  void beforeStep(double time, boolean calm) {
    if (watched.length == values.length) {
      System.arraycopy(values, 0, samples[0], 0, Fixed.length(values));
    } else {
      for (int k = 0; k < watched.length; k++) {
        samples[0][k] = values[watched[k]];
      }
    }
    if (screen != null && !isCut) {
      screen.begin(time, values, calm && screened);
    }
  }

  /**
   * The slopes are those at the step's start, if it is the first after a restart. Returns whether
   * the watchers must look at the step; if not, its cubics wait until they are asked for.
   */
  boolean afterStep(double from, double to, double @Nullable [] slopes) {
    screened = screen != null && !isCut && slopes == null;
    end = to;
    isCut = false;
    weighedAt = Double.NaN;
    unpublishedFrom = Double.NaN;
    if (screened && screen != null && isClear(screen, from)) {
      unpublishedFrom = from;
      return false;
    }
    if (Fixed.DEGREE == 1 && slopes != null) {
      for (int k = 0; k < watched.length; k++) {
        place(watched[k], from, samples[0][k], slopes[watched[k]], 0, 0);
      }
    } else if (watched.length > 0) {
      fitCubics(from, slopes);
    }
    return watched.length > 0;
  }

  private boolean isClear(Screen conditions, double from) {
    for (int point = 1; point <= 2; point++) {
      double time = from + (end - from) * (2 * point - 1) / 4;
      weigh(time);
      Vectors.combine(inner, values, weights, stepper.terms(), stepper.termCount());
      conditions.add(point, time, inner);
    }
    conditions.add(3, end, values);
    return conditions.isClear();
  }

  @Override
  public void publish() {
    if (!Double.isNaN(unpublishedFrom)) {
      fitCubics(unpublishedFrom, null);
      unpublishedFrom = Double.NaN;
    }
  }

  private void sample(double time, double[] out) {
    if (watched.length == values.length) {
      weigh(time);
      Vectors.combine(out, values, weights, stepper.terms(), stepper.termCount());
    } else {
      for (int k = 0; k < watched.length; k++) {
        out[k] = interpolate(watched[k], time);
      }
    }
  }

  /**
   * Interpolates at the Chebyshev-Lobatto points 0, 1/4, 3/4 and 1 of the step. After an event the
   * exact slope takes the place of the second, so that no condition is seen to turn back.
   */
  private void fitCubics(double from, double @Nullable [] slopes) {
    double h = end - from;
    sample(from + h / 4, samples[1]);
    sample(end - h / 4, samples[2]);
    boolean resolved = h > RESOLVED_TICKS * Math.ulp(end);
    double rate = 1 / h;
    double square = resolved ? rate * rate / 3 : 0;
    for (int k = 0; k < watched.length; k++) {
      int id = watched[k];
      double first = samples[0][k];
      double late = samples[2][k] - first;
      double whole = values[id] - first;
      double early =
          slopes != null ? (h * slopes[id] + 8.0 / 3 * late - whole) / 8 : samples[1][k] - first;
      double slope =
          !resolved
              ? whole * rate
              : slopes != null ? slopes[id] : (8 * early - 8.0 / 3 * late + whole) * rate;
      place(
          id,
          from,
          first,
          slope,
          (40 * late - 56 * early - 16 * whole) * square,
          (32 * (early - late) + 16 * whole) * square * rate);
    }
  }

  private void place(int id, double time, double x0, double x1, double x2, double x3) {
    int at = id * STRIDE;
    s[at + T] = time;
    s[at + X0] = x0;
    s[at + X1] = x1;
    s[at + X2] = x2;
    s[at + X3] = x3;
  }

  @Override
  public boolean outline(Course course, double from, double to) {
    if (isCut || to > end || to - from < SHORTEST_OUTLINE) {
      return false;
    }
    course.rough = false;
    for (int id : course.inputs) {
      if (!isPolynomial(id)) {
        double stray = placeCubic(id, from, to);
        if (!Fixed.FIXED_STEP && course.checked && stray * errorWeights[id] > 1) {
          if (stray
              > MOST_STRAY * (Math.abs(values[id]) + (to - from) * Math.abs(s[id * STRIDE + X1]))) {
            return false;
          }
          course.rough = true;
        }
      }
    }
    return true;
  }

  /** Returns how far the cubic parts from the dense output. */
  private double placeCubic(int id, double from, double to) {
    stepper.expand(id, series);
    if (to < end) {
      series.shift(to - end);
    }
    return series.placeCubic(s, id * STRIDE, to, to - from);
  }

  @Override
  public boolean endsAt(double time) {
    return !isCut && time == end;
  }

  @Override
  public double endValue(int id, double time) {
    return values[id];
  }

  @Override
  public double endSlope(int id, double time) {
    return stepper.endSlope(id);
  }
}
