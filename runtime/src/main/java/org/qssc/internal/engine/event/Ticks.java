package org.qssc.internal.engine.event;

import java.util.List;
import org.qssc.internal.code.Changes;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.queue.TimeQueue;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Space;
import org.qssc.internal.roots.Roots;

/**
 * The ticks of clocks, as in {@code when sample(0, h)} or {@code when time > next}. If a clock
 * rings alone, and its clause changes only what derivatives and the clock itself read, the instant
 * is one round whose course is known.
 */
final class Ticks {
  /** Whether the model has clocks, and nothing that could join in their instants unasked. */
  static final boolean POSSIBLE =
      Fixed.CLOCKS
          && !(Fixed.INDIRECT
              || Fixed.WATCHES_STATES
              || Fixed.JUMPS
              || Fixed.NOISE
              || Fixed.CALLS_C)
          && !(Fixed.PRE_HAS_READERS || Fixed.RANKED || Fixed.ITERATED || Fixed.FIXED_STEP);

  /**
   * The table by family: a sense of 1 or −1 is the level that fires, and 0 marks what is no clock.
   */
  private static final int SENSE = 0;

  private static final int CLAUSE_FAMILY = 1;
  private static final int CLAUSE_OFFSET = 2;
  private static final int BRANCH = 3;
  private static final int SAMPLES = 4;
  private static final int STRIDE = 5;

  private static final int NONE = -1;

  private final int[] clocks;
  private final int[] family;
  private final TimeQueue queue;
  private final Timers timers;
  private final Levels levels;
  private final Clauses clauses;
  private final Readers readers;
  private final Changes changes;

  /** The clock in hand, which is known to be set, and its entry in the table. */
  private int clock = NONE;

  private boolean samples;
  private double sense;
  private int clauseFamily;
  private int clause;
  private int branch;

  Ticks(Instance instance, Watchers watchers, Clauses clauses, Readers readers) {
    this.clauses = clauses;
    this.readers = readers;
    queue = watchers.queue;
    timers = watchers.timers;
    levels = watchers.levels;
    changes = instance.frame().changes;
    family = instance.structure().members().of(Space.WATCHER);
    List<FamilyInfo> families = instance.program().info().families();
    clocks = new int[STRIDE * families.size()];
    for (int f = 0; f < families.size(); f++) {
      FamilyInfo info = families.get(f);
      if (info.isClock()) {
        boolean sampler = info.kind() == FamilyKind.SAMPLE;
        int[] table = info.branches();
        int onRise = table[FamilyInfo.transition(sampler ? 0 : -1, 1)];
        int onFall = sampler ? -1 : table[FamilyInfo.transition(1, -1)];
        clocks[STRIDE * f + SAMPLES] = sampler ? 1 : 0;
        clocks[STRIDE * f + SENSE] = (onRise < 0 ? 0 : 1) - (onFall < 0 ? 0 : 1);
        clocks[STRIDE * f + CLAUSE_FAMILY] = table[0];
        clocks[STRIDE * f + CLAUSE_OFFSET] = levels.clauseOffset(f);
        clocks[STRIDE * f + BRANCH] = Math.max(onRise, onFall);
      }
    }
  }

  /** For any other event, which may set the clock in hand differently. */
  void forget() {
    clock = NONE;
  }

  /**
   * Takes the first watcher in hand. Returns whether it is a clock that rings, with no other due by
   * the limit.
   */
  boolean takeIfAlone(double limit) {
    return (queue.first() == clock || take(queue.first())) && queue.secondTime() > limit;
  }

  private boolean take(int id) {
    int at = STRIDE * family[id];
    samples = clocks[at + SAMPLES] != 0;
    sense = clocks[at + SENSE];
    clauseFamily = clocks[at + CLAUSE_FAMILY];
    clause = id + clocks[at + CLAUSE_OFFSET];
    branch = clocks[at + BRANCH];
    boolean set =
        samples
            || (sense != 0
                && levels.get(id) == -sense
                && timers.isSetFor(id, queue.firstTime(), sense));
    clock = set ? id : NONE;
    return set;
  }

  /**
   * Runs the clause of the clock in hand. Returns true if the clock is set again, and only the
   * derivatives among the readers are left to tell; else the instant must be settled.
   */
  boolean ring(double time) {
    int id = clock;
    if (Fixed.SAMPLES && samples) {
      queue.set(id, timers.afterTick(id, queue.firstTime()));
      return fire(time) && readers.watchers.isEmpty();
    }
    levels.put(id, sense);
    boolean known = fire(time) && readers.watchers.size() == 1 && readers.watchers.contains(id);
    double next = known ? timers.setAhead(id, time, sense) : Double.NaN;
    if (Double.isNaN(next)) {
      queue.set(id, Roots.NEVER);
      return false;
    }
    levels.put(id, -sense);
    queue.set(id, next);
    return true;
  }

  /** Returns whether only derivatives and watchers read what has changed. */
  private boolean fire(double time) {
    clauses.run(clauseFamily, clause, branch, time);
    changes.applyDeferred(time);
    readers.find(changes.slots);
    return changes.states.isEmpty()
        && (!Fixed.TESTED_CLAUSES || readers.clauses.isEmpty())
        && (!Fixed.SUMS || readers.terms.isEmpty());
  }
}
