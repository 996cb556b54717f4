package org.qssc.internal.engine.chance;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;

/**
 * What each of a few jumps adds to each discrete value, where their clauses do nothing else. Which
 * jump comes next is too random for a branch, so adding a row is quicker than running its clause.
 */
final class Stoichiometry {
  /** Past so many values, a row with its zeros costs more than a branch that is guessed wrong. */
  static final int MOST_SPECIES = 64;

  private final Frame frame;
  private final int[] species;
  private final double[] amounts;

  /** Learns the amounts by firing each jump on zeros. The frame ends as it was. */
  Stoichiometry(Frame frame, int[] jumps, int first, int count, IntConsumer firing) {
    this.frame = frame;
    double[] discretes = frame.discretes;
    double[] kept = discretes.clone();
    double[] keptPrevious = frame.previous.clone();
    Arrays.fill(discretes, 0);
    Arrays.fill(frame.previous, 0);
    IntList slots = frame.changes.slots;
    IntSet touched = new IntSet(discretes.length);
    for (int jump : jumps) {
      firing.accept(jump);
    }
    while (!slots.isEmpty()) {
      touched.add(slots.pop());
    }
    species = touched.toArray();
    amounts = new double[count * species.length];
    for (int jump : jumps) {
      for (int slot : species) {
        discretes[slot] = 0;
      }
      firing.accept(jump);
      for (int k = 0; k < species.length; k++) {
        amounts[(jump - first) * species.length + k] = discretes[species[k]];
      }
    }
    slots.clear();
    System.arraycopy(kept, 0, discretes, 0, kept.length);
    System.arraycopy(keptPrevious, 0, frame.previous, 0, keptPrevious.length);
  }

  boolean isSmall() {
    return species.length <= MOST_SPECIES;
  }

  void add(int jump) {
    double[] discretes = frame.discretes;
    int at = (jump + 1) * species.length;
    for (int k = species.length; k-- != 0; ) {
      discretes[species[k]] += amounts[--at];
    }
    if (Fixed.ALGEBRAICS) {
      frame.algebraics.noteEvent();
    }
  }

  /** After some rows have been added, before anything else runs. */
  void finish() {
    for (int k = 0; Fixed.PRE && k < species.length; k++) {
      frame.previous[species[k]] = frame.discretes[species[k]];
    }
    frame.algebraics.noteEvent();
  }
}
