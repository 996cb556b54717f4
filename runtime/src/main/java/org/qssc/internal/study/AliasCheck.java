package org.qssc.internal.study;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qssc.RowObserver;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.Phases;

/**
 * Notices when the default rows are too far apart for a signal, as for PWM. It reads the path
 * between some of them, and compares that with the straight line that a plot would draw there.
 */
final class AliasCheck implements RowObserver {
  /** One interval in so many is looked into. */
  private static final int EVERY = 8;

  /** A look is off if it misses the line by this share of the column's range. */
  private static final double OFF = 0.25;

  /** A signal that the rows resolve has its jumps in fewer than this share of the intervals. */
  private static final double TOLERATED = 0.1;

  /** A range of this share of the values is rounding, or the solver's own ripple. */
  private static final double RIPPLE = 5e-3;

  /** A wider result is judged by its first columns. */
  private static final int MOST_COLUMNS = 64;

  private final PathRunner runner;
  private final Plan plan;
  private final @Nullable Glimpses glimpses;
  private final RowObserver next;
  private final double[] before;
  private final double[] between;
  private final double[] least;
  private final double[] greatest;
  private final double[][] misses;
  private double share = Double.NaN;
  private int looks;

  AliasCheck(PathRunner runner, Plan plan, @Nullable Glimpses glimpses, RowObserver next) {
    this.glimpses = glimpses;
    this.runner = runner;
    this.plan = plan;
    this.next = next;
    int width = Math.min(MOST_COLUMNS, runner.columns().size());
    before = new double[width];
    between = new double[width];
    least = new double[width];
    greatest = new double[width];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
    misses = new double[width][(int) plan.rows() / EVERY + 1];
  }

  /** A random path is rough between any rows. */
  static boolean applies(Setup setup) {
    return setup.settings().rows == Settings.Rows.GRID
        && Double.isNaN(setup.settings().interval)
        && Double.isNaN(setup.program().info().experiment().interval())
        && !setup.program().info().isRandom();
  }

  /** Runs to the stop time. */
  void run() {
    for (long row = EVERY / 2; row + 1 < plan.rows() && !runner.isFinished(); row += EVERY) {
      double part = (double) row * Phases.GOLDEN % 1;
      runTo(plan.rowTime(row) + part * plan.interval());
      if (!runner.isFinished()) {
        System.arraycopy(runner.peek(runner.time()), 0, between, 0, between.length);
        share = part;
      }
    }
    runTo(plan.stop());
  }

  private void runTo(double target) {
    if (glimpses == null) {
      runner.runTo(target, this);
    } else {
      glimpses.runTo(runner, plan, target, this);
    }
  }

  @Override
  public void row(double time, double[] values) {
    for (int k = 0; k < before.length; k++) {
      include(k, values[k]);
      if (!Double.isNaN(share)) {
        include(k, between[k]);
        misses[k][looks] = Math.abs(between[k] - before[k] - share * (values[k] - before[k]));
      }
      before[k] = values[k];
    }
    looks += Double.isNaN(share) ? 0 : 1;
    share = Double.NaN;
    next.row(time, values);
  }

  private void include(int column, double value) {
    least[column] = value < least[column] ? value : least[column];
    greatest[column] = value > greatest[column] ? value : greatest[column];
  }

  void advise(Notes notes) {
    for (int k = 0; k < misses.length; k++) {
      double range = greatest[k] - least[k];
      int count = 0;
      for (int look = 0; look < looks; look++) {
        count += misses[k][look] > OFF * range ? 1 : 0;
      }
      if (count > Math.max(2, TOLERATED * looks)
          && range > RIPPLE * Math.max(greatest[k], -least[k])
          && range > plan.absolute()[0]) {
        notes.add(
            "note: "
                + runner.columns().name(k)
                + " changes faster than the rows, which stand "
                + Decimal.rounded(plan.interval(), 3)
                + " apart, so a plot of the result file will mislead; set a shorter --interval, or --rows events");
        return;
      }
    }
  }
}
