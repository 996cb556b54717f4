package org.qssc.internal.engine;

import java.util.Arrays;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Roots;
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

  private final Frame frame;

  private final double[] memory;
  private final double runLength;
  private final double tolerance;
  private final double noise;

  VaryingRates(Frame frame, Plan plan, int jumps) {
    this.frame = frame;

    memory = new double[SIZE * jumps];
    runLength = Math.max(plan.span(), Double.MIN_NORMAL);
    tolerance =
        0.1 * Math.max(1e-10, Math.min(1e-3, Math.max(plan.relative()[0], plan.absolute()[0])));
    noise = Math.max(1e-12, 10 * plan.absolute()[0]);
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
    double shortest = Math.max(1e-12 * runLength, 4 * Math.ulp(time));
    double span = Math.min(runLength / 50, Math.max(2.3 * memory[at + TRUSTED], 1e-4 * runLength));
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
        || miss * runLength <= tolerance
        || miss * span <= 1e-3 * tolerance;
  }
}
