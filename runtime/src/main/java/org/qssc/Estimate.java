package org.qssc;

import org.qssc.internal.study.estimate.Estimator;

/** The expectation of a variable at the stop time. */
public final class Estimate {
  private final Estimator.Outcome outcome;
  private final Statistics statistics;

  Estimate(Estimator.Outcome outcome, Statistics statistics) {
    this.outcome = outcome;
    this.statistics = statistics;
  }

  public double mean() {
    return outcome.mean();
  }

  public double standardError() {
    return outcome.standardError();
  }

  /** Returns how many random numbers it took. */
  public long draws() {
    return outcome.draws();
  }

  public int levels() {
    return outcome.levels().size();
  }

  public Statistics statistics() {
    return statistics;
  }
}
