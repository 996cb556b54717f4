package org.qssc.internal.engine.event;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.chance.Jumps;
import org.qssc.internal.engine.queue.TimeQueue;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Members;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;
import org.qssc.internal.util.Rows;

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
  final TimeQueue queue;
  final Levels levels;
  final Crossings crossings;
  final @Nullable GridTests grid;
  final @Nullable Bridges bridges;
  private final Bends bends;
  final Timers timers;
  final Jumps jumps;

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
      kind[f] = info.kind() == FamilyKind.SAMPLE ? SAMPLER : info.isCrossing() ? CROSSING : TIMER;
    }
    queue = new TimeQueue(Jumps.queueSize(instance, plan));
    levels = new Levels(instance, clauses);
    crossings = new Crossings(instance, plan, dynamics, levels);
    grid =
        plan.conditions() == Plan.Conditions.GRID
            ? new GridTests(instance, dynamics, crossings, levels)
            : null;
    bridges =
        Fixed.NOISE && plan.conditions() == Plan.Conditions.BRIDGED
            ? new Bridges(instance, plan, levels)
            : null;
    bends = new Bends(instance, dynamics, crossings, grid != null);
    timers = new Timers(instance, plan, levels);
    jumps = new Jumps(instance, plan, levels, queue);
    changed = new IntSet(family.length);
    afterReset = new IntSet(firstJump);
  }

  int size() {
    return family.length;
  }

  void reset(long pathKey, long jumpKey) {
    if (bridges != null) {
      bridges.reset(pathKey);
    }
    if (grid != null) {
      grid.reset();
    }
    queue.clear();
    levels.reset();
    crossings.reset();
    timers.reset();
    jumps.reset(jumpKey);
    afterReset.clear();
    near.clear();
    changed.clear();
  }

  void changeAllButJumps() {
    changeUpTo(firstJump);
  }

  void change(int id) {
    changed.add(id);
  }

  double level(int id) {
    return levels.get(id);
  }

  /** Turns a sign over, until its function is next looked at. */
  void touch(int id) {
    levels.flip(id, -levels.get(id));
  }

  void changeAll() {
    changeUpTo(family.length);
  }

  private void changeUpTo(int end) {
    for (int id = end - 1; id >= 0; id--) {
      if (family[id] >= 0) {
        changed.add(id);
      }
    }
  }

  /** Before the start, sets levels from values alone. */
  void classify(IntSet readers, double time) {
    changed.addAll(readers);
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
    planJumps(time);
  }

  private void planJumps(double time) {
    if (Fixed.JUMPS) {
      jumps.plan(time);
    }
  }

  boolean needsReaders() {
    return !(Fixed.JUMPS && jumps.readsAll());
  }

  double next() {
    return queue.firstTime();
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
                ? timers.ring(id, due)
                : type == CROSSING ? crossings.wake(id, time) : timers.tick(id, due));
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

  void stateReset(int state) {
    if (!Fixed.WATCHES_STATES || stateReaders.isEmpty(state)) {
      return;
    }
    for (int k = stateReaders.first(state), end = stateReaders.end(state); k != end; k++) {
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
  int update(IntSet readers, double time) {
    int count = updateChanged(readers, time);
    planJumps(time);
    return count;
  }

  private int updateChanged(IntSet readers, double time) {
    Fixed.invalidate(frame);
    if (!Fixed.WATCHES_STATES) {
      int count = readers.size() + changed.size();
      if (count == 1 && changed.isEmpty()) {
        // A clock's own timer, spared the loops.
        update(readers.get(0), time, true, false);
        return 1;
      }
      for (int k = readers.size(); k-- != 0; ) {
        update(readers.get(k), time, true, false);
      }
      while (!changed.isEmpty()) {
        int id = changed.pop();
        if (!readers.contains(id)) {
          update(id, time, true, false);
        }
      }
      return count;
    }
    changed.addAll(readers);
    int count = changed.size();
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
    } else if (Fixed.FIXED_STEP && grid != null && kindOf(id) == CROSSING) {
      grid.test(id, time);
    } else {
      if (Fixed.NOISE && jumped && bridges != null) {
        bridges.jumped(id);
      }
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
