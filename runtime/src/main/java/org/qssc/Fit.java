package org.qssc;

import java.util.List;
import org.qssc.internal.study.fit.Fitter;

/** Parameters that were fitted to a table by least squares. */
public final class Fit {
  private final Fitter.Outcome outcome;
  private final Statistics statistics;

  Fit(Fitter.Outcome outcome, Statistics statistics) {
    this.outcome = outcome;
    this.statistics = statistics;
  }

  /** Returns the free parameters, an array's as its elements. */
  public List<String> parameters() {
    return outcome.names();
  }

  public double value(String parameter) {
    return outcome.values()[position(parameter)];
  }

  /**
   * Returns the standard error, which is infinite for a parameter that the data do not determine.
   */
  public double standardError(String parameter) {
    return outcome.standardErrors()[position(parameter)];
  }

  /** Returns how far the interval of 95 % reaches to either side of the value. */
  public double margin(String parameter) {
    return outcome.reach() * standardError(parameter);
  }

  public double correlation(String one, String other) {
    return outcome.correlations()[position(one)][position(other)];
  }

  public double sumOfSquares() {
    return outcome.squares();
  }

  public Statistics statistics() {
    return statistics;
  }

  private int position(String parameter) {
    if (!parameters().contains(parameter)) {
      throw new SettingException(parameter + " was not fitted; the parameters are " + parameters());
    }
    return parameters().indexOf(parameter);
  }
}
