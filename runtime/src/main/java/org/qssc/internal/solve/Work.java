package org.qssc.internal.solve;

import org.qssc.internal.instance.Structure;

/**
 * What the steps of a model cost, in units of about a nanosecond. Methods are compared by these
 * counts and never by a clock, so that a choice is the same on every machine.
 *
 * @param reads the states that all derivatives read
 * @param watchedReads the states that all watchers read
 */
public record Work(double states, double reads, double watchedReads) {
  /** Waking a watcher, running its clause and passing the changes on. */
  public static final double EVENT = 80;

  /** Finding a time and entering it in a queue. */
  public static final double QUEUEING = 30;

  /** A call that loops over a vector, and each element of it. */
  private static final double LOOP = 4;

  private static final double ELEMENT = 0.3;

  /**
   * A term of an equation in a sweep; one at a time, with its series, it costs several times that.
   */
  private static final double SWEPT_READ = 0.5;

  private static final double SERIES_READ = 1.5;

  /** Advancing a state's polynomials, finding its next step and queueing it, for each order. */
  private static final double UPDATE = 12;

  /** Fitting a state's cubic and testing a watcher on it. */
  private static final double WATCH = 8;

  public static Work of(Structure structure) {
    return new Work(
        structure.states(),
        (double) structure.derivativeReaders().entries(),
        (double) structure.watcherReaders().entries());
  }

  /** So many passes over a vector of all states. */
  public double passes(double count) {
    return count * (LOOP + ELEMENT * states);
  }

  public double sweep() {
    return passes(2) + SWEPT_READ * reads;
  }

  /** One derivative's partial derivative or series. */
  public double equation() {
    return LOOP + 2 * SERIES_READ * reads / Math.max(1, states);
  }

  /** Looking at all watchers after a step of all states. */
  public double watching() {
    return WATCH * watchedReads;
  }

  /** One state's step, with the updates of its readers. */
  public double quantizedStep(int order) {
    double readers = reads / Math.max(1, states);
    return order
        * (UPDATE
            + readers
                * (UPDATE + SERIES_READ * readers + WATCH * watchedReads / Math.max(1, states)));
  }

  /** One state's share of a group's Taylor series: three passes, and a check if it is nonlinear. */
  public double expansion(boolean nonlinear) {
    return (nonlinear ? 5 : 3) * equation() + WATCH * watchedReads / Math.max(1, states);
  }
}
