package org.qssc.internal.engine.classic;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.Tolerances;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.StateSizes;
import org.qssc.internal.random.Keys;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Tolerance;

/** The error that a step may make in each state, and the norm that follows from that. */
final class ErrorScale {
  /** Steps between updates of the floors. A late one only makes the tolerance tighter. */
  private static final int STEPS_PER_UPDATE = 8;

  /** A nudge of a few ulps shows how much of a derivative is rounding. */
  private static final double NUDGE = 0x1p-50;

  /** An error estimate sums several slopes, so it may hold so many times a slope's rounding. */
  private static final double ROUNDINGS = 16;

  /**
   * Conditions, and then rows, see a state as a cubic in each step. That may stray by so many
   * tolerances, which ordinary steps keep to. A solution that is a polynomial would not, as it
   * makes no error to hold them back.
   */
  private static final double MOST_STRAY = 5;

  /**
   * The cubic through the Chebyshev-Lobatto points misses u⁴ by at most this, for u from 0 to 1.
   */
  private static final double STRAY = 1.0 / 64;

  /** One over each state's allowed error. */
  final double[] weight;

  /** The states that conditions read. */
  final int[] watched;

  final Tolerances tolerances;

  /** The state with the largest entry in the last norm. */
  int worst;

  private final Equations equations;
  private final @Nullable StateSizes sizes;
  private final double[] relative;
  private final double[] floor;

  /** The floors that rounding has turned out to need; empty until then. */
  private double[] rounding = new double[0];

  /** By state: its first value, and the most of its size that counts while it rests. */
  private final double[] origin;

  private final double[] mostAtRest;
  private final double[] mostMotion;

  private final double restingShare;
  private final boolean followsMotion;
  private int untilUpdate;
  private int untilProbe;

  ErrorScale(Instance instance, Plan plan, Equations equations) {
    watched = DenseValues.watched(instance.structure(), plan.conditions() == Plan.Conditions.GRID);
    this.equations = equations;
    tolerances = new Tolerances(instance, plan);
    sizes = plan.tolerance().followsSize() ? instance.sizes() : null;
    followsMotion = plan.tolerance().followsMotion();
    restingShare = plan.tolerance().restingShare();
    weight = new double[equations.size];
    relative = new double[equations.size];
    floor = new double[equations.size];
    origin = new double[equations.size];
    mostAtRest = new double[equations.size];
    mostMotion = new double[equations.size];
    for (int id = 0; id < floor.length; id++) {
      relative[id] = tolerances.relative(id);
      floor[id] = tolerances.absolute(id);
      mostMotion[id] = tolerances.mostMotion(id);
    }
  }

  void reset() {
    untilUpdate = 0;
    untilProbe = 0;
    Arrays.fill(rounding, 0);
    Arrays.fill(origin, Double.NaN);
    Arrays.fill(mostAtRest, sizes == null ? Double.MAX_VALUE : 0);
  }

  /** Is told of the values before each step. */
  void follow(double[] values) {
    if (sizes != null && --untilUpdate < 0) {
      untilUpdate = STEPS_PER_UPDATE;
      untilProbe--;
      for (int id = 0; id < floor.length; id++) {
        sizes.note(id, values[id]);
        origin[id] = Double.isNaN(origin[id]) ? values[id] : origin[id];
        mostAtRest[id] =
            Math.max(mostAtRest[id], Tolerance.mostAtRest(values[id], origin[id], relative[id]));
      }
      for (int id = 0; id < floor.length; id++) {
        if (tolerances.followsSize(id)) {
          floor[id] = relative[id] * sizes.floor(id) + (rounding.length == 0 ? 0 : rounding[id]);
        }
      }
    }
  }

  /** For a step between two vectors, which moves each state by about factor·(|one| + |other|). */
  void weigh(double[] from, double[] to, double[] one, double[] other, double factor) {
    if (followsMotion) {
      weighByMotion(from, to, one, other, Tolerance.MOTIONS * factor);
      return;
    }
    if (Fixed.PARTED) {
      Vectors.team().share(weight.length, (part, first, end) -> weighBySize(first, end, from, to));
    } else {
      weighBySize(0, Fixed.length(weight), from, to);
    }
  }

  private void weighBySize(int first, int end, double[] from, double[] to) {
    for (int id = first; id < end; id++) {
      weight[id] = 1 / (floor[id] + relative[id] * Math.max(Math.abs(from[id]), Math.abs(to[id])));
    }
  }

  /** The same, where the relative tolerance applies to no more than that motion. */
  void weighByMotion(double[] from, double[] to, double[] one, double[] other, double factor) {
    if (Fixed.PARTED) {
      Vectors.team()
          .share(
              weight.length,
              (part, first, end) -> weighByMotion(first, end, from, to, one, other, factor));
    } else {
      weighByMotion(0, Fixed.length(weight), from, to, one, other, factor);
    }
  }

