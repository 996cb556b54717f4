package org.qssc.internal.engine;

import java.util.List;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Roots;
import org.qssc.internal.code.Space;
import org.qssc.internal.model.FamilyInfo;
import org.qssc.internal.model.FamilyKind;
import org.qssc.internal.model.Instance;
import org.qssc.internal.model.Members;
import org.qssc.internal.model.Rows;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;

/**
 * The queue of everything that waits for an instant: conditions, timers, samplers and random jumps.
 */
final class Watchers {
  private static final byte CROSSING = 0;
  private static final byte TIMER = 1;
  private static final byte SAMPLER = 2;

  private final Frame frame;
  private final int[] family;

  /** By family, for all but jumps. */
  private final byte[] kind;

  private final int firstJump;
  private final Rows stateReaders;
  private final TimeQueue queue;
  private final Levels levels;
  private final Crossings crossings;
  private final Bends bends;
  private final Timers timers;
  private final Jumps jumps;

  /** Watchers whose function may have jumped, and those among them that read a reset state. */
  private final IntSet changed;

  private final IntSet afterReset;
  private final IntList near = new IntList();

  Watchers(Instance instance, Plan plan, Dynamics dynamics, Clauses clauses) {
    frame = instance.frame();
    Members members = instance.structure().members();
    family = members.of(Space.WATCHER);
    firstJump = members.firstJump();
    stateReaders = instance.structure().watcherReaders();
    List<FamilyInfo> families = instance.program().info().families();
    kind = new byte[families.size()];
    for (int f = 0; f < kind.length; f++) {
      FamilyInfo info = families.get(f);
      kind[f] =
          info.kind() == FamilyKind.SAMPLE
              ? SAMPLER
              : info.has(FamilyInfo.READS_STATES | FamilyInfo.NONLINEAR) ? CROSSING : TIMER;
    }
    // Batches keep a clock of their own, as the last entry.
    queue = new TimeQueue(family.length + (plan.batchStep() > 0 ? 1 : 0));
    levels = new Levels(instance, clauses);
    crossings = new Crossings(instance, plan, dynamics, levels);
    bends = new Bends(instance, dynamics, crossings);
    timers = new Timers(instance, levels);
    jumps = new Jumps(instance, plan, levels, queue);
    changed = new IntSet(family.length);
    afterReset = new IntSet(firstJump);
  }

  int size() {
    return family.length;
  }

  void reset(long pathKey) {
    queue.clear();
    levels.reset();
    crossings.reset();
    timers.reset();
    jumps.reset(pathKey);
    afterReset.clear();
    near.clear();
    changed.clear();
    change(firstJump);
  }

  void changeAll() {
    change(family.length);
  }

  private void change(int end) {
    for (int id = end - 1; id >= 0; id--) {
      if (family[id] >= 0) {
        changed.add(id);
      }
    }
  }

  /** Before the start, sets levels from values alone. */
  void classifyChanged(double time) {
    while (!changed.isEmpty()) {
      int id = changed.pop();
      if (id < firstJump && kind[family[id]] == TIMER) {
        timers.update(id, time);
      } else if (id < firstJump && kind[family[id]] == CROSSING) {
        crossings.classify(id, time);
      }
    }
  }

  void start(double time) {
    bends.reset();
    levels.start();
    for (int id = 0; id < family.length; id++) {
      if (family[id] >= 0) {
        update(id, time, false, false);
      }
    }
  }

  double next() {
    return queue.firstTime();
  }

  int first() {
    return queue.first();
  }

  /** Whether a timer is due to rise, and nothing else is due by {@code limit}. */
  boolean isAlone(int timer, double limit) {
    return timers.isRising(timer) && queue.othersAfter(timer, limit);
  }

  /**
   * The branch that a direct timer fires when it rises, if it fires nothing when it is set back;
   * else −1.
   */
  int risingBranch(int id) {
    return id < firstJump && kind[family[id]] == TIMER ? levels.onlyRisingBranch(id) : -1;
  }

