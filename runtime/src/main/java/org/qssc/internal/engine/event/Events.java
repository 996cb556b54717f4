package org.qssc.internal.engine.event;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Changes;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.SharedState;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.Watchdog;
import org.qssc.internal.engine.chance.JumpPool;
import org.qssc.internal.engine.chance.NoiseSampler;
import org.qssc.internal.engine.trace.Tracing;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.IntList;

/** Runs the events of an instant, for every solver, by the rules in this package's description. */
public final class Events {
  /** Far more than any cascade that ends, and yet spent in milliseconds. */
  private static final long WORK_PER_INSTANT = 100_000;

  private static final long WORK_PER_ENTRY = 100;

  public static final boolean LONE_JUMPS =
      Fixed.JUMPS && !Fixed.STATES && !Fixed.INDIRECT && !Fixed.PRE_HAS_READERS && !Fixed.CALLS_C;

  private final Instance instance;
  private final Monitor monitor;
  private final boolean detailed;
  private final boolean glimpsed;
  private final Frame frame;
  private final Changes changes;
  private final Dynamics dynamics;
  private final @Nullable Tracing tracing;

  private final Readers readers;
  private final Watchers watchers;
  private final Clauses clauses;

  private final @Nullable Ticks ticks;
  private final @Nullable LoneJumps lone;
  private final PreValues pre;
  private final @Nullable ModeSearch modes;
  private final NoiseSampler noise;
  private final Watchdog watchdog;
  private final IntList touched = new IntList();

  /** More work than this at one instant is taken to be endless. */
  private final long mostWork;

  private double next;
  private double instant;
  private double sampledAt;

  /** When a discrete value last changed a derivative. */
  private double rewiredAt;

  private long work;
  private long rounds;
  private long switches;
  private boolean starting;
  private boolean terminated;

  public Events(Instance instance, Plan plan, Monitor monitor, Dynamics dynamics) {
    this.instance = instance;
    this.monitor = monitor;
    this.dynamics = dynamics;
    detailed = monitor.detailed();
    glimpsed = monitor.glimpses();
    frame = instance.frame();
    changes = frame.changes;
    tracing = Fixed.TRACED ? Tracing.of(monitor, frame, dynamics) : null;
    readers = new Readers(instance.structure());
    clauses = new Clauses(instance, monitor);
    watchers = new Watchers(instance, plan, dynamics, clauses);

    pre = new PreValues(frame);
    JumpPool pool = LONE_JUMPS && !detailed ? watchers.jumps.lonePool() : null;
    lone = pool == null ? null : new LoneJumps(instance, watchers, pool, clauses, pre, tracing);
    ticks = Ticks.POSSIBLE && !detailed ? new Ticks(instance, watchers, clauses, readers) : null;
    modes =
        instance.program().info().hasFamily(FamilyInfo.MIXED)
            ? new ModeSearch(instance, watchers)
            : null;
    noise = new NoiseSampler(instance, plan);
    int entries = watchers.size() + clauses.size();
    watchdog = new Watchdog(entries, plan, Watchdog.EVENT_PROGRESS);
    mostWork = WORK_PER_INSTANT + WORK_PER_ENTRY * entries;
  }

  /** Before the trajectories change course; see {@link Tracing#pass}. */
  public void trace(double time, int touched, boolean event) {
    if (Fixed.TRACED && tracing != null) {
      tracing.pass(time, touched, event);
    }
  }

  public @Nullable Tracing tracing() {
    return tracing;
  }

  /** See {@link Tracing#restart}. */
  public void traceRestart() {
    if (Fixed.TRACED && tracing != null) {
      tracing.restart();
    }
  }

