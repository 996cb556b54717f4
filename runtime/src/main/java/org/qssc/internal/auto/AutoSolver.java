package org.qssc.internal.auto;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.Method;
import org.qssc.SettingException;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.parts.Solvers;
import org.qssc.internal.random.Keys;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Choice;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Relay;
import org.qssc.internal.solve.Solver;
import org.qssc.internal.solve.Tracer;
import org.qssc.internal.solve.Work;

/**
 * Runs a path by sweeps or by local steps, whichever takes least work for each unit of time. Now
 * and then another way takes over for a trial, which is part of the path and a small share of the
 * work so far. All of it follows from counts, so neither a clock nor the output grid has a say.
 */
public final class AutoSolver implements Solver {
  /** A trial lasts for at least so many steps of every state. */
  private static final double CLASSIC_TRIAL_STEPS = 60;

  private static final double LOCAL_TRIAL_STEPS = 6;

  /** The work of a classic step, in sweeps, with the passes over its vectors. */
  private static final double SWEEPS_PER_STEP = 12;

  /** Less than this, about a tenth of a millisecond, tells nothing and gains nothing. */
  private static final double LEAST_TRIAL = 1e5;

  /**
   * A trial is made only if so many times its work is still to come. The first is due after as much
   * work as it takes, and each later one after this many times more.
   */
  private static final double SPACING = 6;

  /**
   * Starting every state's polynomials, and smoothing them out afterwards, costs two more trials.
   */
  private static final double LOCAL_PRICE = 3;

  /** A later trial takes this share of the work so far. */
  private static final double TRIAL_SHARE = 0.04;

  /** The share of a trial's work after which it may be given up. */
  private static final double GLANCE = 0.125;

  /**
   * It is, if the newcomer is so many times dearer and takes at most so many steps for an event.
   */
  private static final double HOPELESS = 4;

  /** The other way must be this much cheaper, since the counts are rough. */
  private static final double MARGIN = 1.2;

  /** A handover comes no later than this share of the run after it is decided. */
  private static final double LONGEST_DELAY = 1e-6;

  /** One of the ways, and what is known of it on this path. */
  private static final class Way {
    final Plan plan;
    final double leastTrial;
    @Nullable Relay solver;

    /** Work for each unit of time, in its last window. */
    double rate;

    /** The path's work at that window's end. */
    double measuredAt;

    /** The time that it has covered. */
    double covered;

    Way(Plan plan, double leastTrial) {
      this.plan = plan;
      this.leastTrial = Math.max(LEAST_TRIAL, leastTrial);
    }

    /** The work that a first trial costs the run. */
    double price() {
      return (plan.traits().isLocal() ? LOCAL_PRICE : 1) * leastTrial;
    }
  }

  private enum Phase {
    RUNNING,
    /** The start of a trial, which may already show that events leave no room for long steps. */
    GLANCING,
    /** The rest of its first half, in which the newcomer finds its steps. */
    SETTLING,
    MEASURING
  }

  private final Instance instance;
  private final Plan plan;
  private final Monitor monitor;
  private final Opening opening;
  private final List<Way> ways = new ArrayList<>();

  /** The way of a path that nobody has changed, if that has one of its own. */
  private @Nullable Way undisturbed;

  private Way way;
  private Way next;
  private Relay solver;
  private Phase phase = Phase.RUNNING;
  private long pathKey;
  private int handovers;
  private double handoverAt;
  private double enteredAt;
  private double windowTime;
  private double windowWork;
  private double windowEnd;
  private double nextTrial;
  private double pause;
  private boolean paused;

  /** Of the solvers that have left. */
  private long earlierSteps;

  private long earlierEvents;
  private double earlierWork;

  public AutoSolver(Instance instance, Plan plan, Monitor monitor) {
    this.instance = instance;
    this.plan = plan;
    this.monitor = monitor;
    opening = Opening.of(instance, plan);
    Work cost = Work.of(instance.structure());
    for (Method method : opening.methods()) {
      Plan own = plan.withMethod(method);
      Way possible =
          new Way(
              own,
              own.traits().isLocal()
                  ? LOCAL_TRIAL_STEPS * cost.states() * cost.quantizedStep(own.traits().order())
                  : CLASSIC_TRIAL_STEPS * (SWEEPS_PER_STEP * cost.sweep() + cost.watching()));
      if (instance.team() == null
          || canCut(possible, instance, monitor, opening.methods().size() == 1)) {
        ways.add(possible);
      }
    }
    way = ways.get(0);
    next = way;
    solver = solverOf(way, instance, monitor);
  }

