package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.DEADLINE;
import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.SPAN;
import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.T;
import static org.qssc.internal.code.State.X0;
import static org.qssc.internal.code.State.X1;
import static org.qssc.internal.code.State.X2;
import static org.qssc.internal.code.State.X3;

import org.jspecify.annotations.Nullable;
import org.qssc.Method;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.event.Bends;
import org.qssc.internal.engine.event.Dynamics;
import org.qssc.internal.engine.event.Events;
import org.qssc.internal.engine.trace.Settling;
import org.qssc.internal.engine.trace.Tracing;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Structure;
import org.qssc.internal.meta.Space;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Choice;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Relay;
import org.qssc.internal.solve.Work;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/**
 * The event loop of all quantized methods: the state or watcher with the earliest time goes next.
 */
public final class QssSolver extends QuantizedStates implements Relay, Dynamics {
  static final boolean VIEWS = Fixed.IMPLICIT && Fixed.WATCHES_STATES;
  private static final boolean SETTLES = Fixed.IMPLICIT && Fixed.ALGEBRAICS;
  static final boolean EVENTS = Fixed.WATCHERS || Fixed.NOISE;

  private static final boolean DRIVEN = Fixed.CLOCKS || Fixed.NOISE;

  private static final int NONE = -1;

  /** From so many quanta on, one more makes no difference to a state's growth. */
  private static final double EMERGED_QUANTA = 100;

  private final Plan plan;
  private final Monitor monitor;

  /** The derivatives that read each state, as the bare arrays of their {@code Rows}. */
  final int[] readerStart;

  final int[] readerPool;
  private final boolean[] bendsAtOwnSteps;
  private final Rows termReaders;

  /** By state, who must hear of its steps. */
  private final @Nullable Tracing[] tracings;

  private final boolean detailed;
  private final @Nullable StiffViews views;
  private final @Nullable SettledStates settled;
  private final double stepCost;
  private final Events events;
  private final SpotChecks checks;
  private final EventUpdates updates;

  private double now;
  long steps;
  private int untilCheck;
  private double pause;
  private boolean paused;

  /**
   * The state that a timer or noise has just driven, which is noted in the queue but not yet
   * entered. It most often steps next, and then that step's entry is the only one needed.
   */
  private int kicked;

  private QssSolver(Instance instance, Plan plan, Monitor monitor) {
    super(instance, plan);
    this.plan = plan;
    this.monitor = monitor;
    Structure structure = instance.structure();
    readerStart = structure.derivativeReaders().starts(family.length);
    readerPool = structure.derivativeReaders().pool();
    bendsAtOwnSteps = new boolean[Fixed.WATCHES_STATES ? family.length : 0];
    for (int id = 0; id < bendsAtOwnSteps.length; id++) {
      bendsAtOwnSteps[id] = structure.derivativeReaders().contains(id, id);
    }
    termReaders = structure.termReaders();
    detailed = monitor.detailed();
    views = VIEWS ? new StiffViews(instance, plan) : null;
    settled = SETTLES ? new SettledStates(instance, plan, quanta) : null;
    events = new Events(instance, plan, monitor, this);
    Tracing all = events.tracing();
    tracings =
        all == null ? new Tracing[0] : all.byStep(structure.derivativeReaders(), family.length);
    checks = new SpotChecks(instance, plan, monitor, quanta.tolerances);

    stepCost = Work.of(structure).quantizedStep(Fixed.ORDER);
    updates = new EventUpdates(this, views);
  }

  public static Relay create(Instance instance, Plan plan, Monitor monitor) {
    return new QssSolver(instance, plan, monitor);
  }

  @Override
  public void start(long pathKey) {
    if (plan.tolerance().followsSize()) {
      instance.sizes().reset(s);
    }
    forget(plan.start());
    events.classify(pathKey, now);
    quantizeAll();
    events.start(now);
  }

  @Override
  public void resume(long pathKey, long jumpKey, double time) {
    forget(time);
    events.takeOver(pathKey, jumpKey, time);
    quantizeAll();
    events.resume(time);
  }

  @Override
  public void leave(double time) {
    for (int id = 0; id < family.length; id++) {
      int at = id * STRIDE;
      State.expand(s, at, time);
      // Conditions have been reading a settled state's q.
      State.rest(s, at, s[at + (views != null && views.isSettled(id) ? Q0 : X0)], time);
    }
  }

