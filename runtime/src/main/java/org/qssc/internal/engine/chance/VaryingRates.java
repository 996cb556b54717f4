package org.qssc.internal.engine.chance;

import java.util.Arrays;
import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Horizons;
import org.qssc.internal.solve.Plan;

/**
 * Integrates rates that follow time or states, as parabolas over spans that a look ahead has
 * confirmed.
 */
final class VaryingRates {
  /**
   * Per jump: the rate's first two Taylor coefficients after the value, its trusted span, and 1 if
   * it will fire when it wakes.
   */
  private static final int SIZE = 4;

  private static final int R1 = 0;
  private static final int R2 = 1;
  private static final int TRUSTED = 2;
  private static final int DUE = 3;

  /** Not a whole number, so that the looks do not all fall on a signal's period. */
  private static final double GROWTH = 2.3;

  /** A rate is integrated, so it needs fewer looks than a condition. */
  private static final double LOOKS_PER_SPAN = 10;

  /** The share of the run that is tried first. */
  private static final double FIRST_SHARE = 1e-4;

  /** The integral gets this share of the states' tolerance, which is taken within these bounds. */
  private static final double TOLERANCE_SHARE = 0.1;

  private static final double FINEST = 1e-10;
  private static final double COARSEST = 1e-3;

  /** A span that adds under this share of the tolerance to the integral cannot matter. */
  private static final double NEGLIGIBLE = 1e-3;

  /** States may stray by a few absolute tolerances below 0, and by no less than rounding. */
  private static final double STRAY_TOLERANCES = 10;

  private static final double ROUNDING = 1e-12;

  private final Frame frame;

  private final double[] memory;
  private final Horizons horizons;
  private final double tolerance;
  private final double noise;

  VaryingRates(Instance instance, Plan plan, int jumps) {
    frame = instance.frame();

    memory = new double[SIZE * jumps];
    horizons = Horizons.of(plan, instance);
    tolerance =
        TOLERANCE_SHARE
            * Math.max(
                FINEST, Math.min(COARSEST, Math.max(plan.relative()[0], plan.absolute()[0])));
    noise = Math.max(ROUNDING, STRAY_TOLERANCES * plan.absolute()[0]);
  }

  void reset() {
    Arrays.fill(memory, 0);
  }

  /** How far below 0 the states' own error may take a rate, which then counts as 0. */
  double noise() {
    return noise;
  }

  double integral(int jump, double rate, double elapsed) {
    return Roots.at(0, rate, memory[SIZE * jump + R1] / 2, memory[SIZE * jump + R2] / 3, elapsed);
  }

  void stop(int jump) {
    if (memory.length > 0) {
      memory[SIZE * jump + R1] = 0;
      memory[SIZE * jump + R2] = 0;
    }
  }

  boolean isDue(int jump) {
    return memory[SIZE * jump + DUE] != 0;
  }

  /** Takes the series that was just evaluated, and returns how long to wait. */
  double plan(int jump, int family, int id, double time, double rate, double left) {
    int at = SIZE * jump;
    boolean cutOff =
        !Double.isFinite(frame.c1 + frame.c2)
            || (rate == 0 && (frame.c1 < 0 || (frame.c1 == 0 && frame.c2 < 0)));
    double r1 = cutOff ? 0 : frame.c1;
    double r2 = cutOff ? 0 : frame.c2;
    double shortest = horizons.shortest(time);
    double span =
        Math.min(
            LOOKS_PER_SPAN * horizons.longestLook(time),
            Math.max(GROWTH * memory[at + TRUSTED], FIRST_SHARE * horizons.run()));
    while (span > shortest
        && !agrees(
            Fixed.WATCH.run(frame, family, id, time + span),
            Roots.at(rate, r1, r2, 0, span),
            span)) {
      span /= 2;
    }
    double reach = Math.min(span, Math.max(shortest, Roots.fall(rate, r1, r2, 0)));
    boolean due = Roots.at(0, rate, r1 / 2, r2 / 3, reach) > left;
    memory[at + R1] = r1;
    memory[at + R2] = r2;
    memory[at + TRUSTED] = span;
    memory[at + DUE] = due ? 1 : 0;
    return due ? Math.min(reach, Roots.fall(left, -rate, -r1 / 2, -r2 / 3)) : reach;
  }

  // The integral's error is held to a share of itself, or of 1 over the whole run.
  private boolean agrees(double ahead, double predicted, double span) {
    double miss = Math.abs(Math.max(0, ahead) - Math.max(0, predicted));
    return miss <= tolerance * Math.abs(ahead)
        || miss * horizons.run() <= tolerance
        || miss * span <= NEGLIGIBLE * tolerance;
  }
}