  /**
   * Follows a plan of Euler-Maruyama steps, which a trial path has vouched for, until a value is
   * changed from outside. The trial knew nothing of that, so the usual ways then take over.
   */
  public static AutoSolver untilChanged(Instance instance, Plan euler, Monitor monitor) {
    AutoSolver auto = new AutoSolver(instance, euler.withMethod(Method.AUTO), monitor);
    auto.undisturbed = new Way(euler, 0);
    return auto;
  }

  private static Relay solverOf(Way way, Instance instance, Monitor monitor) {
    if (way.solver == null) {
      way.solver = Solvers.create(instance, way.plan, monitor);
    }
    return way.solver;
  }

  /** The other way that has waited longest for a trial. */
  private Way challenger() {
    Way oldest = way;
    for (Way each : ways) {
      oldest =
          each != way && (oldest == way || each.measuredAt < oldest.measuredAt) ? each : oldest;
    }
    return oldest;
  }

  /** The other way that took least work when it was last measured. */
  private Way rival() {
    Way best = way;
    for (Way each : ways) {
      best = each != way && (best == way || each.rate < best.rate) ? each : best;
    }
    return best;
  }

  @Override
  public void start(long key) {
    pathKey = key;
    handovers = 0;
    earlierSteps = 0;
    earlierEvents = 0;
    earlierWork = 0;
    pause = Roots.NEVER;
    for (Way each : ways) {
      each.rate = Roots.NEVER;
      each.measuredAt = 0;
      each.covered = 0;
    }
    way = undisturbed != null ? undisturbed : ways.get(0);
    solver = solverOf(way, instance, monitor);
    solver.start(key);
    nextTrial = ways.size() > 1 ? challenger().price() : Roots.NEVER;
    enter(plan.start(), Phase.RUNNING, way == undisturbed ? Roots.NEVER : nextTrial / 2);
  }

  private void enter(double time, Phase first, double window) {
    enteredAt = time;
    handoverAt = Roots.NEVER;
    phase = first;
    beginWindow(time, window);
  }

  private void beginWindow(double time, double window) {
    windowTime = time;
    windowWork = work();
    windowEnd = windowWork + window;
  }

  @Override
  public void advanceTo(double time) {
    paused = false;
    while (true) {
      boolean handsOver = handoverAt < time;
      solver.pauseAt(
          Math.min(pause, handoverAt == Roots.NEVER ? windowEnd : Roots.NEVER) - earlierWork);
      solver.advanceTo(handsOver ? handoverAt : time);
      if (instance.frame().texts.termination() != null) {
        return;
      }
      if (!solver.isPaused()) {
        if (!handsOver) {
          return;
        }
        handOver();
      } else {
        if (handoverAt == Roots.NEVER && solver.work() >= windowEnd - earlierWork) {
          endWindow(solver.now());
        }
        paused = solver.work() >= pause - earlierWork;
        if (paused) {
          return;
        }
      }
    }
  }

