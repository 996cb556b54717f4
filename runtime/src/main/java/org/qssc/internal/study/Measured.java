package org.qssc.internal.study;

import java.util.List;

/** The measures of a study: for an ensemble, their means and deviations over the paths. */
public record Measured(List<String> names, double[] values, double[] deviations) {
  public static final Measured NONE = new Measured(List.of(), new double[0]);

  public Measured(List<String> names, double[] values) {
    this(names, values, new double[0]);
  }
}
