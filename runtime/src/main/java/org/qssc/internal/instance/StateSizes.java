package org.qssc.internal.instance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.qssc.internal.code.Layout;
import org.qssc.internal.code.State;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.VariableInfo;

/**
 * The sizes that a path's states have had. The relative tolerance applies down to a small share of
 * those, so the model's units do not matter, and a seed that grows keeps its digits.
 */
public final class StateSizes {
  /** A state that keeps its sign may come back from far below its peak, as an epidemic does. */
  private static final double SHARE_OF_PEAK = 1e-6;

  /** One that swings through 0 means nothing by being near it. */
  private static final double SHARE_OF_SWING = 1e-2;

  /** Of the nominal value: below any quantity in SI units that is worth following. */
  private static final double LEAST = 1e-19;

  /** A longer array is a field. If it is linear, its far elements need no digits of their own. */
  private static final int SHORT_ARRAY = 32;

  /** By state: the greatest and least values, and the group whose peak counts for it. */
  private final float[] high;

  private final float[] low;
  private final int[] group;

  /** By group. */
  private final double[] peak;

  private final double[] least;
  private final double[] nominal;
  private final double[] share;
  private final double[] groupShare;

  StateSizes(ModelInfo info, Layout layout, int[] family) {
    high = new float[family.length];
    low = new float[family.length];
    group = new int[family.length];
    List<VariableInfo> owners = new ArrayList<>();
    BitSet proportional = new BitSet();
    BitSet mayAmplify = new BitSet();
    for (VariableInfo variable : info.variables()) {
      int size = variable.role() == Role.STATE ? layout.size(variable) : 0;
      for (int k = 0, id = layout.base(variable); k < size; k++, id++) {
        FamilyInfo owner = family[id] < 0 ? null : info.families().get(family[id]);
        if (k == 0 || size <= SHORT_ARRAY) {
          proportional.set(owners.size());
          owners.add(variable);
        }
        group[id] = owners.size() - 1;
        if (owner == null || !owner.has(FamilyInfo.PROPORTIONAL)) {
          proportional.clear(group[id]);
        }
        if (owner != null && owner.has(FamilyInfo.NONLINEAR)) {
          mayAmplify.set(group[id]);
        }
      }
    }
    peak = new double[owners.size()];
    least = new double[peak.length];
    nominal = new double[peak.length];
    share = new double[peak.length];
    groupShare = new double[peak.length];
    for (int g = 0; g < peak.length; g++) {
      nominal[g] = owners.get(g).nominal();
      // Nothing cancels in a state's own multiple, so it can be followed all the way down.
      share[g] = proportional.get(g) ? 0 : SHARE_OF_PEAK;
      // The tiny tail of a nonlinear front may be what pulls it along.
      groupShare[g] = mayAmplify.get(g) ? 0 : share[g];
    }
  }

  /** Forgets the last path, and takes in the start values. */
  public void reset(double[] states) {
    Arrays.fill(high, 0);
    Arrays.fill(low, 0);
    Arrays.fill(peak, 0);
    for (int id = 0; id < group.length; id++) {
      note(id, states[id * State.STRIDE + State.X0]);
    }
    // A start value that is smaller still was written on purpose.
    Arrays.setAll(
        least,
        g ->
            Math.min(
                LEAST * nominal[g],
                peak[g] > Double.MIN_NORMAL / LEAST ? peak[g] : Double.MAX_VALUE));
  }

  public void note(int id, double value) {
    if (value > high[id] || value < low[id]) {
      (value > 0 ? high : low)[id] =
          (float) Math.copySign(Math.min(Math.abs(value), Float.MAX_VALUE), value);
      peak[group[id]] = Math.max(peak[group[id]], Math.abs(value));
    }
  }

  /** The size below which a state's error is no longer held to a share of its value. */
  public double floor(int id) {
    int g = group[id];
    double swing = high[id] < -low[id] ? high[id] : -low[id];
    return least[g]
        + groupShare[g] * peak[g]
        + share[g] * (high[id] - low[id])
        + SHARE_OF_SWING * swing;
  }

  /** The greatest magnitude that a state has had. */
  public double peak(int id) {
    return Math.max(high[id], -low[id]);
  }
}
