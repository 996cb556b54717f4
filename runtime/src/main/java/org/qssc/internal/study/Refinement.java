package org.qssc.internal.study;

import org.qssc.internal.run.PathRunner;
import org.qssc.internal.run.Setup;
import org.qssc.internal.run.Watch;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.Decimal;

/**
 * Tightens a plan until its rows agree with those of a coarser one. The difference of the two is
 * about the coarser one's error, and so bounds that of the finer, which is the one that is written.
 *
 * @param reached the largest difference, as a share of max(1, |value|)
 */
record Refinement(Plan plan, double reached) {
  /** Enough that the finer run's error is a small part of the difference. */
  private static final double TIGHTER = 0.1;

  private static final double SHORTER = 0.25;

  /**
   * Two wrong runs may agree by chance. So their difference is believed only if the one before it
   * was within this many accuracies, which is more than a round gains, or if it is this many times
   * smaller than it need be.
   */
  private static final double MOST_GAIN = 300;

  /** A finer tolerance drowns in rounding. */
  private static final double FINEST = 2e-14;

  /** No further round is begun after one of about a minute's work. */
  private static final double MOST_WORK = 5e10;

  static Refinement of(Setup setup) {
    double wanted = setup.settings().accuracy;
    Setup silent = setup.silent();
    double before = Double.POSITIVE_INFINITY;
    for (Plan coarse = setup.plan(); ; coarse = finer(coarse)) {
      Plan fine = finer(coarse);
      PathRunner rough = new PathRunner(silent, coarse, new Watch(silent));
      PathRunner exact = new PathRunner(silent, fine, new Watch(silent));
      rough.begin(1);
      exact.begin(1);
      double worst = 0;
      String where = "";
      for (long row = 0; row < fine.rows(); row++) {
        rough.advanceTo(fine.rowTime(row));
        exact.advanceTo(fine.rowTime(row));
        double[] values = rough.read();
        double[] truth = exact.read();
        for (int k = 0; k < truth.length; k++) {
          double miss = Math.abs(values[k] - truth[k]) / Math.max(1, Math.abs(truth[k]));
          if (miss > worst) {
            worst = miss;
            where = exact.columns().name(k) + " at time " + Decimal.rounded(fine.rowTime(row), 6);
          }
        }
      }
      boolean last = isFinest(fine) || exact.solver().work() > MOST_WORK;
      if (worst <= wanted
          && (last || before <= MOST_GAIN * wanted || MOST_GAIN * worst <= wanted)) {
        return new Refinement(fine, worst);
      }
      before = worst;
      if (last) {
        setup
            .notes()
            .add(
                "warning: the accuracy "
                    + Decimal.toString(wanted)
                    + " was not reached: the two finest runs differ by "
                    + Decimal.rounded(worst, 2)
                    + " in "
                    + where
                    + ". The model may be chaotic, or jump at that row; ask for less, stop earlier or choose other --vars");
        return new Refinement(fine, worst);
      }
    }
  }

  private static Plan finer(Plan plan) {
    return plan.traits().isFixedStep()
        ? plan.withNoise(SHORTER * plan.noiseStep(), SHORTER * plan.noiseStep())
        : plan.withTolerance(plan.tolerance().times(TIGHTER));
  }

  private static boolean isFinest(Plan plan) {
    return plan.traits().isFixedStep()
        ? plan.noiseStep() < FINEST * plan.span()
        : (plan.relative()[0] > 0 ? plan.relative()[0] : plan.absolute()[0]) < FINEST;
  }
}
