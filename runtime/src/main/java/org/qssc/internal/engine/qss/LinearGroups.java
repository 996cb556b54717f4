package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.Q2;
import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.X0;
import static org.qssc.internal.code.State.X1;
import static org.qssc.internal.code.State.X2;
import static org.qssc.internal.code.State.X3;

import java.util.Arrays;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Groups;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.Rows;

/**
 * For groups with x' = A·x + b between events: A and b as numbers. Each Taylor coefficient is then
 * A times the one before, which is several times as fast as the generated series.
 */
final class LinearGroups {
  private final Frame frame;
  private final double[] s;
  private final int[] family;
  private final int[] start;
  private final int[] members;
  private final Routine partial;
  private final Routine value;

  /** By position among the members: where its row of A begins, and its b. */
  private final int[] rowStart;

  private final double[] constants;

  /** By entry of A: where the state that it multiplies begins in the frame, and its value. */
  private final int[] offsets;

  private final double[] entries;
  private final boolean[] current;

  LinearGroups(Instance instance, Groups groups) {
    frame = instance.frame();
    s = frame.states;
    family = instance.structure().members().of(Space.STATE);
    start = groups.start();
    members = groups.members();
    partial = instance.program().routine(Purpose.PARTIAL);
    value = instance.program().routine(Purpose.DERIVATIVE_1);
    Rows inputs = instance.structure().derivativeReaders().transposed(members.length);
    rowStart = new int[members.length + 1];
    constants = new double[members.length];
    offsets = new int[inputs.entries()];
    entries = new double[offsets.length];
    current = new boolean[groups.count()];
    for (int k = 0, entry = 0; k < members.length; k++) {
      for (int at = inputs.first(members[k]); at < inputs.end(members[k]); at++) {
        offsets[entry++] = inputs.entry(members[k], at) * STRIDE;
      }
      rowStart[k + 1] = entry;
    }
  }

  void outdateAll() {
    Arrays.fill(current, false);
  }

  void outdate(int group) {
    current[group] = false;
  }

  /** Sets X1 to X3 of a group whose X0 stand at the time. */
  void expand(int group, double time) {
    if (!current[group]) {
      evaluate(group, time);
    }
    int from = start[group];
    int to = start[group + 1];
    for (int k = from; k != to; k++) {
      s[members[k] * STRIDE + X1] = constants[k] + product(k, X0);
    }
    for (int k = from; k != to; k++) {
      s[members[k] * STRIDE + X2] = 0.5 * product(k, X1);
    }
    for (int k = from; k != to; k++) {
      s[members[k] * STRIDE + X3] = (1.0 / 3) * product(k, X2);
    }
  }

  long fetch(int position) {
    int entry = Math.min(rowStart[position], entries.length - 1);
    return Double.doubleToRawLongBits(constants[position])
        + (entry < 0 ? 0 : offsets[entry] + Double.doubleToRawLongBits(entries[entry]));
  }

  private double product(int k, int coefficient) {
    double sum = 0;
    for (int entry = rowStart[k], end = rowStart[k + 1]; entry != end; entry++) {
      sum += entries[entry] * s[offsets[entry] + coefficient];
    }
    return sum;
  }

  // Nothing else reads such a group's q, and at 0 the derivative is b.
  private void evaluate(int group, double time) {
    current[group] = true;
    for (int k = start[group]; k < start[group + 1]; k++) {
      Arrays.fill(s, members[k] * STRIDE + Q0, members[k] * STRIDE + Q2 + 1, 0);
    }
    for (int k = start[group]; k < start[group + 1]; k++) {
      int id = members[k];
      Fixed.invalidate(frame);
      constants[k] = family[id] < 0 ? 0 : value.run(frame, family[id], id, time);
      for (int entry = rowStart[k]; entry < rowStart[k + 1]; entry++) {
        frame.seed = offsets[entry] / STRIDE;
        Fixed.invalidate(frame);
        entries[entry] = partial.run(frame, family[id], id, time);
      }
    }
  }
}
