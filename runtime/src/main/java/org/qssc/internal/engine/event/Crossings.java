package org.qssc.internal.engine.event;

import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.X0;
import static org.qssc.internal.code.State.X1;
import static org.qssc.internal.code.State.X3;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.StateInputs;
import org.qssc.internal.engine.Tolerances;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.LiteralLevels;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Space;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Horizons;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.IntList;

/**
 * Watches functions of the states. A level stands for a band: the positive or negative numbers, 0
 * alone, or [k, k + 1] for a floor. It changes only once the function is seen on or past an edge
 * and heading out, so handlers never run early. Methods return the next time to look.
 */
final class Crossings {
  /**
   * Per watcher: when it last flipped, the value then, how often at that instant, and the span that
   * its series was last good for.
   */
  private static final int SIZE = 4;

  private static final int FLIPPED_AT = 0;
  private static final int RESIDUAL = 1;
  private static final int FLIPS = 2;
  private static final int TRUSTED = 3;

  /** Not a whole number, so that the looks do not all fall on a signal's period. */
  private static final double GROWTH = 2.3;

  /** A series may miss by this share of the way to the edge, which cannot hide a crossing. */
  private static final double AGREEMENT = 0.1;

  /** Just before a turn, the next look is still this share of the span away, so looks end. */
  private static final double LEAST_SHARE_OF_SPAN = 1e-3;

  /** There, back and there again at one instant: two flips may be honest, the third is not. */
  private static final int SUSPECT_FLIPS = 3;

  /** Evaluating a function anew may move its root by so many times the clock's slack. */
  private static final int ROUNDING_SLACKS = 256;

  /**
   * A switch can multiply its own function's rounding, as a diode's resistance does. If the
   * function then makes that up within this share of the time so far, it has not gone back. If that
   * keeps happening, the states' own errors are multiplied, and any setback is let pass.
   */
  private static final double SWITCHED_ROUNDING = 1e-9;

  private static final double NEIGHBOURS_ROUNDING = 10 * SWITCHED_ROUNDING;

  /** Nor has it if it is off by only so many ulps of the states that it reads. */
  private static final double ROUNDING_ULPS = 64;

  /** Outside its band by what its slope makes up in this share of the run, it is on its way in. */
  private static final double SETBACK_SHARE = 1e-3;

  /** While it makes that up, its states may move by so many times their tolerance. */
  private static final double SETBACK_QUANTA = 10;

  /**
   * Rounding does not shrink with the tolerance. So where a switch keeps going back, they may move
   * by this share of their peak.
   */
  private static final double SETBACK_OF_PEAK = 1e-5;

  /** The setback of a function at rest: the rounding of terms in the thousands. */
  private static final double SETBACK_AT_REST = 1e-12;

  /** Only a value this large is suspected of lying beyond a pole. */
  private static final double NEAR_POLE = 1e6;

  /** Only a function this near its edge, and this still, may be there but for rounding. */
  private static final double MOST_BLUR = 1e-9;

  /** Its rounding is sampled so many times, and may be this many times the largest sample. */
  private static final int BLUR_SAMPLES = 4;

  private static final double BLUR_MARGIN = 64;

  private final Instance instance;
  private final Frame frame;
  private final Dynamics dynamics;
  private final Levels levels;
  final Bounces bounces;
  private final StateInputs inputs;
  private final LiteralLevels literal;

  private final int[] family;
  private final FamilyInfo[] families;
  private final boolean[] isFloor;
  private final double[] memory;
  private final Horizons horizons;
  private final Plan plan;
  private @Nullable Tolerances tolerances;

  /**
   * How often at one instant a switch has set its own function back, though that was heading in.
   */
  private int reversals;

  private double reversedAt;

  /** The series and band of the watcher in hand. */
  private double g0;

  private double g1;
  private double g2;
  private double g3;
  private double low;
  private double high;

  /** The rounding of the watcher in hand, if that is all that keeps it from its edge; else 0. */
  private double blur;

