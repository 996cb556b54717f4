package org.qssc.internal.engine.classic;

import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.T;
import static org.qssc.internal.code.State.X0;
import static org.qssc.internal.code.State.X1;
import static org.qssc.internal.code.State.X2;
import static org.qssc.internal.code.State.X3;

import org.qssc.Method;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.StiffnessProbe;
import org.qssc.internal.engine.Watchdog;
import org.qssc.internal.engine.event.Dynamics;
import org.qssc.internal.engine.event.Events;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Solver;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.IntList;

/**
 * Drives a classic method. Each step's dense output is put into the states as cubics, on which
 * conditions, jumps and rows work just as they do under QSS; an event that changes the equations
 * ends the step there.
 */
public final class StepSolver implements Solver, Dynamics {
  private final Instance instance;
  private final Plan plan;
  private final Monitor monitor;
  private final double[] s;
  private final Equations equations;
  private final Stepper stepper;
  private final Events events;
  private final Watchdog watchdog;
  private final StiffnessProbe probe;
  private final boolean straight;
  private final double[] values;
  private final double[] slopes;

  /** The dense output at a quarter and three quarters of the step, and at its end. */
  private final double[][] samples;

  private double now;
  private double stepEnd;
  private long steps;
  private boolean disturbed;
  private boolean restart;
  private int undefined;

  private StepSolver(Instance instance, Plan plan, Monitor monitor) {
    this.instance = instance;
    this.plan = plan;
    this.monitor = monitor;
    s = instance.frame().states;
    equations = new Equations(instance, plan);
    straight = plan.traits().isFixedStep() || equations.size == 0;
    stepper =
        straight
            ? new EulerStepper(equations, plan)
            : plan.method() == Method.BDF
                ? BdfStepper.create(equations, instance.structure())
                : DopriStepper.create(equations);
    events = new Events(instance, plan, monitor, this);
    watchdog = new Watchdog(0, plan, Watchdog.STEP_PROGRESS);
    probe = new StiffnessProbe(equations.size);
    values = new double[equations.size];
    slopes = new double[equations.size];
    samples = new double[straight ? 0 : 3][equations.size];
  }

  public static Solver create(Instance instance, Plan plan, Monitor monitor) {
    return new StepSolver(instance, plan, monitor);
  }

  @Override
  public void start(long pathKey) {
    now = plan.start();
    steps = 0;
    stepper.reset();
    watchdog.reset();
    probe.reset();
    events.classify(pathKey, now);
    disturbed = false;
    load(now);
    events.start(now);
  }

  @Override
  public void advanceTo(double time) {
    while (!events.terminated()) {
      double reach = stepEnd < time ? stepEnd : time;
      if (events.next() <= reach + Plan.slack(reach)) {
        // First the clock, which a failure reports.
        now = Math.max(now, events.next());
        now = events.run(now);
      } else if (stepEnd < time - Plan.slack(time)) {
        step();
      } else {
        return;
      }
    }
  }

  private void step() {
    now = stepEnd;
    if (straight && !restart) {
      load(now);
    }
    if (undefined >= 0) {
      throw instance.stateFault(
          undefined,
          "der({}) is not finite, at the value "
              + Decimal.rounded(values[undefined], 6)
              + ". Look for a solution that escapes, a division by zero or a function outside its domain");
    }
    boolean afresh = restart;
    if (restart) {
      stepper.restart(now, values, slopes);
      restart = false;
    }
    stepEnd = stepper.step(Math.min(plan.stop(), events.nextSample()));
    if (!straight) {
      fitCubics(afresh);
    }
    events.followBends(now);
    if (monitor.detailed()) {
      monitor.stepped(now);
    }
    if (++steps % 16 == 0) {
      check();
    }
  }

  private void check() {
    monitor.progress(now);
    if (plan.method() == Method.DOPRI && !straight) {
      int stiffest = 0;
      double least = 0;
      for (int id = 0; id < equations.size; id++) {
        double a = equations.partial(id, id, now);
        stiffest = a < least ? id : stiffest;
        least = Math.min(least, a);
      }
      probe.sample(stiffest, -least * (stepEnd - now) > 1.2);
    }
    if (watchdog.isDue(steps) && equations.size > 0) {
      int fastest = 0;
      for (int id = 0; id < equations.size; id++) {
        fastest = Math.abs(s[id * STRIDE + X1]) > Math.abs(s[fastest * STRIDE + X1]) ? id : fastest;
      }
      if (watchdog.stalled(steps, now, equations.tolerances.isNearZero(fastest, values[fastest]))) {
        throw equations.stuck(fastest, values[fastest]);
      }
    }
  }

  /**
   * Interpolates at the Chebyshev-Lobatto points 0, 1/4, 3/4 and 1 of the step. After an event the
   * exact slope takes the place of the second, so that no condition is seen to turn back.
   */
  private void fitCubics(boolean afresh) {
    double h = stepEnd - now;
    stepper.interpolate(now + h / 4, samples[0]);
    stepper.interpolate(now + 3 * h / 4, samples[1]);
    stepper.interpolate(stepEnd, samples[2]);
    // In a step of a few ticks, the inner points are lost in rounding.
    boolean resolved = h > 1e6 * Math.ulp(stepEnd);
    double rate = 1 / h;
    for (int id = 0; id < values.length; id++) {
      int at = id * STRIDE;
      double late = samples[1][id] - values[id];
      double whole = samples[2][id] - values[id];
      double early =
          afresh ? (h * slopes[id] + 8.0 / 3 * late - whole) / 8 : samples[0][id] - values[id];
      s[at + T] = now;
      s[at + X0] = values[id];
      s[at + X1] =
          afresh && resolved
              ? slopes[id]
              : (resolved ? 8 * early - 8.0 / 3 * late + whole : whole) * rate;
      s[at + X2] = resolved ? (40 * late - 56 * early - 16 * whole) / 3 * rate * rate : 0;
      s[at + X3] = resolved ? (32 * (early - late) + 16 * whole) / 3 * rate * rate * rate : 0;
      values[id] = samples[2][id];
      events.bent(id);
    }
  }

  /** Makes the states straight lines from their values at a time. */
  private void load(double time) {
    for (int id = 0; id < values.length; id++) {
      values[id] = State.value(s, id * STRIDE, time);
    }
    undefined = equations.evaluate(time, values, slopes);
    for (int id = 0; id < values.length; id++) {
      int at = id * STRIDE;
      s[at + T] = time;
      s[at + X0] = values[id];
      s[at + X1] = Double.isFinite(slopes[id]) ? slopes[id] : 0;
      s[at + X2] = 0;
      s[at + X3] = 0;
      events.bent(id);
    }
    stepEnd = time;
    restart = true;
  }

  @Override
  public void derivativeChanged(int state) {
    disturbed = true;
  }

  @Override
  public void termChanged(int term) {
    disturbed = true;
  }

  @Override
  public void stateReset(int state) {
    disturbed = true;
  }

  @Override
  public void resynchronize(int state) {
    // There is no q that could have drifted from x.
  }

  @Override
  public double nextBend(int state) {
    return Roots.NEVER;
  }

  @Override
  public boolean update(IntList derivatives, double time) {
    boolean any = disturbed || !derivatives.isEmpty();
    if (any) {
      disturbed = false;
      load(time);
    }
    return any;
  }

  @Override
  public void applyChanges(double time) {
    now = time;
    events.settle(time);
  }

  @Override
  public void reconsiderAll(double time) {
    events.changeAll();
    applyChanges(time);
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
}
