package org.qssc.internal.engine;

import java.util.Set;
import java.util.TreeSet;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Space;
import org.qssc.internal.model.Instance;
import org.qssc.internal.model.Rows;
import org.qssc.internal.model.Structure;
import org.qssc.internal.util.IntList;

/**
 * A short cut for a timer that rings again and again on its own, as in a sampled controller or
 * noise drawn in a when-clause. It remembers which slots the clause changed last time and who reads
 * those; while the clause changes the same slots, nothing has to be looked up or collected.
 */
final class Metronome {
  private static final int NONE = -1;
  private static final int[] UNKNOWN = {NONE};

  private final Frame frame;
  private final IntList changed;
  private final Rows readers;
  private final Watchers watchers;
  private final Clauses clauses;
  private final Dynamics dynamics;
  private int previous;
  private int timer;
  private int clause;
  private int branch;
  private int[] slots = UNKNOWN;
  private int[] derivatives = UNKNOWN;
  private int lessons;

  Metronome(Instance instance, Watchers watchers, Clauses clauses, Dynamics dynamics) {
    this.watchers = watchers;
    this.clauses = clauses;
    this.dynamics = dynamics;
    frame = instance.frame();
    changed = frame.changes.slots;
    readers = instance.structure().discreteReaders();
  }

  void reset() {
    previous = NONE;
    timer = NONE;
    // Learning allocates, so a model that keeps changing its habits is given up on.
    lessons = 8;
  }

  /** Whether the next watcher is the timer, with nothing else due by {@code limit}. */
  boolean isNext(double limit) {
    int first = watchers.first();
    if (first != timer) {
      if (first == previous && lessons > 0) {
        adopt(first);
      }
      previous = first;
      return false;
    }
    return watchers.isAlone(first, limit);
  }

  private void adopt(int watcher) {
    branch = watchers.risingBranch(watcher);
    if (branch >= 0) {
      timer = watcher;
      clause = watchers.clauseOf(watcher);
      slots = UNKNOWN;
      lessons--;
    }
  }

  /** Runs the clause. Returns false if its changes are left for the event iteration to settle. */
  boolean beat(double time, double limit) {
    clauses.run(clause, branch, time);
    frame.changes.applyDeferred(time);
    if (isAsBefore()
        && frame.changes.states.isEmpty()
        && frame.texts.termination() == null
        && watchers.rewind(timer, limit)) {
      changed.clear();
      dynamics.update(derivatives, time);
      watchers.followBends(time);
      return true;
    }
    watchers.haveRung(timer);
    learn();
    return false;
  }

  private boolean isAsBefore() {
    int[] known = slots;
    int k = known.length;
    if (k != changed.size()) {
      return false;
    }
    while (k != 0 && known[k - 1] == changed.get(k - 1)) {
      k--;
    }
    return k == 0;
  }

  private void learn() {
    if (--lessons < 0) {
      timer = NONE;
      return;
    }
    Set<Integer> states = new TreeSet<>();
    for (int slot : changed.toArray()) {
      for (int k = readers.first(slot), end = readers.end(slot); k < end; k++) {
        int entry = readers.entry(slot, k);
        if ((entry & (Space.COUNT - 1)) == Space.STATE.ordinal()) {
          states.add(entry >> Structure.TAG_BITS);
        } else if (entry != (timer << Structure.TAG_BITS | Space.WATCHER.ordinal())) {
          return;
        }
      }
    }
    slots = changed.toArray();
    derivatives = new int[states.size()];
    int next = 0;
    for (int state : states) {
      derivatives[next++] = state;
    }
  }
}
