package org.qssc.internal.run;

import org.jspecify.annotations.Nullable;
import org.qssc.Method;
import org.qssc.SimulationException;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.solve.Choice;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Solver;
import org.qssc.internal.solve.Tolerance;
import org.qssc.internal.util.Decimal;

/**
 * Looks now and then at the pace of a named method. If it would take long, auto is tried for as
 * much work as has been spent; only if that gets all the way is the user told, or the run ended.
 */
final class Outlook {
  /**
   * In units of work: the first look comes after about half a second, and each later one after
   * twice the work.
   */
  static final double FIRST_LOOK = 5e8;

  /** About half a minute, and about three hours. */
  private static final double SLOW = 3e10;

  private static final double HOPELESS = 1e13;

  /** Auto is tried for at most this share of the work that is left, so the trial costs little. */
  private static final double TRIAL_SHARE = 0.05;

  private final Setup setup;
  private final Plan plan;
  private final long path;
  private double lastTime;
  private double lastWork;
  private boolean advised;

  /** Auto's run, which goes on from look to look while it is worth it. */
  private @Nullable PathRunner trial;

  private boolean trialFailed;

  Outlook(Setup setup, Plan plan, long path) {
    this.setup = setup;
    this.plan = plan;
    this.path = path;
    lastTime = plan.start();
  }

  /** Returns the work at which to look again. */
  double look(Solver solver, double goal) {
    double work = solver.work();
    double left = (goal - solver.now()) / (solver.now() - lastTime) * (work - lastWork);
    lastTime = solver.now();
    lastWork = work;
    boolean worthIt =
        !trialFailed
            && work <= TRIAL_SHARE * left
            && (left > HOPELESS || (left > SLOW && !advised && work <= SLOW));
    Choice better = worthIt ? tryAuto(goal, work) : null;
    trial = worthIt ? trial : null;
    if (better != null) {
      String message =
          plan.method()
              + " would need about "
              + Decimal.rounded(
                  Math.min(Double.MAX_VALUE, left / work * (double) solver.steps()), 1)
              + " more steps to reach time "
              + Decimal.toString(goal)
              + ", where "
              + better.method()
              + " gets there at once; use --method "
              + better.method()
              + ", or name no method";
      if (left > HOPELESS) {
        throw new Fault(Sources.NOWHERE, message);
      }
      setup.notes().add("note: " + message);
      advised = true;
    }
    return 2 * work;
  }

  private @Nullable Choice tryAuto(double goal, double budget) {
    try {
      trial = trial != null ? trial : beginTrial();
      return trial.advanceWithin(goal, budget) ? trial.solver().choice() : null;
    } catch (SimulationException failed) {
      trialFailed = true;
      return null;
    }
  }

  private PathRunner beginTrial() {
    Setup silent = setup.silent();
    Plan auto =
        plan.withMethod(Method.AUTO)
            .withTolerance(plan.tolerance().given() ? plan.tolerance() : Tolerance.FINE);
    PathRunner runner = new PathRunner(silent, auto, new Watch(silent));
    runner.begin(path);
    return runner;
  }
}