  Crossings(Instance instance, Plan plan, Dynamics dynamics, Levels levels) {
    inputs = new StateInputs(instance);
    literal = new LiteralLevels(instance);
    bounces = new Bounces(instance.structure().members().firstJump());
    this.instance = instance;
    this.dynamics = dynamics;
    this.levels = levels;
    this.plan = plan;

    frame = instance.frame();
    family = instance.structure().members().of(Space.WATCHER);
    families = instance.program().info().families().toArray(new FamilyInfo[0]);
    isFloor = floors(instance);
    memory = new double[SIZE * instance.structure().members().firstJump()];
    horizons = Horizons.of(plan, instance);
  }

  static boolean[] floors(Instance instance) {
    List<FamilyInfo> families = instance.program().info().families();
    boolean[] floors = new boolean[families.size()];
    for (int f = 0; f < floors.length; f++) {
      floors[f] = families.get(f).kind() == FamilyKind.FLOOR;
    }
    return floors;
  }

  /** A condition without a value is an error, unless another condition shelters it. */
  static double undefined(Instance instance, int id) {
    if (!instance.family(Space.WATCHER, id).has(FamilyInfo.SHELTERED)) {
      throw instance.fault(
          Space.WATCHER,
          id,
          "this expression{} is not finite; look for a division by zero or a function outside its domain");
    }
    return Roots.NEVER;
  }

  void reset() {
    bounces.reset();
    reversedAt = Double.NaN;
    for (int at = 0; at < memory.length; at += SIZE) {
      memory[at + FLIPPED_AT] = Double.NaN;
      memory[at + TRUSTED] = horizons.first();
    }
  }

  void classify(int id, double time) {
    evaluate(id, time);
    if (!Double.isNaN(g0)) {
      levels.set(id, levelOfValue(id));
    }
  }

  /** Lets the value alone decide the level, and returns it. */
  double test(int id, double time) {
    evaluate(id, time);
    if (Double.isNaN(g0)) {
      undefined(instance, id);
    } else if (levelOfValue(id) != levels.get(id)) {
      levels.flip(id, levelOfValue(id));
    }
    return g0;
  }

  boolean isPastEdge(int id, double time) {
    evaluate(id, time);
    findBand(id);
    return g0 < low || g0 > high;
  }

  /** Whether a function that has just come into its band is heading further in. */
  boolean isSinking(int id, double time) {
    evaluate(id, time);
    return !isFloor[family[id]] && levels.get(id) * (g1 != 0 ? g1 : g2) > 0;
  }

  /** After a jump the value decides the level; after a mere bend the level stands. */
  double update(int id, double time, boolean jumped, boolean reset) {
    evaluate(id, time);
    double side = levels.get(id);
    // The common case: a plain sign, well inside its band.
    if (side * g0 > 0
        && !(Fixed.FLOORS && isFloor[family[id]])
        && !isCurved(id)
        && memory[SIZE * id + FLIPPED_AT] != time) {
      double next = time + Roots.fall(side * g0, side * g1, side * g2, side * g3);
      return next > time ? next : Math.nextUp(time);
    }
    findBand(id);
    if (Double.isNaN(g0)) {
      return time;
    }
    if (jumped && (reset || !stillOnEdge(id, time))) {
      levels.set(id, levelOfValue(id));
      findBand(id);
      memory[SIZE * id + RESIDUAL] = Double.NaN;
    }
    return leaving(id, time) != 0 ? time : next(id, time);
  }

  /**
   * Whether a linear function surely keeps its sign for a span, so that its root need not be found.
   */
  boolean staysClear(int id, double time, double span) {
    // Within a short step, rounding would hide that it has turned on its edge.
    if (!Fixed.LOCAL && memory[SIZE * id + FLIPPED_AT] == time) {
      return false;
    }
    double room = levels.get(id) * valueAt(id, time);
    double reach =
        Fixed.DEGREE > 2 ? Math.abs(frame.c2) + span * Math.abs(frame.c3) : Math.abs(frame.c2);
    return room
        > span * (Fixed.DEGREE > 1 ? Math.abs(frame.c1) + span * reach : Math.abs(frame.c1));
  }