  private void forget(double time) {
    now = time;
    pause = Roots.NEVER;
    steps = 0;
    kicked = NONE;
    untilCheck = SpotChecks.EVERY;
    queue.clear(now);
    checks.reset(time);
    if (settled != null) {
      settled.reset(time);
    }
    troubled.clear();
    outrunning.clear();
    if (views != null) {
      views.reset();
    }
  }

  private void quantizeAll() {
    for (int id = 0; id < family.length; id++) {
      quanta.start(id, s[id * STRIDE + X0]);
    }
    updates.clear();
    // Each pass gives q one more coefficient, from which the next of x follows.
    for (int pass = 0; pass < Fixed.ORDER; pass++) {
      for (int id = 0; id < family.length; id++) {
        int at = id * STRIDE;
        s[at + T] = now;
        s[at + SPAN] = guard.firstSpan;
        s[at + DEADLINE] = Roots.NEVER;
        Quantizer.follow(s, at, quanta.of(id, s[at + X0]));
      }
      Fixed.invalidate(frame);
      sums.recomputeAll(now);
      for (int id = 0; id < family.length; id++) {
        if (family[id] >= 0) {
          derive(id, now);
        }
      }
    }
    for (int id = 0; id < family.length; id++) {
      if (family[id] >= 0) {
        scheduleFirst(id);
      }
      if (id + 1 < family.length) {
        queue.enterBefore(id, id + 1);
      } else {
        queue.enter(id);
      }
    }
  }

  private void scheduleFirst(int id) {
    int at = id * STRIDE;
    if (!troubled.get(id)) {
      guard.plan(s, id, now, 0, false);
    }
    schedule(id, now);
    if (Fixed.IMPLICIT && (s[at + X1] != 0 || s[at + X2] != 0 || s[at + X3] != 0)) {
      queue.note(id, now);
    }
  }

  @Override
  public void advanceTo(double time) {
    double limit = events.terminated() ? Double.NEGATIVE_INFINITY : time + Plan.slack(time);
    paused = false;
    while (!paused && stepToEvent(limit)) {
      // First the clock, which a failure reports.
      double eventTime = events.next();
      now = eventTime > now ? eventTime : now;
      if (Fixed.TRACED) {
        events.trace(now, 1, true);
      }
      if (Events.LONE_JUMPS) {
        runJumps(time);
      } else {
        now = events.run(now);
      }
      if (events.terminated()) {
        return;
      }
      if (--untilCheck == 0) {
        untilCheck = SpotChecks.EVERY;
        checks.afterEvent(now);
        paused = work() >= pause;
      }
    }
  }

  private void runJumps(double until) {
    long before = events.count();
    try {
      if (!events.runJumps(until, untilCheck)) {
        now = events.run(now);
        return;
      }
    } finally {
      now = Math.max(now, events.lastInstant());
    }
    untilCheck -= (int) (events.count() - before) - 1;
  }

  /**
   * Returns whether an event is due by the limit. The JIT optimises this part much sooner alone.
   */
  private boolean stepToEvent(double limit) {
    while (true) {
      double eventTime = EVENTS ? events.next() : Roots.NEVER;
      int id = first(eventTime, limit);
      double stepTime = queue.time(id);
      if (!(stepTime < eventTime)) {
        return !(eventTime > limit);
      }
      if (stepTime > limit) {
        return false;
      }
      now = stepTime > now ? stepTime : now;
      if (Fixed.TRACED) {
        traceStep(id);
      }
      if (stepTime == s[id * STRIDE + DEADLINE]) {
        refresh(id, now);
        if (Fixed.WATCHES_STATES && events.terminated()) {
          return false;
        }
      } else {
        step(id, now);
      }
      if (--untilCheck == 0) {
        untilCheck = SpotChecks.EVERY;
        checks.afterStep(id, now, queue.time(id));
        paused = work() >= pause;
        if (paused) {
          return false;
        }
      }
    }
  }

  /** A state with a partner, or in trouble, may move others than those that read it. */
  private void traceStep(int id) {
    Tracing concerned =
        Fixed.PAIRS || troubled.get(id) || outrunning.get(id) ? events.tracing() : tracings[id];
    if (concerned != null) {
      concerned.pass(now, 1, outrunning.get(id));
    }
  }

  private int first(double eventTime, double limit) {
    if (DRIVEN && kicked != NONE) {
      int id = kicked;
      kicked = NONE;
      double time = queue.time(id);
      if (time < eventTime && time <= limit && queue.wouldLead(id)) {
        return id;
      }
      queue.enter(id);
    }
    return queue.first();
  }

