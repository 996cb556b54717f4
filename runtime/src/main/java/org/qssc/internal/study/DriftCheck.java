package org.qssc.internal.study;

import org.qssc.internal.run.PathRunner;
import org.qssc.internal.run.Setup;
import org.qssc.internal.run.Watch;
import org.qssc.internal.solve.Choice;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Solver;
import org.qssc.internal.solve.Tolerance;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.IntList;

/**
 * Where nothing damps them, as in an orbit, the errors of many steps add up or grow. They are about
 * proportional to the tolerance, so a coarser run, which is the cheaper one, shows whether a finer
 * one is worth making.
 */
final class DriftCheck {
  private static final double COARSER = 10;

  /** The share of a column's range from which the run's own error is worth a warning. */
  private static final double OFF = 0.01;

  /** Fewer errors of the default tolerance do not add up to that. */
  private static final long LEAST_STEPS = 500;

  /** With more events, they set the steps, and jumps that are nearly simultaneous part any runs. */
  private static final long STEPS_PER_EVENT = 20;

  /** The coarser run may take this share of the work, and a tenth of a second more. */
  private static final double EFFORT = 0.1;

  /** The finer run has few more steps, since the methods are of high order. */
  private static final double FINER = 0.01;

  private static final double FINER_EFFORT = 4;

  private DriftCheck() {}

  static boolean applies(Setup setup) {
    Plan plan = setup.plan();
    return !plan.traits().isLocal()
        && !plan.traits().isFixedStep()
        && !plan.tolerance().given()
        && plan.relative()[0] <= Tolerance.FINE.relative()[0]
        && !setup.program().info().isRandom()
        && Double.isNaN(setup.settings().accuracy);
  }

  static void advise(Setup setup, PathRunner checked, KeptRows kept) {
    Solver solver = checked.solver();
    Choice choice = solver.choice();
    Plan plan = choice == null ? setup.plan() : setup.plan().withMethod(choice.method());
    if (plan.traits().isLocal()
        || solver.steps() < Math.max(LEAST_STEPS, STEPS_PER_EVENT * solver.events())) {
      return;
    }
    KeptRows.Beside coarse = rerun(setup, kept, COARSER, EFFORT * solver.work());
    // What has drifted in a part of the run goes on at least in proportion.
    if (drift(checked, kept, coarse, COARSER * OFF * coarse.size() / kept.size()).isEmpty()) {
      return;
    }
    String drift =
        drift(checked, kept, rerun(setup, kept, FINER, FINER_EFFORT * solver.work()), OFF);
    if (!drift.isEmpty()) {
      setup
          .notes()
          .add(
              "warning: errors add up or grow in this model, as in an orbit or in chaos: a finer run differs in "
                  + drift
                  + ". If the late rows matter, add --accuracy 1e-3");
    }
  }

  private static KeptRows.Beside rerun(Setup setup, KeptRows kept, double factor, double work) {
    Setup silent = setup.silent();
    Plan plan = setup.plan().withTolerance(setup.plan().tolerance().times(factor));
    return kept.beside(
        new PathRunner(silent, plan, new Watch(silent)),
        setup.settings().path,
        CrossCheck.FREE_WORK + work);
  }

  /** Describes the first column that is off by a share of its range, if there is one. */
  private static String drift(
      PathRunner checked, KeptRows kept, KeptRows.Beside beside, double share) {
    for (int k = 0; k < checked.columns().size(); k++) {
      IntList off = beside.rowsOff(k, beside.shareOfRange(k, share, true));
      if (off.size() > Math.max(2, CrossCheck.TOLERATED_ROWS * beside.size())) {
        return checked.columns().name(k)
            + " by up to "
            + Decimal.rounded(beside.worst(k, off), 2)
            + ", from time "
            + Decimal.rounded(kept.time(off.get(0)), 3)
            + " on";
      }
    }
    return "";
  }
}
