package org.qssc.internal.run;

import java.util.List;
import org.qssc.internal.column.Columns;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Overrides;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;

/**
 * Tells where a start value that the user has set does not hold, since index reduction has left it
 * to a constraint.
 */
final class StartCheck {
  /** A constraint that is solved by iteration may miss by this share. */
  private static final double SAME = 1e-6;

  private StartCheck() {}

  static void advise(Instance instance, double time, Notes notes) {
    Overrides overrides = instance.frame().layout.overrides();
    for (VariableInfo variable :
        overrides.isEmpty() ? List.<VariableInfo>of() : instance.program().info().variables()) {
      for (Overrides.Entry entry :
          variable.twin() < 0 ? List.<Overrides.Entry>of() : overrides.of(variable)) {
        advise(instance, entry, time, notes);
      }
    }
  }

  private static void advise(Instance instance, Overrides.Entry entry, double time, Notes notes) {
    Columns columns =
        Columns.choose(instance, new String[] {entry.name().text()}, "", false, notes);
    double[] values = new double[columns.size()];
    columns.read(time, values, null);
    for (int k = 0; k < values.length; k++) {
      double given = entry.values()[Math.min(k, entry.values().length - 1)];
      if (columns.variable(k).role() == Role.ALGEBRAIC
          && !(Math.abs(values[k] - given) <= SAME * Math.abs(given) + Math.ulp(1.0))) {
        notes.add(
            "warning: "
                + columns.name(k)
                + " was set, but a constraint defines it and it starts at "
                + Decimal.rounded(values[k], 6)
                + "; set the states that it follows from, or declare it with fixed = true");
        return;
      }
    }
  }
}
