package org.qssc;

import java.util.List;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.run.Setup;
import org.qssc.internal.run.Watch;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.study.Measured;
import org.qssc.internal.util.Decimal;

/**
 * One path in progress, which can be advanced, read, changed and advanced again. Only {@link
 * #cancel} may be called from another thread.
 */
public final class Run {
  private final Setup setup;
  private final PathRunner path;
  private final RowObserver observer;
  private boolean failed;

  Run(Setup setup, RowObserver observer) {
    this.setup = setup;
    this.observer = observer;
    path = new PathRunner(setup, setup.plan(), new Watch(setup));
    path.expectChanges();
    path.begin(setup.settings().path);
  }

  private Run(Run original, RowObserver observer) {
    setup = original.setup.fork();
    this.observer = observer;
    path = original.path.copy(setup);
    failed = original.failed;
  }

  /**
   * Returns an independent run in the same state, random streams included. It gives the same
   * numbers as this one until either is changed, and may be advanced on another thread. It passes
   * its rows to nobody.
   */
  public Run copy() {
    return copy((time, values) -> {});
  }

  /** Returns such a copy, whose rows go to an observer. */
  public Run copy(RowObserver rows) {
    return new Run(this, rows);
  }

  /** Returns the names of the columns that the observer receives. */
  public List<String> columns() {
    return path.columns().names();
  }

  /** Returns the time reached. */
  public double time() {
    return path.time();
  }

  /**
   * Advances through all events up to and at a time between {@link #time} and the stop time, or
   * until the model terminates.
   */
  public Run advanceTo(double time) {
    if (failed
        || !(time >= time() - Plan.slack(time) && time <= setup.plan().stop() + Plan.slack(time))) {
      throw new SettingException(
          failed
              ? "this run has failed or was cancelled, and cannot go on"
              : "cannot advance to "
                  + Decimal.toString(time)
                  + ": the run is at "
                  + Decimal.toString(time())
                  + (setup.plan().stop() == Plan.FOREVER
                      ? ""
                      : " and stops at " + Decimal.toString(setup.plan().stop())));
    }
    setup.requireInputsUntil(Math.min(time, setup.plan().stop()));
    failed = true;
    path.aimAt(time);
    path.runTo(Math.max(time(), Math.min(time, setup.plan().stop())), observer);
    failed = false;
    return this;
  }

  /** Advances to the stop time. */
  public Run finish() {
    if (setup.plan().stop() == Plan.FOREVER) {
      throw new SettingException("this run has no stop time; advance it to a time");
    }
    return advanceTo(setup.plan().stop());
  }

  /** Returns whether the stop time is reached or the model has called terminate. */
  public boolean isFinished() {
    return path.isFinished();
  }

  /**
   * Returns the current value of any variable or parameter, such as {@code "u[1,3]"}. Booleans are
   * 0 or 1.
   */
  public double get(String name) {
    return path.get(name);
  }

  /**
   * Changes a state, a discrete variable or a parameter now, as an event would. A parameter that
   * shapes the model, as a size or a delay does, cannot change.
   */
  public Run set(String name, double value) {
    path.set(name, value);
    return this;
  }

  /** Makes the current or next call that advances this run throw {@link CancelledException}. */
  public void cancel() {
    setup.cancel();
  }

  public Statistics statistics() {
    return new Statistics(setup, path.effort(), new Measured(path.measureNames(), path.measures()));
  }
}
