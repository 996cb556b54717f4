package org.qssc.internal.engine.event;

import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Structure;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;

/**
 * Finds who reads the discrete slots that have changed. A clock changes the same slots at each
 * tick, so the last answer is kept and is given again while the question stays.
 */
final class Readers {
  private static final int STATE = Space.STATE.ordinal();
  private static final int WATCHER = Space.WATCHER.ordinal();
  private static final int CLAUSE = Space.CLAUSE.ordinal();

  /** Only a model with a clock is likely enough to repeat itself. */
  private static final boolean REMEMBERS = Fixed.CLOCKS;

  final IntSet watchers;

  /** One may be listed again, but not twice running. */
  final IntList derivatives = new IntList();

  final IntList terms = new IntList();
  final IntList clauses = new IntList();

  /** The readers of each slot, as the bare arrays of their {@code Rows}. */
  private final int[] start;

  private final int[] pool;
  private final IntList asked = new IntList();

  Readers(Structure structure) {
    start = structure.discreteReaders().starts(structure.discreteSlots());
    pool = structure.discreteReaders().pool();

    watchers = new IntSet(structure.members().of(Space.WATCHER).length);
  }

  void find(IntList slots) {
    if (!(REMEMBERS && asked.hasItemsOf(slots))) {
      search(slots);
    }
  }

  private void search(IntList slots) {
    derivatives.clear();
    watchers.clear();
    terms.clear();
    clauses.clear();
    asked.clear();
    for (int k = slots.size(); k-- != 0; ) {
      add(slots.get(k));
    }
    for (int k = 0; REMEMBERS && k < slots.size(); k++) {
      asked.add(slots.get(k));
    }
  }

  private void add(int slot) {
    int[] entries = pool;
    int k = start[slot];
    for (int end = entries[k]; ++k != end; ) {
      int entry = entries[k] + (slot << Structure.TAG_BITS);
      int id = entry >> Structure.TAG_BITS;
      int space = entry & (Space.COUNT - 1);
      if (space == CLAUSE) {
        clauses.add(id);
      } else if (space == WATCHER) {
        watchers.add(id);
      } else if (space == STATE) {
        if (derivatives.isEmpty() || derivatives.get(derivatives.size() - 1) != id) {
          derivatives.add(id);
        }
      } else {
        terms.add(id);
      }
    }
  }
}
