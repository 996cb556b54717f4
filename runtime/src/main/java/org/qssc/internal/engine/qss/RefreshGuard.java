package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.DEADLINE;
import static org.qssc.internal.code.State.HIGH;
import static org.qssc.internal.code.State.LOW;
import static org.qssc.internal.code.State.Q1;
import static org.qssc.internal.code.State.Q2;
import static org.qssc.internal.code.State.SPAN;
import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.X1;
import static org.qssc.internal.code.State.X2;
import static org.qssc.internal.code.State.X3;

import java.util.List;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.StepTimes;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.StateInputs;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Space;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Horizons;
import org.qssc.internal.solve.Plan;

/**
 * Bounds how long a nonlinear derivative goes on its Taylor series. A span is trusted once the
 * derivative, evaluated that far ahead, agrees with the series; spans start short and grow
 * geometrically.
 */
final class RefreshGuard {
  /** The series is exact. */
  static final byte NONE = 0;

  /** Smooth in the states: every evaluation earns a new span. */
  static final byte SLIDING = 1;

  /** It is forced or may jump: only what was looked at is trusted. */
  static final byte FIXED = 2;

  /** Not a whole number, so that the spans do not all fall on a signal's period. */
  private static final double GROWTH = 3.7;

  private static final double GROWN = Math.pow(GROWTH, Fixed.ORDER);

  /**
   * A new span aims at this share of the allowed miss, so that it mostly holds at the first trial.
   */
  private static final double AIM = 0.7;

  /** Past a jump, the miss says nothing of how much shorter the span must be. */
  private static final double LEAST_SHRINKING = 0.25;

  /** The share of the quantum that one span may add to the error. */
  private static final double SLIDING_ERROR = 0.25;

  /** Less where forced, since no step of an input comes along to correct it. */
  private static final double FIXED_ERROR = 0.02;

  /**
   * Damping keeps the errors of forced spans from adding up, and they average a third of their
   * peak.
   */
  private static final double DAMPED_ERROR = 1;

  /** A forced slope that is missed by this share of itself has changed its course. */
  private static final double CHANGED_COURSE = 0.05;

  /** An event may have made the equation much sharper; from here a few growths regain the rest. */
  private static final double SHARE_AFTER_EVENT = 1e-3;

  /**
   * The share of the first span that holds even beside a pole. A state that gets stuck there then
   * takes steps so short that the run ends, instead of crawling to a wrong result.
   */
  private static final double LEAST_SHARE = 1e-4;

  final byte[] kind;
  final double firstSpan;

  /** After an event, the longest span that is taken on trust. */
  final double spanAfterEvent;

  private final Frame frame;
  private final Program program;

  private final int[] family;

  private final Horizons horizons;
  final StateInputs inputs;
  private double f0;
  private double f1;
  private double f2;
  private double damping;

  RefreshGuard(Instance instance, Plan plan) {
    inputs = new StateInputs(instance);
    this.frame = instance.frame();
    this.program = instance.program();

    this.family = instance.structure().members().of(Space.STATE);

    horizons = Horizons.of(plan, instance);
    firstSpan = horizons.first();
    frame.leastSpan = LEAST_SHARE * firstSpan;
    spanAfterEvent = SHARE_AFTER_EVENT * horizons.run();
    List<FamilyInfo> families = program.info().families();
    kind = new byte[families.size()];
    for (int f = 0; f < kind.length; f++) {
      FamilyInfo info = families.get(f);
      boolean exact =
          Fixed.ORDER == 1 ? !info.has(FamilyInfo.READS_TIME) : !info.has(FamilyInfo.NONLINEAR);
      kind[f] = exact ? NONE : info.has(FamilyInfo.UNFORESEEABLE) ? FIXED : SLIDING;
    }
  }

