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
import org.qssc.internal.code.State;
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
  /** A group of up to so many states also keeps its rows in full, and is expanded in registers. */
  private static final int SMALL = 3;

  private static final int ROW = SMALL + 1;

  /** Two more coefficients, in the place of q, which nothing else reads in such a group. */
  static final int X4 = State.Q1;

  static final int X5 = State.Q2;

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

  /** By position among the members of a small group: its row of A, then its b. */
  private final double[] full;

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
    full = new double[ROW * members.length];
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

  /** Sets X1 to X5 of a group whose X0 stand at the time. */
  void expand(int group, double time) {
    if (!current[group]) {
      evaluate(group, time);
    }
    int from = start[group];
    int to = start[group + 1];
    if (to - from <= SMALL) {
      expandSmall(from, to - 1);
      return;
    }
    for (int k = from; k != to; k++) {
      s[members[k] * STRIDE + X1] = constants[k] + product(k, X0);
    }
    next(from, to, X1, X2, 1.0 / 2);
    next(from, to, X2, X3, 1.0 / 3);
    next(from, to, X3, X4, 1.0 / 4);
    next(from, to, X4, X5, 1.0 / 5);
  }

  private void next(int from, int to, int known, int wanted, double factor) {
    for (int k = from; k != to; k++) {
      s[members[k] * STRIDE + wanted] = factor * product(k, known);
    }
  }

  /** In a group of fewer states, the last one stands in for the others, whose columns are 0. */
  private void expandSmall(int first, int last) {
    int second = Math.min(first + 1, last);
    int u = members[first] * STRIDE;
    int v = members[second] * STRIDE;
    int w = members[last] * STRIDE;
    double u0 = s[u + X0];
    double v0 = s[v + X0];
    double w0 = s[w + X0];
    double u1 = full[ROW * first + SMALL] + row(first, u0, v0, w0);
    double v1 = full[ROW * second + SMALL] + row(second, u0, v0, w0);
    double w1 = full[ROW * last + SMALL] + row(last, u0, v0, w0);
    double u2 = 0.5 * row(first, u1, v1, w1);
    double v2 = 0.5 * row(second, u1, v1, w1);
    double w2 = 0.5 * row(last, u1, v1, w1);
    double u3 = (1.0 / 3) * row(first, u2, v2, w2);
    double v3 = (1.0 / 3) * row(second, u2, v2, w2);
    double w3 = (1.0 / 3) * row(last, u2, v2, w2);
    double u4 = 0.25 * row(first, u3, v3, w3);
    double v4 = 0.25 * row(second, u3, v3, w3);
    double w4 = 0.25 * row(last, u3, v3, w3);
    double u5 = 0.2 * row(first, u4, v4, w4);
    double v5 = 0.2 * row(second, u4, v4, w4);
    double w5 = 0.2 * row(last, u4, v4, w4);
    store(u, u1, u2, u3, u4, u5);
    store(v, v1, v2, v3, v4, v5);
    store(w, w1, w2, w3, w4, w5);
  }

  private double row(int k, double u, double v, double w) {
    return full[ROW * k] * u + full[ROW * k + 1] * v + full[ROW * k + 2] * w;
  }

  private void store(int at, double x1, double x2, double x3, double x4, double x5) {
    s[at + X1] = x1;
    s[at + X2] = x2;
    s[at + X3] = x3;
    s[at + X4] = x4;
    s[at + X5] = x5;
  }

  private double product(int k, int coefficient) {
    double sum = 0;
    for (int entry = rowStart[k], end = rowStart[k + 1]; entry != end; entry++) {
      sum += entries[entry] * s[offsets[entry] + coefficient];
    }
    return sum;
  }

  // At 0 the derivative is b.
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
        if (start[group + 1] - start[group] <= SMALL) {
          full[
                  ROW * k
                      + Arrays.binarySearch(members, start[group], start[group + 1], frame.seed)
                      - start[group]] =
              entries[entry];
        }
      }
      full[ROW * k + SMALL] = constants[k];
    }
  }
}
