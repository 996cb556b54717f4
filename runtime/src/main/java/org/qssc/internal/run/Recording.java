package org.qssc.internal.run;

import java.util.Arrays;
import java.util.List;
import org.qssc.RowObserver;

/** Keeps rows in memory. Given fewer names than a row has values, it keeps the first ones. */
public final class Recording implements RowObserver {
  private final List<String> names;
  private final double[][] columns;
  private double[] times = new double[16];
  private int rows;

  public Recording(List<String> names) {
    this.names = names;
    columns = new double[names.size()][times.length];
  }

  @Override
  public void row(double time, double[] values) {
    if (rows == times.length) {
      times = Arrays.copyOf(times, 2 * rows);
      for (int k = 0; k < columns.length; k++) {
        columns[k] = Arrays.copyOf(columns[k], 2 * rows);
      }
    }
    for (int k = 0; k < columns.length; k++) {
      columns[k][rows] = values[k];
    }
    times[rows++] = time;
  }

  public List<String> names() {
    return names;
  }

  public double[] times() {
    return Arrays.copyOf(times, rows);
  }

  public double[] values(int column) {
    return Arrays.copyOf(columns[column], rows);
  }

  public double last(int column) {
    return columns[column][rows - 1];
  }
}
