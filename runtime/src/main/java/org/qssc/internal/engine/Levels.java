package org.qssc.internal.engine;

import org.qssc.internal.code.Changes;
import org.qssc.internal.code.Frame;
import org.qssc.internal.model.Instance;
import org.qssc.internal.util.IntList;

/**
 * The levels of watchers. They are discrete slots, so equations and clauses depend on them as on
 * any variable.
 */
final class Levels {
  private final double[] discretes;
  private final Changes changes;
  private final int base;
  private final IntList pulses = new IntList();
  private boolean flipped;
  private int latest;

  Levels(Instance instance) {
    discretes = instance.frame().discretes;
    changes = instance.frame().changes;
    base = instance.frame().ints[Frame.LEVEL_BASE];
  }

  void reset() {
    pulses.clear();
  }

  double get(int id) {
    return discretes[base + id];
  }

  void set(int id, double level) {
    changes.assign(base + id, level);
  }

  /** Sets a level because its time has come. */
  void flip(int id, double level) {
    set(id, level);
    flipped = true;
    latest = id;
  }

  /** Raises a level until the clauses of this instant have seen it. */
  void pulse(int id) {
    flip(id, 1);
    pulses.add(id);
  }

  boolean endPulses() {
    boolean any = !pulses.isEmpty();
    while (!pulses.isEmpty()) {
      set(pulses.pop(), 0);
    }
    return any;
  }

  boolean takeFlipped() {
    boolean any = flipped;
    flipped = false;
    return any;
  }

  int latest() {
    return latest;
  }
}
