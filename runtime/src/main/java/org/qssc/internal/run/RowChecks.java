package org.qssc.internal.run;

import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.solve.Solver;

/**
 * Evaluates the algebraic elements that can fail or warn, so that this does not depend on the
 * columns. That happens at each row; in a large model, only as often as adds little to the solver's
 * work.
 */
final class RowChecks {
  /** So many elements cost less than a row does. */
  private static final int FEW = 1000;

  /** The solver's work between two looks, for each element beyond those. */
  private static final double WORK_PER_ELEMENT = 20;

  private final Frame frame;
  private final int[] checked;
  private double due;

  RowChecks(Instance instance) {
    frame = instance.frame();
    checked = instance.structure().algebraicOrder().checked();
  }

  void reset() {
    due = 0;
  }

  void look(double time, Solver solver, boolean last) {
    if (checked.length == 0 || (checked.length > FEW && !last && solver.work() < due)) {
      return;
    }
    due = solver.work() + WORK_PER_ELEMENT * checked.length;
    frame.algebraics.invalidate();
    for (int id : checked) {
      int at = frame.algebraics.need(id, time, Purpose.ALGEBRAIC_VALUE.ordinal());
      Fault lost = Double.isNaN(frame.algebraics.values[at]) ? frame.loops.failure(time) : null;
      if (lost != null) {
        throw lost;
      }
      frame.loops.warnIfOpen(id);
    }
    frame.algebraics.invalidate();
  }
}
