package org.qssc;

/** Receives the rows of a result as they come. */
@FunctionalInterface
public interface RowObserver {
  /**
   * Takes one row.
   *
   * @param time the row's time
   * @param values one for each column; the array is reused, so copy what you keep
   */
  void row(double time, double[] values);
}
