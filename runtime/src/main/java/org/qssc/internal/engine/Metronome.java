package org.qssc.internal.engine;

import java.util.Set;
import java.util.TreeSet;
import org.qssc.internal.code.Changes;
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
 *
 * <p>Between such beats it keeps the timer's instant itself, out of the watchers' queue. Any other
 * event must first {@link #pause} it.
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
  private int family;
  private int clause;
  private int branch;
  private double next = Double.NaN;

  /** The slots that changed last time: the first 64 as bits, and the others. */
  private long marks;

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
    next = Double.NaN;
    // Learning allocates, so a model that keeps changing its habits is given up on.
    lessons = 8;
  }

  /** The next beat, or NaN while the watchers have the timer. */
  double next() {
    return next;
  }

  /** Hands the timer back to the watchers. */
  void pause() {
    if (isRunning()) {
      watchers.takeBack(timer, next);
      next = Double.NaN;
    }
  }

  private boolean isRunning() {
    return !Double.isNaN(next);
  }

  /** Whether the next watcher is the timer, with nothing else due by {@code limit}. */
  boolean isNext(double limit) {
    if (isRunning()) {
      return watchers.next() > limit;
    }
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
      family = watchers.familyOf(watcher);
      clause = watchers.clauseOf(watcher);
      slots = UNKNOWN;
      lessons--;
    }
  }

  /** Runs the clause. Returns false if its changes are left for the event iteration to settle. */
  boolean beat(double time, double limit) {
    Changes changes = frame.changes;
    changes.beginMarks();
    clauses.run(clause, branch, time);
    long marked = changes.endMarks();
    changes.applyDeferred(time);
    if (isAsBefore(marked)
        && changes.states.isEmpty()
        && frame.texts.termination() == null
        && rewind(limit)) {
      changed.clear();
      dynamics.update(derivatives, time);
      watchers.followBends(time);
      return true;
    }
    pause();
    watchers.haveRung(timer);
    int[] listed = changed.toArray();
    changes.list(marked);
    learn(marked, listed);
    return false;
  }

  /** Moves on as if the timer had rung and been set back, if that is to beyond the limit. */
  private boolean rewind(double limit) {
    double instant = -Fixed.WATCH.run(frame, family, timer, 0);
    if (frame.c1 != 1 || !(instant > limit)) {
      return false;
    }
    if (!isRunning()) {
      watchers.giveUp(timer);
    }
    next = instant;
    return true;
  }

  private boolean isAsBefore(long marked) {
    int[] known = slots;
    int k = known.length;
    if (marked != marks || k != changed.size()) {
      return false;
    }
    while (k != 0 && known[k - 1] == changed.get(k - 1)) {
      k--;
    }
    return k == 0;
  }

  private void learn(long marked, int[] listed) {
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
    marks = marked;
    slots = listed;
    derivatives = new int[states.size()];
    int count = 0;
    for (int state : states) {
      derivatives[count++] = state;
    }
  }
}
