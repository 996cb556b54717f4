package org.qssc.internal.run;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.qssc.Method;
import org.qssc.internal.solve.Choice;
import org.qssc.internal.solve.Plan;

/**
 * What a piece of simulation took.
 *
 * @param choice what auto chose for the first path
 * @param accuracy the difference from a coarser run, where that was checked
 */
public record Effort(
    long steps, long events, long draws, long nanos, @Nullable Choice choice, double accuracy)
    implements Serializable {
  public Effort(long steps, long events, long draws, long nanos) {
    this(steps, events, draws, nanos, null, 0);
  }

  public static final Effort NONE = new Effort(0, 0, 0, 0);

  public Effort plus(Effort other) {
    return new Effort(
        steps + other.steps,
        events + other.events,
        draws + other.draws,
        nanos + other.nanos,
        choice != null ? choice : other.choice,
        Math.max(accuracy, other.accuracy));
  }

  public Effort taking(long otherNanos) {
    return new Effort(steps, events, draws, otherNanos, choice, accuracy);
  }

  public Effort reaching(double error) {
    return new Effort(steps, events, draws, nanos, choice, error);
  }

  /** The method that did the work of a plan. */
  public Method method(Plan plan) {
    return choice != null ? choice.method() : plan.method();
  }

  public double milliseconds() {
    return (double) nanos / 1e6;
  }
}
