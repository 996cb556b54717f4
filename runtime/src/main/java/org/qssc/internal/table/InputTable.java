package org.qssc.internal.table;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.NearMiss;
import org.qssc.internal.util.Notes;

/** A table whose columns drive inputs. All paths and threads share it. */
public final class InputTable {
  /** In evenly spaced rows, a step of so many others is a gap. */
  private static final double GAP = 1.5;

  /** Rows are evenly spaced if this share of their steps is the same. */
  private static final double EVEN = 0.9;

  /** A time that was converted may miss the run's end by this share of it. */
  private static final double ROUNDING = 1e-12;

  private final DataTable table;
  private final Notes notes;
  private final Map<String, Signal> signals = new HashMap<>();

  public InputTable(DataTable table, Notes notes) {
    this.table = table;
    this.notes = notes;
    table.requireRisingTimes();
    warnOfGap();
  }

  private void warnOfGap() {
    double[] times = table.times();
    double usual =
        times.length < 2
            ? 0
            : Math.min(times[1] - times[0], times[times.length - 1] - times[times.length - 2]);
    int even = 0;
    int gap = 0;
    for (int row = times.length - 1; row > 0; row--) {
      even += Math.abs(times[row] - times[row - 1] - usual) < (GAP - 1) * usual ? 1 : 0;
      gap = times[row] - times[row - 1] > GAP * usual ? row : gap;
    }
    if (gap > 0 && even >= EVEN * (times.length - 1)) {
      notes.add(
          table.place(gap)
              + ": warning: there is a gap in time before this row, and the inputs run straight across it; add the missing rows if they matter");
    }
  }

  private void warnOfLostRows(String name, double[] values) {
    double[] times = table.times();
    for (int row = 1; row + 1 < times.length; row++) {
      if (times[row - 1] == times[row + 1]
          && values[row] != values[row - 1]
          && values[row] != values[row + 1]) {
        notes.add(
            table.place(row)
                + ": warning: three or more rows have this time, and "
                + name
                + " takes only the first and the last; give each signal a column of its own, and the times enough digits");
        return;
      }
    }
  }

  public void requireCover(double start, double stop) {
    double[] times = table.times();
    double slack = ROUNDING * Math.max(Math.abs(start), Math.abs(stop));
    if (start < times[0] - slack) {
      throw table.error(
          0,
          "the table begins here, at time "
              + Decimal.toString(times[0])
              + ", and the run at "
              + Decimal.toString(start)
              + "; set --start, or add a row");
    }
    if (stop > times[times.length - 1] + slack) {
      throw table.error(
          times.length - 1,
          "the table ends here, at time "
              + Decimal.toString(end())
              + ", and the run goes on to "
              + Decimal.toString(stop)
              + "; set --stop, or add a row");
    }
  }

  public double end() {
    return table.times()[table.rows() - 1];
  }

  /** Why a name has no column. */
  public String lacks(String name) {
    return table.file() + " has no column " + name + NearMiss.suggest(name, table.headings());
  }

  /** Null if no column has the name. Whole numbers must lie within a range, unless that is NaN. */
  public synchronized @Nullable Signal signal(
      String name, String unit, boolean ramps, double least, double most) {
    int column = signals.containsKey(name) ? -1 : table.find(name);
    if (column >= 0) {
      double[] values = table.complete(column);
      for (int row = 0; row < values.length && !Double.isNaN(least); row++) {
        if (values[row] != Math.rint(values[row]) || values[row] < least || values[row] > most) {
          throw table.error(
              row,
              name
                  + " takes "
                  + (most == 1 ? "0, 1, true or false" : "whole numbers")
                  + ", not "
                  + Decimal.toString(values[row]));
        }
      }
      Units.warnOfConflict(
          table.file(), name, Headings.unit(table.headings().get(column)), unit, notes);
      warnOfLostRows(name, values);
      signals.put(name, new Signal(table.times(), values, ramps));
    }
    return signals.get(name);
  }
}