  /** Reads what {@link #staysClear} will; the value means nothing. */
  long fetch(int id) {
    return Double.doubleToRawLongBits(levels.get(id))
        + family[id]
        + (Fixed.IMPLICIT ? frame.stiffInputs[id] : 0);
  }

  double wake(int id, double time) {
    evaluate(id, time);
    findBand(id);
    if (Double.isNaN(g0)) {
      return Math.min(undefined(instance, id), time + horizons.longestLook(time));
    }
    int direction = leaving(id, time);
    if (direction != 0) {
      double stepped = isFloor[family[id]] ? levels.get(id) + direction : direction;
      levels.flip(
          id,
          direction > 0
              ? Math.max(stepped, levelOfValue(id))
              : Math.min(stepped, levelOfValue(id)));
      findBand(id);
      remember(id, time);
    }
    return next(id, time);
  }

  private void remember(int id, double time) {
    int at = SIZE * id;
    bounces.flipped(id, time, time - memory[at + FLIPPED_AT]);
    memory[at + FLIPS] = memory[at + FLIPPED_AT] == time ? memory[at + FLIPS] + 1 : 1;
    memory[at + FLIPPED_AT] = time;
    memory[at + RESIDUAL] = g0;
    if (memory[at + FLIPS] == SUSPECT_FLIPS) {
      IntList states = inputs.of(Space.WATCHER, id);
      for (int k = 0; k < states.size(); k++) {
        dynamics.resynchronize(states.get(k));
      }
    }
  }

  private void evaluate(int id, double time) {
    g0 = valueAt(id, time);
    if (Fixed.CURVED_WATCHERS && Double.isNaN(g0)) {
      literal.apply(Space.WATCHER, id, time);
      g0 = valueAt(id, time);
      literal.restore();
    }
    boolean full = isCurved(id);
    g1 = frame.c1;
    g2 = Fixed.DEGREE > 1 || full ? frame.c2 : 0;
    g3 = Fixed.DEGREE > 2 || full ? frame.c3 : 0;
    if (!Double.isFinite(g0 + g1 + g2 + g3)) {
      g1 = 0;
      g2 = 0;
      g3 = 0;
    }
    if (full
        && g1 * g2 < 0
        && g0 == (isFloor[family[id]] ? Math.rint(g0) : 0)
        && valueAt(id, time - g1 / (2 * g2)) == g0) {
      // Rounding has put it on an edge that it only touches: where it turns, it is no further out.
      g1 = 0;
    }
    blur = full || isMixed(id) ? blur(id, time) : 0;
    if (blur > 0) {
      g0 = Math.rint(g0) + 0.0;
      g1 = 0;
      g2 = 0;
      g3 = 0;
    }
  }

  /** A residual, such as that of a loop's own equation, would otherwise cross 0 without end. */
  private double blur(int id, double time) {
    double reach = Math.abs(isFloor[family[id]] ? g0 - Math.rint(g0) : g0);
    if (!(reach < MOST_BLUR)) {
      return 0;
    }
    reach += Roots.at(0, Math.abs(g1), Math.abs(g2), Math.abs(g3), horizons.longestLook(time));
    // A mode may hold its own function at the edge, always with the same rounding.
    double most =
        isMixed(id) && reach < MOST_BLUR ? Math.ulp(inputs.largest(Space.WATCHER, id)) : 0;
    for (int k = 1; k <= BLUR_SAMPLES && reach > 0 && reach < MOST_BLUR; k++) {
      double ahead = time + k * GROWTH * horizons.shortest(time);
      most = Math.max(most, Math.abs(valueAt(id, ahead) - Roots.at(g0, g1, g2, g3, ahead - time)));
    }
    return reach <= BLUR_MARGIN * most && most < MOST_BLUR ? BLUR_MARGIN * most : 0;
  }

