package org.qssc.internal.study;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.qssc.RowObserver;
import org.qssc.internal.column.Columns;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.run.Setup;
import org.qssc.internal.util.Notes;

/**
 * Notices states that are too small for the default absolute tolerance, as currents in amperes or
 * concentrations in moles can be.
 */
final class ScaleCheck implements RowObserver {
  private static final double LEAST_QUANTA = 10;

  private final Columns columns;
  private final RowObserver next;
  private final double[] peaks;

  ScaleCheck(Columns columns, RowObserver next) {
    this.columns = columns;
    this.next = next;
    peaks = new double[columns.size()];
  }

  /** Where no {@link CrossCheck} can tell. */
  static boolean applies(Setup setup) {
    return setup.plan().traits().isLocal()
        && Double.isNaN(setup.settings().absolute)
        && setup.program().info().experiment().absoluteTolerances().length == 0;
  }

  @Override
  public void row(double time, double[] values) {
    for (int k = 0; k < peaks.length; k++) {
      peaks[k] = Math.max(peaks[k], Math.abs(values[k]));
    }
    next.row(time, values);
  }

  /** An array counts as a whole, since its far elements may rightly stay near 0. */
  void advise(double absolute, Notes notes) {
    Map<String, Double> inQuanta = new LinkedHashMap<>();
    for (int k = 0; k < peaks.length; k++) {
      VariableInfo variable = columns.variable(k);
      if (variable.role() == Role.STATE) {
        inQuanta.put(
            variable.name(),
            Math.max(
                inQuanta.getOrDefault(variable.name(), 0.0),
                peaks[k] / (absolute * variable.nominal())));
      }
    }
    StringJoiner small = new StringJoiner(", ");
    for (Map.Entry<String, Double> entry : inQuanta.entrySet()) {
      if (entry.getValue() > 0 && entry.getValue() < LEAST_QUANTA && small.length() < 60) {
        small.add(entry.getKey());
      }
    }
    if (small.length() > 0) {
      notes.add(
          "warning: the default absolute tolerance is about as large as "
              + small
              + ", or larger, so the result may be far off. Give a typical size, as in (nominal = 1e-9), or set --abs-tol");
    }
  }
}
