package org.qssc.internal.engine;

import org.qssc.internal.code.Changes;
import org.qssc.internal.code.Fault;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Space;
import org.qssc.internal.model.Instance;
import org.qssc.internal.model.ModelInfo;
import org.qssc.internal.model.Rows;
import org.qssc.internal.model.Structure;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.IntList;

/**
 * Runs the events of an instant, for every solver. Watchers that are due change their levels;
 * changes reach derivatives, watchers and clauses; clauses that turned true run; and so on until
 * all is quiet. docs/language.md has the rules.
 */
final class Events {
  private static final int STATE = Space.STATE.ordinal();
  private static final int WATCHER = Space.WATCHER.ordinal();
  private static final int CLAUSE = Space.CLAUSE.ordinal();

  private final Instance instance;
  private final Monitor monitor;
  private final boolean detailed;
  private final Frame frame;
  private final Changes changes;
  private final Dynamics dynamics;
  private final Rows readers;
  private final Watchers watchers;
  private final Clauses clauses;
  private final PreValues pre;
  private final NoiseSampler noise;
  private final Watchdog watchdog;

  /** More work than this at one instant is taken to be endless. */
  private final long mostWork;

  private double next;
  private double instant;
  private long work;
  private long rounds;
  private long switches;
  private boolean starting;
  private boolean terminated;

  Events(Instance instance, Plan plan, Monitor monitor, Dynamics dynamics, int degree) {
    this.instance = instance;
    this.monitor = monitor;
    this.dynamics = dynamics;
    detailed = monitor.detailed();
    frame = instance.frame();
    changes = frame.changes;
    readers = instance.structure().discreteReaders();
    watchers = new Watchers(instance, plan, dynamics, degree);
    clauses = new Clauses(instance, monitor);
    pre = new PreValues(frame);
    noise = new NoiseSampler(instance, plan);
    int entries = watchers.size() + clauses.size();
    watchdog = new Watchdog(entries, plan.start(), 1e-5);
    mostWork = 100_000 + 100L * entries;
  }

  /** Finds the levels that the start values imply, before the continuous part begins. */
  void classify(long pathKey, double time) {
    instant = time;
    work = 0;
    rounds = 0;
    switches = 0;
    terminated = false;
    watchdog.reset();
    pre.reset();
    noise.reset(pathKey);
    watchers.reset(pathKey);
    clauses.reset();
    starting = true;
    do {
      propagate(time);
    } while (clauses.track(time) || pre.commit());
    starting = false;
  }

  void start(double time) {
    watchers.start(time);
    clauses.start(time);
    if (instance.program().info().has(ModelInfo.USES_INITIAL)) {
      changes.assign(Frame.INITIAL, 1);
      settle(time);
      changes.assign(Frame.INITIAL, 0);
    }
    settle(time);
  }

  double next() {
    return next;
  }

  /** The next instant at which the noise is sampled. */
  double nextSample() {
    return noise.next();
  }

  /** Handles what is due at {@code due}, and returns the time that it took for that. */
  double run(double now, double due) {
    double time = due > now ? due : now;
    double limit = time + Plan.slack(time);
    if (watchers.next() <= limit) {
      if (detailed) {
        monitor.beforeEvent(time);
      }
      time = watchers.wake(time, limit);
      if (changes.slots.isEmpty()) {
        planNext();
      } else {
        long before = count();
        settle(time);
        if (detailed && count() > before) {
          monitor.afterEvent(time);
        }
      }
      if (watchdog.stalled(++rounds, time)) {
        throw chatter();
      }
    } else {
      noise.sample(time);
      settle(time);
    }
    return time;
  }

  /** Carries the changes made so far through to their end. */
  void settle(double time) {
    if (time != instant) {
      instant = time;
      work = 0;
    }
    boolean byLevels = watchers.takeFlipped();
    boolean switched = false;
    long fired = clauses.fired();
    while (true) {
      boolean reset = !changes.states.isEmpty();
      switched |= propagate(time);
      if (clauses.collect(time)) {
        // A reset starts a new round of the event iteration, in which pre() has moved on.
        if (reset) {
          pre.commit();
        }
        spend(clauses.fire(time));
        changes.applyDeferred(time);
        terminated = frame.texts.termination() != null;
      } else {
        boolean pulsed = watchers.endPulses();
        if (!pre.commit() && !pulsed) {
          break;
        }
      }
    }
    switches += byLevels && switched && fired == clauses.fired() ? 1 : 0;
    planNext();
  }

  /** Returns whether any derivative changed. */
  private boolean propagate(double time) {
    boolean switched = false;
    IntList slots = changes.slots;
    do {
      spend(1);
      for (int k = 0; k < slots.size(); k++) {
        markReaders(slots.get(k));
      }
      pre.note(slots, changes.states);
      slots.clear();
      while (!changes.states.isEmpty()) {
        int state = changes.states.pop();
        dynamics.stateReset(state);
        watchers.stateReset(state);
      }
      if (starting) {
        watchers.classifyChanged(time);
      } else {
        switched |= dynamics.update(time);
        spend(watchers.update(time));
      }
    } while (!slots.isEmpty());
    return switched;
  }

  private void markReaders(int slot) {
    for (int k = readers.first(slot), end = readers.end(slot); k < end; k++) {
      int entry = readers.entry(slot, k);
      int id = entry >> Structure.TAG_BITS;
      int space = entry & (Space.COUNT - 1);
      if (space == CLAUSE) {
        clauses.inputChanged(id);
      } else if (space == WATCHER) {
        watchers.inputChanged(id);
      } else if (space == STATE) {
        dynamics.derivativeChanged(id);
      } else {
        dynamics.termChanged(id);
      }
    }
  }

  /** Marks every derivative, watcher and clause as changed. */
  void changeAll() {
    int[] states = instance.structure().members().of(Space.STATE);
    for (int id = 0; id < states.length; id++) {
      if (states[id] >= 0) {
        dynamics.derivativeChanged(id);
      }
    }
    watchers.changeAll();
    clauses.changeAll();
  }

  private void spend(int amount) {
    work += amount;
    if (work > mostWork) {
      throw chatter();
    }
  }

  private Fault chatter() {
    String advice =
        ", and time has stopped. Look for clauses that set each other off or a switch that undoes itself, and add hysteresis or a dead time";
    return clauses.firedSince(instant)
        ? instance.fault(
            Space.CLAUSE, clauses.latest(), "events never end: this clause{} keeps firing" + advice)
        : instance.fault(
            Space.WATCHER,
            watchers.latest(),
            "events never end: this condition{} chatters" + advice);
  }

  /** A state's derivative has changed, though not its value. */
  void bent(int state) {
    watchers.stateBent(state);
  }

  void followBends(double time) {
    if (watchers.followBends(time)) {
      planNext();
    }
  }

  private void planNext() {
    double watched = watchers.next();
    next = watched < noise.next() ? watched : noise.next();
  }

  boolean terminated() {
    return terminated;
  }

  /** Clauses fired, and switches of equations that no clause went with. */
  long count() {
    return clauses.fired() + switches;
  }

  long steps() {
    return count() + noise.samples();
  }
}