  /** Finds the levels that the start values imply, before the continuous part begins. */
  public void classify(long pathKey, double time) {
    reset(pathKey, pathKey, time);
    frame.foreign.sharing.beginRun();

    ModelInfo info = instance.program().info();
    starting = true;
    if (info.has(ModelInfo.SETTLES_INITIAL)) {
      changes.assign(Frame.INITIAL, 1);
    }
    if (info.hasFamily(FamilyInfo.MIXED)) {
      frame.algebraics.guess(true);
      watchers.changeAllButJumps();
      propagate(time);
      frame.algebraics.guess(false);
    }
    watchers.changeAllButJumps();
    clauses.changeAll();
    if (info.has(ModelInfo.SETTLES_INITIAL)) {
      initialize(time);
    } else {
      do {
        propagate(time);
      } while (clauses.track(time) || pre.commit());
    }
    starting = false;
  }

  /** pre() keeps its start values until the initial system has settled. */
  private void initialize(double time) {
    propagate(time);
    for (int rank = clauses.initialize(-1, time);
        rank >= 0;
        rank = clauses.initialize(rank, time)) {
      changes.applyDeferred(time);
      propagate(time);
    }
    clauses.changeAll();
    clauses.track(time);
    propagate(time);
    terminated = frame.texts.termination() != null;
  }

  /** Keeps the levels that another solver has left, at a time between events. */
  public void takeOver(long pathKey, long jumpKey, double time) {
    reset(pathKey, jumpKey, time);
    noise.skipTo(time);
  }

  private void reset(long pathKey, long jumpKey, double time) {
    instant = time;
    work = 0;
    rounds = 0;
    switches = 0;
    rewiredAt = Double.NaN;
    sampledAt = time;
    terminated = false;
    watchdog.reset(time);
    pre.reset();
    if (modes != null) {
      modes.reset();
    }
    noise.reset(pathKey);
    watchers.reset(pathKey, jumpKey);
    clauses.reset();
  }

  public void resume(double time) {
    watchers.start(time);
    clauses.start(time);
    settle(time);
  }

  public void start(double time) {
    watchers.start(time);
    clauses.start(time);
    if (instance.program().info().has(ModelInfo.SETTLES_INITIAL)) {
      changes.assign(Frame.INITIAL, 0);
      pre.commit();
    } else if (instance.program().info().has(ModelInfo.USES_INITIAL)) {
      changes.assign(Frame.INITIAL, 1);
      settle(time);
      changes.assign(Frame.INITIAL, 0);
    }
    settle(time);
  }

  public double next() {
    return next;
  }

  /** The next instant at which the noise is sampled. */
  public double nextSample() {
    return noise.next();
  }

  /** Handles what is due now or within rounding of now, and returns the last of those times. */
  public double run(double now) {
    double time = now;
    double limit = time + Plan.slack(time);
    if (Fixed.NOISE && !(watchers.next() <= limit)) {
      sample(time);
      return time;
    }
    if (glimpsed) {
      monitor.nearEvent(time);
    }
    time =
        Ticks.POSSIBLE && ticks != null && ticks.takeIfAlone(limit)
            ? tick(ticks, time)
            : wake(time, limit);
    if (Fixed.WATCHES_STATES
        && watchers.crossings.bounces.hasSuspect()
        && next > time + Bounces.window(time)) {
      refuseLostBounce(watchers.crossings.bounces.takeSuspect(), time);
    }
    if (watchdog.isDue(++rounds) && watchdog.stalled(rounds, time, false)) {
      throw chatter();
    }
    return time;
  }

  private double tick(Ticks clocks, double from) {
    double time = watchers.next() > from ? watchers.next() : from;
    work = time == instant ? work : 0;
    instant = time;
    boolean setAgain = clocks.ring(time);
    terminated = frame.texts.termination() != null;
    if (!setAgain) {
      settle(time);
      return time;
    }
    pre.moveOn(changes.slots);
    changes.slots.clear();
    if (Fixed.STATES) {
      dynamics.update(readers.derivatives, time);
    }
    planNext();
    return time;
  }