  private void enterKicked() {
    if (DRIVEN && kicked != NONE) {
      queue.enter(kicked);
      kicked = NONE;
    }
  }

  private void step(int id, double time) {
    expand(id * STRIDE, time);
    int partner = requantize(quantizer, id, time);
    spread(id, time);
    if (partner != Quantizer.ALONE) {
      spread(partner, time);
    }
    events.followBends(time);
    if (detailed) {
      monitor.stepped(time);
    }
  }

  int requantize(Quantizer quantizer, int id, double time) {
    double x = s[id * STRIDE + X0];
    if (!Double.isFinite(x)) {
      throw instance.stateFault(
          id,
          "{} is no longer finite: the solution escapes to infinity. Check its equation, or stop earlier");
    }
    Fixed.invalidate(frame);
    double quantum = quanta.renew(id, x);
    int partner = quantizer.requantize(s, id, time, quantum);
    if (Fixed.ADAPTS_QUANTA && isEmerging(id, x, quantum)) {
      Quantizer.follow(s, id * STRIDE, quantum);
    }
    if (VIEWS && views != null) {
      views.stepped(id, time, quantizer.damping, quantizer.nearEquilibrium);
    }
    return partner;
  }

  /**
   * An implicit q runs up to a quantum ahead of x. In a state that is only just growing out of 0,
   * that is a seed of the method's own, which an unstable model would amplify.
   */
  private boolean isEmerging(int id, double x, double quantum) {
    return Math.abs(x) < EMERGED_QUANTA * quantum
        && x * s[id * STRIDE + X1] >= 0
        && !(VIEWS
            && quantizer.nearEquilibrium
            && !instance.structure().watcherReaders().isEmpty(id));
  }

  /** Passes a state's new q on to the derivatives that read it. */
  private void spread(int id, double time) {
    steps++;
    updateTerms(id, time);
    double horizon = queue.horizon(time);
    int[] pool = readerPool;
    int first = readerStart[id] + 1;
    int end = pool[first - 1];
    if (end - first == 2 && (long) pool[first] * pool[first + 1] == 0) {
      // The commonest case, a state and one other reader, is spared the loops.
      int next = id + pool[first] + pool[first + 1];
      update(id, time, horizon);
      update(next, time, horizon);
      queue.enterBefore(id, next);
      queue.enter(next);
      return;
    }
    boolean readsItself = false;
    for (int k = first; k < end; k++) {
      readsItself |= pool[k] == 0;
      update(id + pool[k], time, horizon);
    }
    if (!readsItself) {
      schedule(id, time);
      if (VIEWS) {
        bent(id);
      }
    }
    int waiting = id;
    for (int k = first; k < end; k++) {
      if (pool[k] != 0) {
        queue.enterBefore(waiting, id + pool[k]);
        waiting = id + pool[k];
      }
    }
    queue.enter(waiting);
  }

  void updateTerms(int id, double time) {
    Fixed.invalidate(frame);
    if (Fixed.SUMS) {
      for (int k = termReaders.first(id), end = termReaders.end(id); k < end; k++) {
        sums.update(termReaders.entry(id, k), time);
      }
    }
  }

  /** Notes the state's next time in the queue, but does not enter it. */
  private void update(int id, double time, double horizon) {
    if (Fixed.METHOD == Method.QRK2) {
      expand(id * STRIDE, time);
      derive(id, time);
      schedule(id, time);
    } else {
      double next = time + Fixed.UPDATE.run(frame, family[id], id, time);
      if (next > horizon) {
        note(id, next);
      } else {
        scheduleWithCare(id, time);
      }
    }
    bent(id);
  }

  @Override
  Bends bends() {
    return events.bends();
  }

  void bent(int id) {
    if (Fixed.WATCHES_STATES) {
      events.bent(id);
    }
  }

  /** A state that reads itself bends at its next step. */
  @Override
  public double nextBend(int state) {
    return VIEWS || bendsAtOwnSteps[state] ? queue.time(state) : Roots.NEVER;
  }

  private void catchRunaway(int id, double time) {
    outrunning.clear(id);
    s[id * STRIDE + DEADLINE] = Roots.NEVER;
    if (!Fixed.WATCHES_STATES || !events.catchRunaway(id, time)) {
      throw instance.outrunsClock(id, s[id * STRIDE + X0]);
    }
    if (s[id * STRIDE + DEADLINE] == Roots.NEVER) {
      refresh(id, time);
    }
  }

