package org.qssc.internal.measure;

import org.qssc.internal.gauge.Gauge;
import org.qssc.internal.util.Decimal;

/** One function of one variable's trajectory, as measures are made of. */
public record Term(String function, String variable, Gauge gauge) {
  public double value() {
    return gauge.of(function);
  }

  /** A function of the same variable and window, as a user would write it. */
  public String written(String other) {
    return other
        + "("
        + String.join(", ", variable, Decimal.toString(gauge.from), Decimal.toString(gauge.to))
        + ")";
  }
}
