package org.qssc.internal.instance;

import java.util.Arrays;
import java.util.List;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/**
 * States that rise steadily and are reset, as a sawtooth is, and that a forcing term reads. That
 * term starts anew in each period, so each must be looked into however long the run.
 */
public final class ResetClocks {
  /** Their ids, in rising order. */
  private final int[] clocks;

  private final double[] lastReset;

  /** The shortest recent period, and when it ended. */
  private double period;

  private double periodEnd;

  ResetClocks(List<FamilyInfo> families, Structure structure) {
    IntList found = new IntList();
    int[] family = structure.members().of(Space.STATE);
    Rows readers = structure.derivativeReaders();
    for (int id = 0; id < family.length; id++) {
      boolean read = false;
      if (family[id] >= 0 && !families.get(family[id]).has(FamilyInfo.READS_STATES)) {
        for (int k = readers.first(id); k < readers.end(id); k++) {
          read |= isForced(families.get(family[readers.entry(id, k)]));
        }
      }
      if (read) {
        found.add(id);
      }
    }
    clocks = found.toArray();
    lastReset = new double[clocks.length];
  }

  public static boolean isForced(FamilyInfo info) {
    return info.kind() == FamilyKind.DERIVATIVE
        && info.has(FamilyInfo.UNFORESEEABLE)
        && info.has(FamilyInfo.NONLINEAR);
  }

  void start(double time) {
    Arrays.fill(lastReset, time);
    period = Double.POSITIVE_INFINITY;
    periodEnd = time;
  }

  public void reset(int state, double time) {
    int at = Arrays.binarySearch(clocks, state);
    if (at >= 0 && time > lastReset[at]) {
      if (time - lastReset[at] <= period(time)) {
        period = time - lastReset[at];
        periodEnd = time;
      }
      lastReset[at] = time;
    }
  }

  /** The shortest period, which grows once its clock is overdue. */
  public double period(double time) {
    return Math.max(period, time - periodEnd);
  }
}
