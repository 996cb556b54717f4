package org.qssc.internal.engine.classic;

import static org.qssc.internal.code.State.STRIDE;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.Method;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.StiffnessProbe;
import org.qssc.internal.engine.Watchdog;
import org.qssc.internal.engine.event.Dynamics;
import org.qssc.internal.engine.event.Events;
import org.qssc.internal.engine.trace.DenseOutput;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Choice;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Relay;
import org.qssc.internal.solve.Work;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.IntList;

/** Drives a classic method. An event that changes the equations ends the step there. */
public final class StepSolver implements Relay, Dynamics {
  /** Steps between reports of progress and looks for stalls and stiffness. */
  private static final int CHECK_EVERY = 16;

  /** The look for overflow is not vectorised, and costs as much as two fixed steps. */
  private static final int OVERFLOW_EVERY = 128;

  /**
   * A watcher is looked at again by the step's end; this many slacks on, rounding cannot hide a
   * root.
   */
  private static final int END_SLACKS = 4;

  /** A state that would reach 0 within this share of the time so far has run dry. */
  private static final double DRY_SHARE = 1e-9;

  /** What a step costs in watching if sweeps clear it. */
  private static final double SCREENED_SHARE = 0.3;

  /**
   * Steps that events cut to less than this share of their length, so often in a row, are made
   * shorter.
   */
  private static final double CUT_SHORT = 1e-3;

  private static final int CUTS_IN_A_ROW = 4;

  /**
   * Among many conditions, a step is kept to so many times what the recent ones have lasted. The
   * longest of those fades by the second factor with each step.
   */
  private static final double MOST_LIVES = 2;

  private static final double LIFE_MEMORY = 0.95;

  /** A step in place gives each traced state a line of its own, which pays only for a few. */
  private static final int MOST_TRACED = 64;

  private final Instance instance;
  private final Plan plan;
  private final Monitor monitor;
  private final Equations equations;
  private final ErrorScale scale;
  private final Stepper stepper;
  private final DenseValues dense;
  private final Events events;
  private final Watchdog watchdog;
  private final StiffnessProbe probe;
  private final boolean onGrid;
  private final double watchingCost;
  private final double[] values;
  private final double[] slopes;
  private final int[] traced;

  /** Their values before a step in place. */
  private final double[] tracedBefore;

  private double now;
  private double stepStart;
  private double stepEnd;
  private double pause;
  private long steps;
  private long checkedEvents;
  private boolean paused;
  private boolean disturbed;
  private boolean restart;
  private boolean hasSlopes;

  /** Whether the conditions on the grid have yet to be tested at the step's end. */
  private boolean untested;

  private int undefined;
  private double stepLength;
  private int cuts;
  private double usualLife;
  private boolean capped;

  private StepSolver(Instance instance, Plan plan, Monitor monitor) {
    this.instance = instance;
    this.plan = plan;
    this.monitor = monitor;
    onGrid = plan.conditions() == Plan.Conditions.GRID;
    equations = new Equations(instance, plan);
    scale = new ErrorScale(instance, plan, equations);
    values = new double[equations.size];
    slopes = new double[equations.size];
    stepper = Steppers.of(instance, plan, equations, values, scale);
    dense = new DenseValues(instance.frame(), stepper, scale, onGrid ? null : Screen.of(instance));
    events = new Events(instance, plan, monitor, this);
    watchdog = new Watchdog(0, plan, Watchdog.STEP_PROGRESS);
    probe = new StiffnessProbe(equations.size);
    watchingCost = equations.cost.watching();

    traced =
        Fixed.STEPS_IN_PLACE && Fixed.TRACED
            ? IntStream.range(0, values.length).filter(monitor::traces).toArray()
            : new int[0];
    tracedBefore = new double[traced.length];
  }

  public static Relay create(Instance instance, Plan plan, Monitor monitor) {
    return new StepSolver(instance, plan, monitor);
  }

  @Override
  public void start(long pathKey) {
    if (plan.tolerance().followsSize()) {
      instance.sizes().reset(instance.frame().states);
    }
    takeOver(plan.start());
    events.classify(pathKey, now);
    load(now);
    events.start(now);
  }

  @Override
  public void resume(long pathKey, long jumpKey, double time) {
    takeOver(time);
    events.takeOver(pathKey, jumpKey, time);
    load(time);
    events.resume(time);
  }

  private void takeOver(double time) {
    Vectors.shareAmong(instance);
    equations.beginPath();
    now = time;
    steps = 0;
    pause = Roots.NEVER;
    untested = false;
    equations.work = 0;

    checkedEvents = 0;
    stepLength = 0;
    cuts = 0;
    usualLife = 0;
    capped = false;
    stepStart = time;
    stepper.reset();
    scale.reset();
    watchdog.reset(time);
    probe.reset();
    dense.takeOver(time);
  }

  @Override
  public void leave(double time) {
    dense.cut(time);
    Frame frame = instance.frame();
    for (int id = 0; id < values.length; id++) {
      State.rest(frame.states, id * STRIDE, values[id], time);
    }
    frame.stateValues = frame.polynomials;
  }

