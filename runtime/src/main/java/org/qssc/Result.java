package org.qssc;

import java.util.List;
import org.qssc.internal.run.Recording;
import org.qssc.internal.util.NearMiss;

/** The rows of a finished simulation, in memory. */
public final class Result {
  private final Recording recording;
  private final Statistics statistics;

  Result(Recording recording, Statistics statistics) {
    this.recording = recording;
    this.statistics = statistics;
  }

  /**
   * Returns the names of the columns, without time: {@code x}, {@code u[1,3]}, or in an ensemble
   * {@code mean(x)}.
   */
  public List<String> columns() {
    return recording.names();
  }

  public double[] times() {
    return recording.times();
  }

  /** Returns a column, one value for each time. */
  public double[] values(String column) {
    return recording.values(position(column));
  }

  /** Returns a column's value in the last row. */
  public double last(String column) {
    return recording.last(position(column));
  }

  public Statistics statistics() {
    return statistics;
  }

  private int position(String column) {
    int position = columns().indexOf(column);
    if (position < 0) {
      throw new SettingException(
          "the result has no column " + column + NearMiss.suggest(column, columns()));
    }
    return position;
  }
}
