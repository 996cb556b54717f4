package org.qssc.internal.engine.qss;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.Tolerances;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.StateSizes;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Tolerance;

/**
 * The quantum of each state. A named method keeps its published max(absolute, relative·|x|). Under
 * auto it follows {@link Tolerance}'s rules for motion and size, as a classic method's error does.
 */
final class Quanta {
  final Tolerances tolerances;
  private final @Nullable StateSizes sizes;
  private final double restingShare;

  private static final int LAST = 0;
  private static final int QUANTUM = 1;
  private static final int ORIGIN = 2;
  private static final int AT_REST = 3;
  private static final int STRIDE = 4;

  /**
   * Under auto, by state: its value and quantum at its last step, its first value, and the most of
   * its size that counts while it rests.
   */
  private final double[] memory;

  Quanta(Instance instance, Plan plan) {
    tolerances = new Tolerances(instance, plan);
    sizes = plan.tolerance().followsSize() ? instance.sizes() : null;
    restingShare = plan.tolerance().restingShare();
    memory = new double[Fixed.ADAPTS_QUANTA ? STRIDE * instance.structure().states() : 0];
  }

  /** Until a state has moved, nothing says that its offset means anything. */
  void start(int id, double value) {
    if (Fixed.ADAPTS_QUANTA) {
      memory[STRIDE * id + LAST] = value;
      memory[STRIDE * id + ORIGIN] = value;
      memory[STRIDE * id + AT_REST] = sizes == null ? Double.MAX_VALUE : 0;
      renew(id, value);
    }
  }

  /** For a state that steps now. */
  double renew(int id, double value) {
    if (!Fixed.ADAPTS_QUANTA) {
      return tolerances.quantum(id, value);
    }
    double floor = tolerances.absolute(id);
    if (sizes != null && tolerances.followsSize(id)) {
      sizes.note(id, value);
      floor = tolerances.relative(id) * sizes.floor(id);
    }
    double size = Math.abs(value);
    int at = STRIDE * id;
    double relative = tolerances.relative(id);
    double resting = restingShare * size;
    if (memory[at + AT_REST] < resting) {
      memory[at + AT_REST] =
          Math.max(
              memory[at + AT_REST], Tolerance.mostAtRest(value, memory[at + ORIGIN], relative));
      resting = Math.min(resting, memory[at + AT_REST]);
    }
    double motion =
        Math.min(tolerances.mostMotion(id), Tolerance.MOTIONS * Math.abs(value - memory[at + LAST]))
            + resting;
    memory[at + LAST] = value;
    memory[at + QUANTUM] = Math.max(floor, relative * Math.min(size, motion));
    return memory[at + QUANTUM];
  }

  double of(int id, double value) {
    return Fixed.ADAPTS_QUANTA ? memory[STRIDE * id + QUANTUM] : tolerances.quantum(id, value);
  }
}