  @Override
  public void advanceTo(double time) {
    paused = false;
    Vectors.shareAmong(instance);
    while (!events.terminated()) {
      double reach = stepEnd < time ? stepEnd : time;
      if (Fixed.FIXED_STEP && untested && stepEnd <= time + Plan.slack(time)) {
        untested = false;
        now = stepEnd;
        trace(values.length, true);
        now = events.runOnGrid(stepEnd, FixedStepper.NEAR * plan.noiseStep());
      } else if (!(Fixed.FIXED_STEP && untested) && events.next() <= reach + Plan.slack(reach)) {
        // First the clock, which a failure reports.
        now = Math.max(now, events.next());
        dense.publish();
        trace(1, true);
        now = events.run(now);
      } else if (stepEnd < time - Plan.slack(time)) {
        now = stepEnd;
        trace(values.length, false);
        paused = work() >= pause;
        if (paused) {
          return;
        }
        if (!(Fixed.STEPS_IN_PLACE && stepInPlace(time))) {
          step();
        }
      } else {
        return;
      }
    }
  }

  /** Takes a fixed step within which nobody will ask for a value. Returns whether it is one. */
  private boolean stepInPlace(double goal) {
    if (!(stepper instanceof FixedStepper fixed)
        || dense.anyWatched()
        || traced.length > MOST_TRACED
        || monitor.detailed()
        || steps % OVERFLOW_EVERY == 0) {
      return false;
    }
    double end = fixed.end(now, Math.min(plan.stop(), events.nextSample()));
    if (end > (onGrid ? goal : Math.min(goal, events.next()))) {
      return false;
    }
    for (int k = traced.length; Fixed.TRACED && k-- != 0; ) {
      tracedBefore[k] = values[traced[k]];
    }
    equations.stepInPlace(now, fixed.length(now, end), values, slopes);
    if (Fixed.TRACED) {
      traceInPlace(fixed, end);
    }
    dense.endAt(end);
    stepStart = now;
    stepEnd = end;
    untested = onGrid;
    equations.work += SCREENED_SHARE * watchingCost;
    countStep();
    return true;
  }

  /** Gives the traced states their dense output, for as long as that takes. */
  private void traceInPlace(FixedStepper fixed, double end) {
    for (int k = traced.length; k-- != 0; ) {
      slopes[traced[k]] = (values[traced[k]] - tracedBefore[k]) / (end - now);
    }
    fixed.passTo(end);
    dense.reopen(end);
    events.trace(end, values.length, false);
  }

  private void countStep() {
    if (++steps % CHECK_EVERY == 0) {
      check();
    }
  }

  private void step() {
    boolean afresh = restart || Fixed.FIXED_STEP || values.length == 0;
    if (afresh) {
      begin();
    }
    if (!Fixed.FIXED_STEP) {
      scale.follow(values);
    }
    dense.beforeStep(now, events.lastInstant() < stepStart);
    double limit =
        Math.min(
            Math.min(plan.stop(), events.nextSample()), Math.min(afterCuts(), nearNextEvent()));
    stepStart = now;
    double end = stepper.step(limit);
    if (Double.isNaN(end)) {
      rescue(scale.worst);
      return;
    }
    stepEnd = end;
    stepLength = end - now;
    hasSlopes = false;
    untested = onGrid;
    if (dense.afterStep(now, end, afresh ? slopes : null)) {
      equations.work += watchingCost;
      events.bendAll();
      events.followBends(now);
    } else {
      equations.work += SCREENED_SHARE * watchingCost;
    }
    if (monitor.detailed()) {
      monitor.stepped(now);
    }
    countStep();
  }

  /**
   * A state that leaves 0 as a high power of time has a cubic that first dips, the more the longer
   * the step.
   */
  private double afterCuts() {
    cuts = !Fixed.FIXED_STEP && now - stepStart < CUT_SHORT * stepLength ? cuts + 1 : 0;
    double limit = now + CUT_SHORT * stepLength;
    return cuts >= CUTS_IN_A_ROW && limit > now + Stepper.shortestStep(now) ? limit : Roots.NEVER;
  }

  /**
   * Where events keep ending steps early, most of a long step is never used, and yet every
   * condition that could change in it needs its root.
   */
  private double nearNextEvent() {
    if (Fixed.FIXED_STEP || !dense.isScreened()) {
      return Roots.NEVER;
    }
    usualLife = Math.max(now - stepStart, LIFE_MEMORY * usualLife);
    boolean wasted = stepLength > MOST_LIVES * usualLife;
    capped = wasted || (capped && now - stepStart < stepLength);
    double limit = now + MOST_LIVES * usualLife;
    return capped && limit > now + Stepper.shortestStep(now) ? limit : Roots.NEVER;
  }