  /** Runs up to so many {@link LoneJumps} before a time. Returns whether there were any. */
  public boolean runJumps(double until, int most) {
    if (lone == null) {
      return false;
    }
    try {
      lone.run(until, most);
    } finally {
      instant = Double.isNaN(lone.latest()) ? instant : lone.latest();
    }
    terminated = frame.texts.termination() != null;
    planNext();
    return !Double.isNaN(lone.latest());
  }

  /**
   * At the end of a fixed step: tests the conditions, and handles all that has come due by about
   * now.
   */
  public double runOnGrid(double time, double near) {
    return wake(time, time + near);
  }

  private void sample(double time) {
    sampledAt = time;
    Bridges bridges = watchers.bridges;
    if (bridges != null) {
      bridges.findTouched(time, touched);
      while (!touched.isEmpty() && !terminated) {
        int id = touched.pop();
        watchers.touch(id);
        settle(time);
        watchers.change(id);
        settle(time);
      }
      touched.clear();
      bridges.begin(time);
    }
    noise.sample(time);
    followNoise(time);
  }

  private void followNoise(double time) {

    dynamics.update(noise.driven(), time);
    watchers.followBends(time);
    planNext();
  }

  private void refuseLostBounce(int id, double time) {
    if (!(time - rewiredAt <= Bounces.window(time)) && watchers.crossings.isSinking(id, time)) {
      throw instance.fault(
          Space.WATCHER,
          id,
          "events never end: the bounces of this condition{} pile up, and have become too small to follow. Add a mode in which the body rests");
    }
  }

  /**
   * Takes a state that outruns the clock to the next threshold on its way. Returns false if there
   * is none.
   */
  public boolean catchRunaway(int state, double time) {
    double threshold =
        watchers.grid != null
            ? Double.NaN
            : new Runaways(instance, watchers.crossings).threshold(state, time);
    if (Double.isNaN(threshold)) {
      return false;
    }
    changes.reinit(state, threshold, time);
    if (detailed) {
      monitor.beforeEvent(time);
    }
    settle(time);
    if (detailed) {
      monitor.afterEvent(time);
    }
    return true;
  }