  private void weighByMotion(
      int first, int end, double[] from, double[] to, double[] one, double[] other, double factor) {
    double resting = restingShare;
    for (int id = first; id < end; id++) {
      double size = Math.max(Math.abs(from[id]), Math.abs(to[id]));
      double motion = Math.min(mostMotion[id], factor * (Math.abs(one[id]) + Math.abs(other[id])));
      weight[id] =
          1
              / (floor[id]
                  + relative[id]
                      * Math.min(size, motion + Math.min(resting * size, mostAtRest[id])));
    }
  }

  /**
   * The largest entry and not the mean, so that a few active states cannot hide among idle ones.
   * Infinite if any is not a number.
   */
  double norm(double[] vector) {
    if (Fixed.PARTED) {
      int[] worstOf = new int[Vectors.team().parts];
      Vectors.team()
          .share(weight.length, (part, first, end) -> worstOf[part] = worstOf(first, end, vector));
      worst = 0;
      for (int id : worstOf) {
        worst = entry(id, vector) > entry(worst, vector) ? id : worst;
      }
    } else {
      worst = worstOf(0, Fixed.length(weight), vector);
    }
    return weight.length == 0 ? 0 : entry(worst, vector);
  }

  private double entry(int id, double[] vector) {
    double entry = Math.abs(vector[id]) * weight[id];
    return Double.isNaN(entry) ? Double.POSITIVE_INFINITY : entry;
  }

  private int worstOf(int first, int end, double[] vector) {
    double most = 0;
    int at = 0;
    for (int id = first; id < end; id++) {
      if (!(Math.abs(vector[id]) * weight[id] <= most)) {
        most = entry(id, vector);
        at = id;
      }
    }
    return at;
  }

  /**
   * After a step was refused: a state that is 0 but for rounding has no digits to hold. If the
   * worst one is such, the floors rise to the rounding, though never above the plain absolute
   * tolerance.
   */
  void allowForRounding(double time, double step, double[] values) {
    if (sizes == null || untilProbe > 0 || weight[worst] * tolerances.absolute(worst) < 1) {
      return;
    }
    untilProbe = 1;
    double[] nudged = new double[values.length];
    double[] slopes = new double[values.length];
    double[] others = new double[values.length];
    for (int id = 0; id < values.length; id++) {
      nudged[id] =
          values[id]
              * (1 + NUDGE * (4 * Keys.unit(Keys.bits(Double.doubleToRawLongBits(time), id)) - 2));
    }
    equations.evaluate(time, values, slopes);
    equations.evaluate(time * (1 + NUDGE), nudged, others);
    if (!(ROUNDINGS * ROUNDINGS * step * Math.abs(others[worst] - slopes[worst]) * weight[worst]
        > 1)) {
      return;
    }
    for (int id = 0; id < values.length; id++) {
      raiseFloor(id, ROUNDINGS * ROUNDINGS * step * Math.abs(others[id] - slopes[id]));
    }
  }

  /**
   * A step over which the second derivative adds about the allowed error; that goes into {@code
   * bend}.
   */
  double firstStep(double time, double[] values, double[] slopes, double[] trial, double[] bend) {
    double longest = equations.longestStep(time);
    weigh(values, values, values, values, 1);
    // The probe moves no state by more than its allowed error, or else by nothing that the clock
    // can tell.
    double probe =
        Math.max(
            Math.min(Math.sqrt(NUDGE) * longest, 1 / norm(slopes)),
            4 * Math.ulp(time) + NUDGE * NUDGE * longest);
    for (int id = 0; id < values.length; id++) {
      trial[id] = values[id] + probe * slopes[id];
    }
    equations.evaluate(time + probe, trial, bend);
    for (int id = 0; id < values.length; id++) {
      double second = (bend[id] - slopes[id]) / probe;
      bend[id] = Double.isFinite(second) ? second : 0;
    }
    return Math.min(longest, Math.max(probe, Math.sqrt(2 / norm(bend))));
  }

  /**
   * After the shortest step was refused: a state that is about to leave 0 has no size yet, and the
   * clock cannot tell when it left. If the worst one is such, its floor rises to that step's error,
   * though never above the plain absolute tolerance. Returns whether it did.
   */
  boolean allowForClock(double[] values, double[] error) {
    double needed = ROUNDINGS * Math.abs(error[worst]);
    if (sizes == null
        || values[worst] != 0
        || !(needed > floor[worst] && needed <= tolerances.absolute(worst))) {
      return false;
    }
    raiseFloor(worst, needed);
    return true;
  }

  private void raiseFloor(int id, double needed) {
    rounding = rounding.length == 0 ? new double[floor.length] : rounding;
    if (needed > rounding[id]) {
      rounding[id] = Math.min(needed, tolerances.absolute(id));
      floor[id] = Math.max(floor[id], rounding[id]);
    }
  }

  /** The share of what is allowed by which a state's cubic strays, given its term in u⁴. */
  double stray(int id, double quartic) {
    return STRAY / MOST_STRAY * Math.abs(quartic) * weight[id];
  }
}
