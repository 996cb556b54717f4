package org.qssc.internal.engine;

import org.qssc.internal.code.Changes;
import org.qssc.internal.code.Fault;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Space;
import org.qssc.internal.model.Instance;
import org.qssc.internal.model.ModelInfo;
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
  private static final boolean METRONOME = Fixed.DIRECT_TIMERS && !Fixed.PRE;

  private final Instance instance;
  private final Monitor monitor;
  private final boolean detailed;
  private final Frame frame;
  private final Changes changes;
  private final Dynamics dynamics;

  /** The readers of each discrete slot, as the bare arrays of their {@code Rows}. */
  private final int[] readerStart;

  private final int[] readerPool;
  private final Watchers watchers;
  private final Clauses clauses;
  private final Metronome metronome;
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

  Events(Instance instance, Plan plan, Monitor monitor, Dynamics dynamics) {
    this.instance = instance;
    this.monitor = monitor;
    this.dynamics = dynamics;
    detailed = monitor.detailed();
    frame = instance.frame();
    changes = frame.changes;
    readerStart =
        instance.structure().discreteReaders().starts(instance.structure().discreteSlots());
    readerPool = instance.structure().discreteReaders().pool();
    clauses = new Clauses(instance, monitor);
    watchers = new Watchers(instance, plan, dynamics, clauses);
    metronome = new Metronome(instance, watchers, clauses, dynamics);
    pre = new PreValues(frame);
    noise = new NoiseSampler(instance, plan);
    int entries = watchers.size() + clauses.size();
    watchdog = new Watchdog(entries, plan, 1e-5);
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
    metronome.reset();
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

  /** Handles what is due now or within rounding of now, and returns the last of those times. */
  double run(double now) {
    double time = now;
    double limit = time + Plan.slack(time);
    if (Fixed.NOISE && !(nextWatched() <= limit)) {
      dynamics.update(noise.sample(time), time);
      watchers.followBends(time);
      planNext();
      return time;
    }
    if (!(METRONOME && !detailed && metronome.isNext(limit))) {
      time = wake(time, limit);
    } else if (metronome.beat(time, limit)) {
      planNext();
    } else {
      settle(time);
      terminated = frame.texts.termination() != null;
    }
    if (watchdog.isDue(++rounds) && watchdog.stalled(rounds, time, false)) {
      throw chatter();
    }
    return time;
  }

  private double wake(double from, double limit) {
    if (detailed) {
      monitor.beforeEvent(from);
    }
    if (METRONOME) {
      metronome.pause();
    }
    double time = watchers.wake(from, limit);
    if (changes.slots.isEmpty() && !clauses.anyDue()) {
      planNext();
      return time;
    }
    long before = count();
    settle(time, !changes.slots.isEmpty());
    if (detailed && count() > before) {
      monitor.afterEvent(time);
    }
    return time;
  }

  /** Carries the changes made so far through to their end. */
  void settle(double time) {
    metronome.pause();
    settle(time, true);
  }

  private void settle(double time, boolean anyChanges) {
    work = time == instant ? work : 0;
    instant = time;
    boolean byLevels = Fixed.INDIRECT && watchers.takeFlipped();
    boolean switched = false;
    long fired = clauses.fired();
    for (boolean pending = anyChanges; ; pending = true) {
      boolean reset = Fixed.PRE && !changes.states.isEmpty();
      switched |= pending && propagate(time);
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
    if (byLevels && switched && fired == clauses.fired()) {
      switches++;
    }
    planNext();
  }

  /** Returns whether any derivative changed. */
  private boolean propagate(double time) {
    boolean switched = false;
    IntList slots = changes.slots;
    do {
      spend(1);
      for (int k = slots.size(); k-- != 0; ) {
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
    } while (Fixed.INDIRECT && !slots.isEmpty());
    return switched;
  }

  private void markReaders(int slot) {
    int[] pool = readerPool;
    int k = readerStart[slot];
    for (int end = pool[k]; ++k != end; ) {
      int entry = pool[k] + (slot << Structure.TAG_BITS);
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

  Bends bends() {
    return watchers.bends();
  }

  void followBends(double time) {
    if (watchers.followBends(time)) {
      planNext();
    }
  }

  private void planNext() {
    double watched = nextWatched();
    next = !Fixed.NOISE || watched < noise.next() ? watched : noise.next();
  }

  private double nextWatched() {
    double queued = watchers.next();
    return METRONOME && metronome.next() < queued ? metronome.next() : queued;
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
