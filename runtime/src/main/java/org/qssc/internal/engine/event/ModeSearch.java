package org.qssc.internal.engine.event;

import java.util.Arrays;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;

/**
 * Finds the mode of a loop whose solution has folded away, as a Schmitt trigger's does. One
 * condition then undoes itself, and the way out is to turn another of the loop's conditions over
 * with it.
 */
final class ModeSearch {
  /** By then the remedies for mere rounding have been tried. */
  private static final int PATIENCE = 8;

  /** Odd, so that each other condition is tried with both values of the restless one. */
  private static final int FLIPS_PER_TRIAL = 3;

  private final Instance instance;
  private final Watchers watchers;
  private final double[] seen;
  private final double[] flippedAt;
  private final int[] flips;
  private final IntList others = new IntList();

  ModeSearch(Instance instance, Watchers watchers) {
    this.instance = instance;
    this.watchers = watchers;
    seen = new double[watchers.size()];
    flippedAt = new double[seen.length];
    flips = new int[seen.length];
  }

  void reset() {
    Arrays.fill(flippedAt, Double.NaN);
  }

  /** Takes the watchers that have just been told of a change. */
  void follow(IntSet told, double time) {
    for (int k = 0; k < told.size(); k++) {
      int id = told.get(k);
      if (isOfLoop(id) && watchers.level(id) != seen[id]) {
        seen[id] = watchers.level(id);
        flips[id] = flippedAt[id] == time ? flips[id] + 1 : 1;
        flippedAt[id] = time;
        if (flips[id] >= PATIENCE && (flips[id] - PATIENCE) % FLIPS_PER_TRIAL == 0) {
          tryAnother(id, told, (flips[id] - PATIENCE) / (2 * FLIPS_PER_TRIAL));
        }
      }
    }
  }

  /** Those that stand nearest to it in the text go first. */
  private void tryAnother(int restless, IntSet told, int trial) {
    others.clear();
    for (int distance = 1; distance < seen.length && others.size() <= trial; distance++) {
      for (int id = restless + distance; id >= restless - distance; id -= 2 * distance) {
        if (id >= 0 && id < seen.length && told.contains(id) && isOfLoop(id)) {
          others.add(id);
        }
      }
    }
    if (!others.isEmpty()) {
      int other = others.get(trial % others.size());
      watchers.touch(other);
      watchers.change(other);
    }
  }

  private boolean isOfLoop(int id) {
    FamilyInfo family = instance.family(Space.WATCHER, id);
    return family.kind() == FamilyKind.SIGN && family.has(FamilyInfo.MIXED);
  }
}
