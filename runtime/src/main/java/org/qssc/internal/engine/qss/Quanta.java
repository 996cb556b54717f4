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

  /** Under auto, by state: its value at its last step, and then the quantum that it got there. */
  private final double[] memory;

  Quanta(Instance instance, Plan plan) {
    tolerances = new Tolerances(instance, plan);
    sizes = plan.tolerance().followsSize() ? instance.sizes() : null;
    restingShare = plan.tolerance().restingShare();
    memory = new double[Fixed.ADAPTS_QUANTA ? 2 * instance.structure().states() : 0];
  }

  /** Until a state has moved, nothing says that its offset means anything. */
  void start(int id, double value) {
    if (Fixed.ADAPTS_QUANTA) {
      memory[2 * id] = value;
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
    double motion =
        Math.min(tolerances.mostMotion(id), Tolerance.MOTIONS * Math.abs(value - memory[2 * id]))
            + restingShare * size;
    memory[2 * id] = value;
    memory[2 * id + 1] = Math.max(floor, tolerances.relative(id) * Math.min(size, motion));
    return memory[2 * id + 1];
  }

  double of(int id, double value) {
    return Fixed.ADAPTS_QUANTA ? memory[2 * id + 1] : tolerances.quantum(id, value);
  }
}