  private void endWindow(double time) {
    double window = Math.max(way.leastTrial, TRIAL_SHARE * work());
    double rate = (work() - windowWork) / (time - windowTime);
    boolean hopeless =
        rate > HOPELESS * rival().rate && solver.steps() <= HOPELESS * solver.events();
    if (phase == Phase.SETTLING || (phase == Phase.GLANCING && !hopeless)) {
      beginWindow(time, window * (phase == Phase.GLANCING ? 0.5 - GLANCE : 0.5));
      phase = phase == Phase.GLANCING ? Phase.SETTLING : Phase.MEASURING;
      return;
    }
    boolean onTrial = phase != Phase.RUNNING;
    way.rate = rate;
    way.measuredAt = work();
    boolean overtaken = way.rate > (onTrial ? 1 / MARGIN : 2 * MARGIN) * rival().rate;
    next = overtaken ? rival() : challenger();
    // What is left of the run must be able to repay the change.
    boolean repays =
        way.rate * (plan.horizon(time) - time) > (onTrial ? 1 : SPACING) * next.price();
    if (repays
        && (overtaken || (work() >= Math.max(nextTrial, next.price()) && !solver.isEventBound()))) {
      // A way that has never been tried need not wait as long as one that has lost.
      nextTrial = overtaken ? nextTrial : (isAnotherUntried() ? 2 : SPACING) * work();
      handoverAt = quietTimeAfter(time);
    }
    phase = Phase.RUNNING;
    beginWindow(time, Math.min(SPACING * window, Math.max(nextTrial - work(), window)) / 2);
  }

  private boolean isAnotherUntried() {
    boolean any = false;
    for (Way each : ways) {
      any |= each != next && each.measuredAt == 0;
    }
    return any;
  }

  private double quietTimeAfter(double time) {
    double event = solver.nextEvent();
    return time
        + Math.min(
            LONGEST_DELAY * plan.span(),
            event > time + 2 * Plan.slack(time) ? (event - time) / 2 : Roots.NEVER);
  }

  private void handOver() {
    double time = handoverAt;
    double near = Relay.QUIET_SLACKS * Plan.slack(time);
    if (!solver.isQuietAt(time)) {
      handoverAt =
          time + LONGEST_DELAY * plan.span() * Keys.unit(Keys.bits(0, solver.steps())) + 4 * near;
      return;
    }
    for (Tracer tracer : monitor.tracers()) {
      tracer.pass(time, 1, true);
    }
    earlierSteps += solver.steps();
    earlierEvents += solver.events();
    earlierWork += solver.work();
    way.covered += time - enteredAt;
    solver.leave(time);
    boolean trial = way != undisturbed;
    way = next;
    solver = solverOf(way, instance, monitor);
    solver.resume(pathKey, Keys.bits(pathKey, -1 - ++handovers), time);
    if (trial) {
      enter(time, Phase.GLANCING, GLANCE * Math.max(way.leastTrial, TRIAL_SHARE * earlierWork));
    } else {
      enter(time, Phase.RUNNING, nextTrial / 2);
    }
  }

  @Override
  public @Nullable Choice choice() {
    if (way == undisturbed) {
      return null;
    }
    double since = solver.now() - enteredAt;
    Way main = way;
    for (Way each : ways) {
      main = each.covered > main.covered + (main == way ? since : 0) ? each : main;
    }
    String why =
        main.plan.method() == opening.methods().get(0) ? opening.reason() : "least work in trials";
    Choice swept = main.solver == null ? null : main.solver.choice();
    return swept == null
        ? new Choice(main.plan.method(), why)
        : new Choice(swept.method(), why + ", " + swept.reason());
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
    return earlierWork + solver.work();
  }

  @Override
  public boolean showSettled(int[] states, double time) {
    return solver.showSettled(states, time);
  }

  @Override
  public boolean anySettled(int[] states, double time) {
    return solver.anySettled(states, time);
  }

  @Override
  public void restore() {
    solver.restore();
  }

  @Override
  public double now() {
    return solver.now();
  }

  @Override
  public void applyChanges(double time) {
    solver.applyChanges(time);
    noteChange(time);
  }

  @Override
  public void reconsiderAll(double time) {
    solver.reconsiderAll(time);
    noteChange(time);
  }

  private void noteChange(double time) {
    if (way == undisturbed) {
      next = ways.get(0);
      handoverAt = quietTimeAfter(time);
    }
  }

  @Override
  public long steps() {
    return earlierSteps + solver.steps();
  }

  @Override
  public long events() {
    return earlierEvents + solver.events();
  }

  @Override
  public int[] stiffStates() {
    return new int[0];
  }

  private static boolean canCut(Way way, Instance instance, Monitor monitor, boolean only) {
    try {
      solverOf(way, instance, monitor);
      return true;
    } catch (SettingException uncut) {
      if (only) {
        throw uncut;
      }
      return false;
    }
  }
}