  // A linear model has no domain to leave, and what overflows stays so until it is looked for.
  private void evaluateSlopes() {
    equations.evaluate(now, values, slopes);
    undefined =
        Fixed.NONLINEAR || !Fixed.FIXED_STEP || steps % OVERFLOW_EVERY == 0
            ? equations.repair(now, values, slopes)
            : -1;
  }

  private void begin() {
    if (!hasSlopes) {
      evaluateSlopes();
    }
    if (undefined >= 0) {
      throw instance.undefinedDerivative(undefined, values[undefined]);
    }
    if (restart && !Fixed.FIXED_STEP) {
      scale.follow(values);
    }
    stepper.restart(now, slopes);
    restart = false;
  }

  /**
   * No step is short enough for this state. It may have run dry, as under a square root, or be
   * outrunning the clock towards a threshold that waits for it.
   */
  private void rescue(int state) {
    dense.endAt(now);

    load(now);
    if (snapDryStates()) {
      events.settle(now);
      return;
    }
    equations.placeAt(now, values);
    if (!events.catchRunaway(state, now)) {
      throw stuck(state);
    }
  }

  /**
   * Sets to 0 the states that are about to get there and would stay. Returns whether there were
   * any.
   */
  private boolean snapDryStates() {
    double[] trial = values.clone();
    double[] trialSlopes = new double[trial.length];
    IntList dry = new IntList();
    equations.evaluateWithCare(now, trial, trialSlopes);
    for (int id = 0; id < trial.length; id++) {
      double wait = -trial[id] / trialSlopes[id];
      if (wait > 0 && wait < DRY_SHARE * (now - plan.start())) {
        trial[id] = 0;
        dry.add(id);
      }
    }
    boolean rest = !dry.isEmpty() && equations.evaluateWithCare(now, trial, trialSlopes) < 0;
    for (int k = 0; k < dry.size(); k++) {
      rest &= trialSlopes[dry.get(k)] == 0;
    }
    while (rest && !dry.isEmpty()) {
      instance.frame().changes.reinit(dry.pop(), 0, now);
    }
    return rest;
  }

  private Fault stuck(int state) {
    return instance.stateFault(
        state,
        "the solver cannot go on: the step that {} needs is too small for the clock, at the value "
            + Decimal.rounded(values[state], 6)
            + ". The solution may escape to infinity or leave a function's domain here");
  }

  private void check() {
    monitor.progress(now);
    if (Fixed.METHOD == Method.DOPRI && values.length > 0) {
      probe.sample(scale.worst, stepper.isHeldBack());
    }
    if (!Fixed.FIXED_STEP
        && watchdog.isDue(steps)
        && values.length > 0
        && watchdog.stalled(
            steps, now, scale.tolerances.isNearZero(scale.worst, values[scale.worst]))) {
      // Where events end most steps, they are what holds the run back.
      throw 2 * (events.count() - checkedEvents) >= CHECK_EVERY
          ? events.chatter()
          : stuck(scale.worst);
    }
    checkedEvents = events.count();
  }

  /** Ends the step at a time, and gives the watched states their new slopes. */
  private void load(double time) {
    dense.cut(time);
    stepEnd = time;
    restart = true;
    events.traceRestart();
    disturbed = false;
    hasSlopes = dense.anyWatched();
    if (hasSlopes) {
      undefined = equations.evaluateWithCare(time, values, slopes);
      dense.straighten(time, slopes);
      equations.work += watchingCost;
      events.bendAll();
    }
  }

  @Override
  public void derivativeChanged(int state) {
    disturbed = true;
    stepper.changed(state);
  }

  @Override
  public void termChanged(int term) {
    disturbed = true;
    stepper.changedAll(true);
  }

  @Override
  public void stateReset(int state) {
    disturbed = true;
    stepper.changedAll(false);
  }

  @Override
  public void resynchronize(int state) {
    // There is no q that could have drifted from x.
  }

  @Override
  public void expose(int state, double time) {
    dense.expose(state, time);
  }

  @Override
  public DenseOutput denseOutput() {
    return dense;
  }

  @Override
  public double[] denseValues() {
    return values;
  }

  @Override
  public double nextBend(int state) {
    return stepEnd + END_SLACKS * Plan.slack(stepEnd);
  }

  @Override
  public boolean update(IntList derivatives, double time) {
    for (int k = 0; k < derivatives.size(); k++) {
      derivativeChanged(derivatives.get(k));
    }
    boolean any = disturbed;
    if (any) {
      load(time);
    }
    return any;
  }

  @Override
  public void applyChanges(double time) {
    Vectors.shareAmong(instance);
    dense.publish();
    now = time;
    events.applyChanges(time);
  }

  @Override
  public void reconsiderAll(double time) {
    events.changeAll();
    applyChanges(time);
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
    return equations.work + Work.EVENT * (double) events.steps();
  }

  @Override
  public @Nullable Choice choice() {
    return stepper.choice();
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
    return probe.busiest();
  }

  private void trace(int touched, boolean event) {
    if (Fixed.TRACED) {
      events.trace(now, touched, event);
    }
  }
}
