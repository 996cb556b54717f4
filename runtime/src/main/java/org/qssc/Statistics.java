package org.qssc;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.Measured;

/** What a simulation took. For an ensemble, the counts are totals. */
public final class Statistics {
  private final Method method;
  private final long seed;
  private final double accuracy;
  private final Effort effort;
  private final List<String> warnings;
  private final Map<String, Double> measures = new LinkedHashMap<>();

  Statistics(Setup setup, Effort effort, Measured measured) {
    for (int k = 0; k < measured.names().size(); k++) {
      measures.put(measured.names().get(k), measured.values()[k]);
    }
    method = effort.method(setup.plan());
    accuracy = Double.isNaN(setup.settings().accuracy) ? Double.NaN : effort.accuracy();
    seed = setup.plan().seed();
    this.effort = effort;
    warnings = setup.notes().all();
  }

  /**
   * Returns the method that was named, or else the one that auto chose for most of the first path.
   */
  public Method method() {
    return method;
  }

  /** Returns what {@link Simulation#accuracy} reached, or NaN if that was not asked for. */
  public double accuracy() {
    return accuracy;
  }

  /** Returns the seed that was given or chosen, with which the run can be repeated. */
  public long seed() {
    return seed;
  }

  /** Returns the requantizations or solver steps, plus events and noise samples. */
  public long steps() {
    return effort.steps();
  }

  public long events() {
    return effort.events();
  }

  /** Returns the warnings and notes that the command line would print. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * Returns each of {@link Simulation#measure} by its name; for an ensemble, its mean over the
   * paths.
   */
  public Map<String, Double> measures() {
    return Collections.unmodifiableMap(measures);
  }
}