  int clauseOf(int id) {
    return levels.clauseOf(id);
  }

  int familyOf(int id) {
    return family[id];
  }

  /** Takes a rising timer out of the queue, for the caller to keep its time. */
  void giveUp(int timer) {
    queue.set(timer, Roots.NEVER);
  }

  void takeBack(int timer, double instant) {
    timers.moveTo(timer, instant);
    queue.set(timer, instant);
  }

  /** Records that a timer has rung whose clause has already run. */
  void haveRung(int timer) {
    levels.setQuietly(timer, 1);
    queue.set(timer, Roots.NEVER);
  }

  /** Wakes all that are due by {@code limit}, and returns the time of the last. */
  double wake(double from, double limit) {
    double time = from;
    do {
      int id = queue.first();
      double due = queue.firstTime();
      time = due > time ? due : time;
      if (!Fixed.JUMPS || id < firstJump) {
        byte type = kindOf(id);
        queue.set(
            id,
            type == TIMER
                ? timers.ring(id, time)
                : type == CROSSING ? crossings.wake(id, time) : timers.tick(id, time));
      } else if (jumps.wake(id, time)) {
        changed.add(id);
      }
    } while (queue.firstTime() <= limit);
    return time;
  }

  private byte kindOf(int id) {
    return Fixed.WATCHES_STATES || Fixed.CURVED_WATCHERS || Fixed.SAMPLES
        ? kind[family[id]]
        : TIMER;
  }

  void inputChanged(int id) {
    changed.add(id);
  }

  void stateReset(int state) {
    for (int k = stateReaders.first(state), end = stateReaders.end(state); k < end; k++) {
      int id = stateReaders.entry(state, k);
      changed.add(id);
      if (id < firstJump) {
        afterReset.add(id);
      }
    }
  }

  void stateBent(int state) {
    if (Fixed.WATCHES_STATES) {
      bends.add(state);
    }
  }

  Bends bends() {
    return bends;
  }

  /** Reschedules after a step; no level changes. Returns whether any time may have moved. */
  boolean followBends(double time) {
    if (!Fixed.WATCHES_STATES || bends.isEmpty()) {
      return false;
    }
    Fixed.invalidate(frame);
    bends.sift(time, near);
    if (near.isEmpty()) {
      return false;
    }
    do {
      update(near.pop(), time, false, false);
    } while (!near.isEmpty());
    return true;
  }

  /** Reschedules after an event, which may change levels. Returns how many functions had jumped. */
  int update(double time) {
    int count = changed.size();
    Fixed.invalidate(frame);
    if (!Fixed.WATCHES_STATES) {
      while (!changed.isEmpty()) {
        update(changed.pop(), time, true, false);
      }
      return count;
    }
    bends.siftWith(changed, time, near);
    for (int k = 0; k < near.size(); k++) {
      int id = near.get(k);
      update(id, time, changed.contains(id), id < firstJump && afterReset.contains(id));
    }
    near.clear();
    changed.clear();
    afterReset.clear();
    return count;
  }

  private void update(int id, double time, boolean jumped, boolean reset) {
    if (Fixed.JUMPS && id >= firstJump) {
      jumps.update(id, time);
    } else {
      byte type = kindOf(id);
      double next =
          type == TIMER
              ? timers.update(id, time)
              : type == CROSSING
                  ? crossings.update(id, time, jumped, reset)
                  : timers.nextTick(id, time);
      // A crossing that wakes early just looks again, and most are moved many times before they
      // come up.
      if (type != CROSSING || next < queue.time(id)) {
        queue.set(id, next);
      }
    }
  }

  boolean endPulses() {
    return levels.endPulses();
  }

  boolean takeFlipped() {
    return levels.takeFlipped();
  }

  int latest() {
    return levels.latest();
  }
}