  /** Evaluates the series on x, or on q where {@link StiffViews} says so. */
  private double valueAt(int id, double time) {
    if (!Fixed.IMPLICIT || !Fixed.WATCHES_STATES || frame.stiffInputs[id] == 0) {
      return Fixed.WATCH.run(frame, family[id], id, time);
    }
    frame.view = Q0 - X0;
    Fixed.invalidate(frame);
    double value = Fixed.WATCH.run(frame, family[id], id, time);
    frame.view = 0;
    Fixed.invalidate(frame);
    return value;
  }

  private boolean isMixed(int id) {
    return Fixed.MIXED && families[family[id]].has(FamilyInfo.MIXED);
  }

  private boolean isCurved(int id) {
    return Fixed.CURVED_WATCHERS && families[family[id]].has(FamilyInfo.NONLINEAR);
  }

  private void findBand(int id) {
    double level = levels.get(id);
    boolean floor = Fixed.FLOORS && isFloor[family[id]];
    low = floor ? level : level < 0 ? Double.NEGATIVE_INFINITY : 0;
    high = floor ? level + 1 : level > 0 ? Double.POSITIVE_INFINITY : 0;
  }

  private double levelOfValue(int id) {
    return isFloor[family[id]] ? Math.floor(g0) : Math.signum(g0);
  }

  /** Whether the function has only just crossed, and the jump moved it by no more than rounding. */
  private boolean stillOnEdge(int id, double time) {
    double outside = g0 < low ? g0 - low : g0 > high ? g0 - high : 0;
    if (outside != 0) {
      return outside * g1 < 0 && isSetback(id, time, Math.abs(outside));
    }
    // A loop's mode may round its own function to 0, and leaving the mode would undo that.
    return memory[SIZE * id + FLIPPED_AT] == time
        || (isMixed(id) && g0 == 0 && levels.get(id) * g1 > 0);
  }

  /** Whether a function that is outside its band, and heading in, is there only by error. */
  private boolean isSetback(int id, double time, double distance) {
    double rounding = ROUNDING_SLACKS * Plan.slack(time) * Math.abs(g1);
    // In a loop, another's switch multiplies its rounding just as much as its own.
    double share = isMixed(id) ? NEIGHBOURS_ROUNDING : 0;
    if (memory[SIZE * id + FLIPPED_AT] == time) {
      reversals = time == reversedAt ? reversals + 1 : 1;
      reversedAt = time;
      share = reversals < SUSPECT_FLIPS ? SWITCHED_ROUNDING : SETBACK_SHARE;
      rounding += ROUNDING_ULPS * Math.ulp(inputs.largest(Space.WATCHER, id));
    }
    return distance <= rounding
        || (distance <= rounding + share * (time - horizons.start()) * Math.abs(g1)
            && statesHardlyMove(id, time, distance / Math.abs(g1)));
  }

  /**
   * A stiff mode undoes a true jump in no time too, as an open switch does a coil's current. But
   * its states then really move.
   */
  private boolean statesHardlyMove(int id, double time, double span) {
    int slope =
        Fixed.IMPLICIT && Fixed.WATCHES_STATES && frame.stiffInputs[id] != 0 ? State.Q1 : State.X1;
    IntList states = inputs.of(Space.WATCHER, id);
    for (int k = 0; k < states.size(); k++) {
      int at = states.get(k) * State.STRIDE;
      if (Math.abs(frame.states[at + slope]) * span > negligibleMove(states.get(k), time)) {
        return false;
      }
    }
    return true;
  }

  private double negligibleMove(int state, double time) {
    tolerances = tolerances != null ? tolerances : new Tolerances(instance, plan);
    double size = Math.abs(frame.states[state * State.STRIDE + State.X0]);
    if (!tolerances.followsSize(state)) {
      return SETBACK_QUANTA * tolerances.quantum(state, size);
    }
    double move = SETBACK_QUANTA * tolerances.quantum(state, size + instance.sizes().floor(state));
    return reversedAt == time && reversals >= SUSPECT_FLIPS
        ? Math.max(move, SETBACK_OF_PEAK * instance.sizes().peak(state))
        : move;
  }