  private double wake(double from, double limit) {
    if (detailed) {
      monitor.beforeEvent(from);
    }

    if (Fixed.FIXED_STEP && watchers.grid != null) {
      watchers.grid.testAll(from);
    }
    double time = Fixed.FIXED_STEP && watchers.next() > limit ? from : watchers.wake(from, limit);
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

  /**
   * As {@link #settle}, for changes from outside. Like an event's, they come before a sample of the
   * noise.
   */
  public void applyChanges(double time) {
    settle(time);
    if (Fixed.NOISE && noise.holdAnew(time)) {
      followNoise(time);
    }
  }

  /** Carries the changes made so far through to their end. */
  public void settle(double time) {
    settle(time, true);
  }

  private void settle(double time, boolean anyChanges) {
    if (Ticks.POSSIBLE && ticks != null) {
      ticks.forget();
    }
    work = time == instant ? work : 0;
    instant = time;
    boolean byLevels = Fixed.INDIRECT && watchers.takeFlipped();
    long fired = clauses.fired();
    boolean switched = false;
    boolean more = anyChanges || endRound(time, false);
    while (more) {
      boolean reset = Fixed.PRE && !changes.states.isEmpty();
      switched |= propagate(time);
      more = endRound(time, reset);
    }
    if (byLevels && switched && fired == clauses.fired()) {
      switches++;
    }
    planNext();
  }

  /**
   * Runs the clauses that are due, or else lets the instant move on. Returns whether anything did.
   */
  private boolean endRound(double time, boolean afterReset) {
    if (!clauses.collect(time)) {
      if (Fixed.RANKED && changes.applyDeferred(time)) {
        return true;
      }
      boolean pulsed = watchers.endPulses();
      return pre.commit() || pulsed;
    }
    // A reset starts a new round of the event iteration, in which pre() has moved on.
    if (afterReset) {
      pre.commit();
    }
    spend(Fixed.CALLS_C ? fireBesideC(time) : clauses.fire(time));

    if (!Fixed.RANKED) {
      changes.applyDeferred(time);
    }
    terminated = frame.texts.termination() != null;
    return true;
  }

  private int fireBesideC(double time) {
    SharedState sharing = frame.foreign.sharing;
    sharing.setInClause(true);
    int count = clauses.fire(time);
    sharing.setInClause(false);
    if (sharing.takeChange()) {
      frame.algebraics.noteEvent();
      changeAll();
    }
    return count;
  }

  /** Returns whether any derivative changed. */
  private boolean propagate(double time) {
    boolean switched = false;
    IntList slots = changes.slots;
    do {
      if (watchers.needsReaders()) {
        readers.find(slots);
      }
      pre.note(slots, changes.states);
      slots.clear();
      for (int k = 0; Fixed.TESTED_CLAUSES && k < readers.clauses.size(); k++) {
        clauses.inputChanged(readers.clauses.get(k));
      }
      for (int k = 0; Fixed.SUMS && k < readers.terms.size(); k++) {
        dynamics.termChanged(readers.terms.get(k));
      }
      if (Fixed.STATES && !changes.states.isEmpty()) {
        passOnResets(time);
      }
      if (Fixed.WATCHES_STATES && !readers.derivatives.isEmpty()) {
        rewiredAt = time;
      }
      if (starting) {
        watchers.classify(readers.watchers, time);
        spend(1);
      } else {
        // A level may turn over at a wake and back at this update, so it is followed on both sides.
        followModes(time);
        switched |= Fixed.STATES && dynamics.update(readers.derivatives, time);
        spend(1 + watchers.update(readers.watchers, time));
      }
      followModes(time);

    } while (Fixed.INDIRECT && !slots.isEmpty());
    return switched;
  }

  private void followModes(double time) {
    if (Fixed.MIXED && modes != null) {
      modes.follow(readers.watchers, time);
    }
  }

  // A spike resets many states. In its caller, that loop would have the JIT compile all of it anew
  // for each entry.
  private void passOnResets(double time) {
    while (!changes.states.isEmpty()) {
      int state = changes.states.pop();
      if (Fixed.NONLINEAR) {
        instance.clocks().reset(state, time);
      }
      dynamics.stateReset(state);
      watchers.stateReset(state);
    }
  }

  /** Marks every derivative, watcher and clause as changed. */
  public void changeAll() {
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

  public Fault chatter() {
    String advice =
        ", and time has stopped. Look for clauses that set each other off or a switch that undoes itself, and add hysteresis or a dead time;"
            + " if bounces pile up, add a mode in which the body rests";
    return clauses.firedSince(instant)
        ? instance.fault(
            Space.CLAUSE, clauses.latest(), "events never end: this clause{} keeps firing" + advice)
        : instance.fault(
            Space.WATCHER,
            watchers.latest(),
            "events never end: this condition{} chatters" + advice);
  }

  /** A state's derivative has changed, though not its value. */
  public void bent(int state) {
    watchers.stateBent(state);
  }

  /** So have all states'. */
  public void bendAll() {
    watchers.bends().addAll();
  }

  public Bends bends() {
    return watchers.bends();
  }

  public void followBends(double time) {
    if (watchers.followBends(time)) {
      planNext();
    }
  }

  private void planNext() {
    double watched = watchers.next();
    next = !Fixed.NOISE || watched < noise.next() ? watched : noise.next();
  }

  /** The latest instant at which anything happened, the start included. */
  public double lastInstant() {
    return Math.max(instant, sampledAt);
  }

  public boolean terminated() {
    return terminated;
  }

  /** Clauses fired, and switches of equations that no clause went with. */
  public long count() {
    return clauses.fired() + switches;
  }

  public long steps() {
    return count() + noise.samples();
  }
}
