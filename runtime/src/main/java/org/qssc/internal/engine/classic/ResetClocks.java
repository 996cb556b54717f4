package org.qssc.internal.engine.classic;

import java.util.Arrays;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Space;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/**
 * States that rise steadily and are reset, as a sawtooth is, and that a forcing term reads. That
 * term starts anew in each period, so each must be looked into however long the run.
 */
final class ResetClocks {
  /** With a step's stages, this sees a pulse of a hundredth of the period. */
  private static final int LOOKS_PER_PERIOD = 32;

  /** Their ids, in rising order. */
  private final int[] clocks;

  private final double[] lastReset;
  private final double[] period;

  ResetClocks(Instance instance, Plan plan) {
    IntList found = new IntList();
    int[] family = instance.structure().members().of(Space.STATE);
    Rows readers = instance.structure().derivativeReaders();
    for (int id = 0; id < family.length && !plan.tolerance().given(); id++) {
      boolean read = false;
      if (family[id] >= 0 && !instance.family(Space.STATE, id).has(FamilyInfo.READS_STATES)) {
        for (int k = readers.first(id); k < readers.end(id); k++) {
          read |= isForced(instance.family(Space.STATE, readers.entry(id, k)));
        }
      }
      if (read) {
        found.add(id);
      }
    }
    clocks = found.toArray();
    lastReset = new double[clocks.length];
    period = new double[clocks.length];
  }

  static boolean isForced(FamilyInfo info) {
    return info.kind() == FamilyKind.DERIVATIVE
        && info.has(FamilyInfo.UNFORESEEABLE)
        && info.has(FamilyInfo.NONLINEAR);
  }

  void start(double time) {
    Arrays.fill(lastReset, time);
    Arrays.fill(period, Roots.NEVER);
  }

  void reset(int state, double time) {
    int at = Arrays.binarySearch(clocks, state);
    if (at >= 0 && time > lastReset[at]) {
      period[at] = time - lastReset[at];
      lastReset[at] = time;
    }
  }

  double longestStep(double time) {
    double shortest = Roots.NEVER;
    for (int k = 0; k < clocks.length; k++) {
      shortest = Math.min(shortest, Math.max(period[k], time - lastReset[k]));
    }
    return shortest / LOOKS_PER_PERIOD;
  }
}