  /** 1 or −1 if the function is leaving its band upwards or downwards, else 0. */
  private int leaving(int id, double time) {
    double value = onBand(id, time);
    if (value > low && value < high) {
      return 0;
    }
    double heading = g1 != 0 ? g1 : g2 != 0 ? g2 : g3;
    boolean justFlipped = memory[SIZE * id + FLIPPED_AT] == time;
    if (value >= high
        && (heading > 0
            || (g0 > high && !justFlipped && (heading == 0 || farFromEdge(g0 - high))))) {
      return 1;
    }
    return value <= low
            && (heading < 0
                || (g0 < low && !justFlipped && (heading == 0 || farFromEdge(low - g0))))
        ? -1
        : 0;
  }

  // Rounding, or a step of a state that is seen through q, may set a function back a little on its
  // way in.
  private boolean farFromEdge(double distance) {
    // Beyond a pole the slope points at the edge too, but the curve bends away before it gets
    // there.
    return distance > SETBACK_SHARE * horizons.run() * Math.abs(g1) + SETBACK_AT_REST
        || (distance > NEAR_POLE && distance * Math.abs(g2) > 0.5 * g1 * g1);
  }

  /** The value, put on the edge if it is outside the band or has only just come in. */
  private double onBand(int id, double time) {
    if (memory[SIZE * id + FLIPPED_AT] == time
        && memory[SIZE * id + RESIDUAL] == g0
        && !families[family[id]].has(FamilyInfo.ROUGH)
        && !lingers()) {
      return g0 - low < high - g0 ? low : high;
    }
    return g0 < low ? low : g0 > high ? high : g0;
  }

  /**
   * Whether it is inside its band, however near the edge, and too slow to get there within the run.
   */
  private boolean lingers() {
    return g0 > low
        && g0 < high
        && room(g0) > Roots.at(0, Math.abs(g1), Math.abs(g2), Math.abs(g3), horizons.run());
  }

  private double next(int id, double time) {
    double start = onBand(id, time);
    double wait = Double.isInfinite(start) ? Roots.NEVER : Roots.exit(start, g1, g2, g3, low, high);
    if (isCurved(id)) {
      wait = lookAhead(id, time, wait);
    }
    double next = time + wait;
    return next > time ? next : Math.nextUp(time);
  }

  /**
   * The longest wait, up to the series' root, over which the function is seen to follow its series
   * without leaving the band.
   */
  private double lookAhead(int id, double time, double root) {
    int at = SIZE * id;
    double shortest = horizons.shortest(time);
    double span = Math.min(horizons.run(), GROWTH * memory[at + TRUSTED]);
    if (span > horizons.longestLook(time)
        && (families[family[id]].has(FamilyInfo.READS_TIME)
            || inputs.anyMoves(Space.WATCHER, id, X1, X3))) {
      span = horizons.longestLook(time);
    }
    // The closest approach to an edge deserves a look of its own.
    double wait =
        Math.min(
            Math.min(span, root), Math.max(Roots.turn(g1, g2, g3), LEAST_SHARE_OF_SPAN * span));
    while (wait > shortest) {
      double ahead = valueAt(id, time + wait);
      double predicted = Roots.at(g0, g1, g2, g3, wait);
      boolean agrees =
          ahead == predicted
              || (ahead == g0 && room(g0) == 0)
              || Math.abs(ahead - predicted)
                  <= blur + AGREEMENT * Math.max(room(g0), room(predicted));
      double outside = Math.max(low - ahead, ahead - high);
      if (!agrees) {
        wait /= 2;
        span = wait;
      } else if (outside > blur) {
        double back = Math.min(wait / 2, 2 * outside * wait / Math.abs(ahead - g0));
        if (back <= 2 * Math.ulp(time + wait)) {
          break;
        }
        wait -= back;
      } else {
        break;
      }
    }
    memory[at + TRUSTED] =
        Math.max(shortest, wait < span ? Math.min(span, memory[at + TRUSTED]) : span);
    return wait;
  }

  private double room(double value) {
    return Math.min(Math.abs(value - low), Math.abs(high - value));
  }
}