  private void refresh(int id, double time) {
    if (outrunning.get(id)) {
      catchRunaway(id, time);
      return;
    }
    int at = id * STRIDE;
    if (troubled.get(id)) {
      for (int input : guard.inputs.of(Space.STATE, id).toArray()) {
        if (family[input] >= 0) {
          follow(input, time);
          spread(input, time);
        }
      }
      troubled.clear(id);
    }
    expand(at, time);
    derive(id, time);
    if (troubled.get(id)) {
      throw instance.undefinedDerivative(id, s[at + X0]);
    }
    guard.plan(s, id, time, untilStep(at), true);
    schedule(id, time);
    queue.enter(id);
    bent(id);
    events.followBends(time);
  }

  @Override
  public void derivativeChanged(int state) {
    updates.derivativeChanged(state);
  }

  @Override
  public void termChanged(int term) {
    updates.termChanged(term);
  }

  @Override
  public void stateReset(int state) {
    updates.stateReset(state);
  }

  @Override
  public void resynchronize(int state) {
    if (family[state] >= 0) {
      updates.resynchronize(state);
    }
  }

  @Override
  public boolean update(IntList derivatives, double time) {
    enterKicked();
    if (DRIVEN && !VIEWS && derivatives.size() == 1 && !updates.marked) {
      Fixed.invalidate(frame);
      kicked = derivatives.get(0);
      updateAfterEvent(kicked, time);
      return true;
    }
    for (int k = 0; k < derivatives.size(); k++) {
      derivativeChanged(derivatives.get(k));
    }
    return updates.apply(time);
  }

  void disturb(int id, double time) {
    if (SETTLES && settled != null) {
      settled.disturb(id, time);
    }
  }

  void updateAfterEvent(int id, double time) {
    disturb(id, time);
    int at = id * STRIDE;
    // What the guard found out was about the equation as it stood before the event.
    byte kind = Fixed.NONLINEAR || Fixed.READS_TIME ? guard.kind[family[id]] : RefreshGuard.NONE;
    if (kind == RefreshGuard.SLIDING && s[at + SPAN] > guard.spanAfterEvent) {
      s[at + SPAN] = guard.spanAfterEvent;
    } else if (kind == RefreshGuard.FIXED) {
      s[at + DEADLINE] = time;
    }
    update(id, time, queue.horizon(time));
  }

  @Override
  public void applyChanges(double time) {
    now = time;
    events.applyChanges(time);
  }

  @Override
  public void reconsiderAll(double time) {
    sums.recomputeAll(time);
    events.changeAll();
    applyChanges(time);
  }

  @Override
  public boolean showSettled(int[] states, double time) {
    return SETTLES && settled != null && settled.show(states, time);
  }

  @Override
  public boolean anySettled(int[] states, double time) {
    return SETTLES && settled != null && settled.any(states, time);
  }

  @Override
  public @Nullable Settling settling() {
    return settled;
  }

  @Override
  public void restore() {
    if (settled != null) {
      settled.restore();
    }
  }

  @Override
  public void pauseAt(double work) {
    pause = work;
  }

  @Override
  public boolean isPaused() {
    return paused;
  }

  @Override
  public double work() {
    return stepCost * (double) steps + Work.EVENT * (double) events.steps();
  }

  @Override
  public @Nullable Choice choice() {
    return null;
  }

  @Override
  public double lastEvent() {
    return events.lastInstant();
  }

  @Override
  public double nextEvent() {
    return events.next();
  }

  @Override
  public double now() {
    return now;
  }

  @Override
  public long steps() {
    return steps + events.steps();
  }

  @Override
  public long events() {
    return events.count();
  }

  @Override
  public int[] stiffStates() {
    return checks.stiffStates();
  }

  @Override
  public void adopt(IntList states, double time) {
    enterKicked();
    now = time;
    for (int k = 0; k < states.size(); k++) {
      updateTerms(states.get(k), time);
    }
    for (int k = 0; k < states.size(); k++) {
      int id = states.get(k);
      bent(id);
      for (int at = readerStart[id] + 1; at < readerPool[readerStart[id]]; at++) {
        update(id + readerPool[at], time, queue.horizon(time));
        queue.enter(id + readerPool[at]);
      }
    }
    events.followBends(time);
  }
}
