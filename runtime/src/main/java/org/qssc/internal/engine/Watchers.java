package org.qssc.internal.engine;

import java.util.List;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.code.Space;
import org.qssc.internal.model.FamilyInfo;
import org.qssc.internal.model.FamilyKind;
import org.qssc.internal.model.Instance;
import org.qssc.internal.model.Members;
import org.qssc.internal.model.Rows;
import org.qssc.internal.solve.Plan;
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
  private final Timers timers;
  private final Jumps jumps;

  /**
   * Watchers whose function may have jumped, those among them that read a reset state, and those
   * whose function only bent.
   */
  private final IntSet changed;

  private final IntSet afterReset;
  private final IntSet bent;

  Watchers(Instance instance, Plan plan, Dynamics dynamics, int degree) {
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
    levels = new Levels(instance);
    Routine series =
        instance
            .program()
            .routine(
                family.length == 0
                    ? Purpose.READS.ordinal()
                    : Purpose.WATCH_1.ordinal() + degree - 1);
    crossings = new Crossings(instance, plan, dynamics, levels, series, degree);
    timers = new Timers(instance, levels, series);
    jumps = new Jumps(instance, plan, levels, queue, series);
    changed = new IntSet(family.length);
    afterReset = new IntSet(firstJump);
    bent = new IntSet(stateReaders.isEmpty() ? 0 : family.length);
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
    bent.clear();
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
    bent.clear();
    levels.takeFlipped();
    for (int id = 0; id < family.length; id++) {
      if (family[id] >= 0) {
        update(id, time, false, false);
      }
    }
  }

  double next() {
    return queue.firstTime();
  }

  /** Wakes all that are due by {@code limit}, and returns the time of the last. */
  double wake(double from, double limit) {
    double time = from;
    do {
      int id = queue.first();
      time = Math.max(time, queue.firstTime());
      if (id >= firstJump) {
        jumps.wake(id, time);
      } else {
        byte type = kind[family[id]];
        queue.set(
            id,
            type == TIMER
                ? timers.ring(id, time)
                : type == CROSSING ? crossings.wake(id, time) : timers.tick(id, time));
      }
    } while (queue.firstTime() <= limit);
    return time;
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
    if (!stateReaders.isEmpty()) {
      for (int k = stateReaders.first(state), end = stateReaders.end(state); k < end; k++) {
        bent.add(stateReaders.entry(state, k));
      }
    }
  }

  /** Reschedules after a step; no level changes. Returns whether there was anything to do. */
  boolean followBends(double time) {
    if (bent.isEmpty()) {
      return false;
    }
    frame.algebraics.invalidate();
    do {
      int id = bent.pop();
      if (!changed.contains(id)) {
        update(id, time, false, false);
      }
    } while (!bent.isEmpty());
    return true;
  }

  /** Reschedules after an event, which may change levels. Returns how many functions had jumped. */
  int update(double time) {
    followBends(time);
    int count = changed.size();
    frame.algebraics.invalidate();
    while (!changed.isEmpty()) {
      int id = changed.pop();
      update(id, time, true, id < firstJump && afterReset.contains(id));
    }
    afterReset.clear();
    return count;
  }

  private void update(int id, double time, boolean jumped, boolean reset) {
    if (id >= firstJump) {
      jumps.update(id, time);
    } else {
      byte type = kind[family[id]];
      queue.set(
          id,
          type == TIMER
              ? timers.update(id, time)
              : type == CROSSING
                  ? crossings.update(id, time, jumped, reset)
                  : timers.nextTick(id, time));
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