  /**
   * Sets a state's SPAN and DEADLINE. There is no need to look much further ahead than its next
   * step. If the state has just been derived, the frame still holds its series.
   */
  void plan(double[] s, int id, double time, double untilStep, boolean justDerived) {
    int at = id * STRIDE;
    if (kind[family[id]] == NONE || atRest(s, id)) {
      s[at + SPAN] = firstSpan;
      s[at + DEADLINE] = Roots.NEVER;
      return;
    }
    boolean fixed = kind[family[id]] == FIXED;
    // A slope that had to be recovered is not the series' own, and comes without higher terms.
    if (justDerived && fixed && s[at + X2] != 0) {
      f0 = s[at + X1];
    } else {
      frame.nearness = 0;
      Fixed.invalidate(frame);
      f0 = Fixed.DERIVATIVE.run(frame, family[id], id, time);
    }
    double longest = fixed ? horizons.longestLook(time) : StepTimes.trusted(frame, horizons.run());
    boolean smooth = Double.isFinite(frame.c1 + frame.c2);
    f1 = Fixed.ORDER > 1 && smooth ? frame.c1 : 0;
    f2 = Fixed.ORDER > 2 && smooth ? frame.c2 : 0;
    damping = Double.NaN;

    double shortest = horizons.shortest(time);
    double span = Math.max(shortest, Math.min(longest, s[at + SPAN]));
    double excess = excess(s, id, time, span, fixed);
    if (excess <= 1) {
      // A miss grows at least as the span to the order, so most longer spans need no trial.
      while (span < longest && span < GROWTH * untilStep && excess * GROWN <= 1) {
        double next = Math.min(longest, GROWTH * span);
        double further = excess(s, id, time, next, fixed);
        if (!(further <= 1)) {
          break;
        }
        span = next;
        excess = further;
      }
    } else {
      do {
        span *= excess < Roots.NEVER ? Math.max(LEAST_SHRINKING, aimed(excess)) : 0.5;
      } while (span > shortest && !((excess = excess(s, id, time, span, fixed)) <= 1));
    }
    s[at + DEADLINE] = time + span;
    // A forced span is tried again before it is used, so the next one may aim at the limit.
    s[at + SPAN] = fixed && excess <= 1 ? span * Math.min(GROWTH, aimed(excess)) : span;
  }

  /** The factor on a span that brings its excess to the aim. */
  private static double aimed(double excess) {
    return Fixed.ORDER == 1
        ? AIM / excess
        : Fixed.ORDER == 2 ? Math.sqrt(AIM / excess) : Math.cbrt(AIM / excess);
  }

  private boolean atRest(double[] s, int id) {
    int at = id * STRIDE;
    return s[at + X2] == 0
        && s[at + X3] == 0
        && !program.info().families().get(family[id]).has(FamilyInfo.READS_TIME)
        && !inputs.anyMoves(Space.STATE, id, Q1, Q2);
  }

  /** How far the series misses at a span's end, as a share of what is allowed. */
  private double excess(double[] s, int id, double time, double span, boolean fixed) {
    if (!Double.isFinite(f0)) {
      return span <= firstSpan ? 0 : Double.NaN;
    }
    double quantum = Math.max(s[id * STRIDE + HIGH], -s[id * STRIDE + LOW]);
    double ahead = Fixed.DERIVATIVE.run(frame, family[id], id, time + span);
    double miss = Math.abs(ahead - (f0 + span * (f1 + span * f2))) / quantum;
    double excess = miss * span / (fixed ? FIXED_ERROR : SLIDING_ERROR);
    if (fixed && miss > 0) {
      // Misses that are small beside the quantum, but not beside the slope, could add up over the
      // run.
      double bias = miss * quantum / (CHANGED_COURSE * (Math.abs(f0) + Math.abs(ahead)));
      bias = Math.min(bias, miss * horizons.run());
      // It need not shrink with the span, so it may refuse one but must not hold back its growth.
      excess = bias > 1 ? Math.max(excess, bias) : excess;
    }
    return excess * GROWN <= 1
        ? excess
        : Math.min(excess, miss / ((fixed ? DAMPED_ERROR : SLIDING_ERROR) * damping(id, time)));
  }

  // A stiff state turns an error in its slope into an offset of only error/|∂f/∂x|. Not so a stiff
  // pair, whose sum may keep it.
  private double damping(int id, double time) {
    if (Double.isNaN(damping)) {
      frame.seed = id;
      Fixed.invalidate(frame);
      double a =
          Fixed.IMPLICIT && !Fixed.PAIRS ? Fixed.DIAGONAL.run(frame, family[id], id, time) : 0;
      damping = a < 0 && Double.isFinite(a) ? -a : 0;
    }
    return damping;
  }
}
