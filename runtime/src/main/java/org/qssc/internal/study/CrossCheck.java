package org.qssc.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qssc.Method;
import org.qssc.RowObserver;
import org.qssc.SimulationException;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Space;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.run.Setup;
import org.qssc.internal.run.Watch;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Tolerance;
import org.qssc.internal.util.Decimal;

/**
 * Runs auto beside a named method whose tolerances or step nobody chose, and warns if their rows
 * differ. No local test sees every way in which a quantum can be too coarse for what is read.
 */
public final class CrossCheck implements RowObserver {
  /** A row is off if it misses by this share of its column's range. */
  private static final double OFF = 0.02;

  /** The same in a noisy path, whose spread is what matters and is hardly changed by less. */
  private static final double OFF_WITH_NOISE = 0.05;

  /** A column that stays far from 0 may be off by about two default quanta, whatever its range. */
  private static final double OF_PEAK = 0.1;

  /** A few rows may fall on the other side of a jump. */
  private static final double TOLERATED_ROWS = 0.02;

  /** The reference may take this many times the run's own work, and a tenth of a second more. */
  private static final double EFFORT = 10;

  private static final double FREE_WORK = 1e8;

  /** The misses that are kept; in a larger result, some rows are passed over. */
  private static final int MOST_CELLS = 1 << 20;

  private static final double ROUNDING = 1e-13;
  private static final int NAMED = 3;

  private final Setup setup;
  private final PathRunner checked;
  private final PathRunner reference;
  private final RowObserver next;
  private final long stride;

  /** By column: the reference's range, and the miss in each row that was compared. */
  private final double[] least;

  private final double[] greatest;
  private final float[][] misses;
  private long seen;
  private int rows;
  private long nanos;
  private boolean following = true;
  private String failure = "";

  CrossCheck(Setup setup, PathRunner checked, RowObserver next) {
    this.setup = setup;
    this.checked = checked;
    this.next = next;
    Plan plan = setup.plan();
    Setup silent = setup.silent();
    double finer =
        plan.relative()[0] > 0
            ? Math.max(1e-6, Math.min(1, 0.01 * plan.relative()[0] / Tolerance.FINE.relative()[0]))
            : 1;
    reference =
        new PathRunner(
            silent,
            plan.withMethod(Method.AUTO).withTolerance(Tolerance.FINE.times(finer)),
            new Watch(silent));
    int width = checked.columns().size();
    stride = 1 + plan.rows() * width / MOST_CELLS;
    least = new double[width];
    greatest = new double[width];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
    misses = new float[width][(int) (plan.rows() / stride) + 2];
  }

  /** Where chance decides what happens next, two methods part ways for no fault of either. */
  public static boolean applies(Setup setup) {
    Plan plan = setup.plan();
    ModelInfo info = setup.program().info();
    boolean unchosen =
        plan.traits().isLocal()
            ? !plan.tolerance().given()
            : plan.traits().isFixedStep()
                && !setup.isStepGiven()
                && setup.requested().method() != Method.AUTO;
    boolean branches = false;
    boolean hasStates = false;
    for (FamilyInfo family : info.families()) {
      hasStates |= family.kind() == FamilyKind.DERIVATIVE;
      branches |= family.kind().space() == Space.WATCHER && family.has(FamilyInfo.READS_STATES);
    }
    return unchosen
        && hasStates
        && !(branches && info.isRandom())
        && plan.conditions() == Plan.Conditions.LOCATED
        && Double.isNaN(setup.settings().accuracy);
  }

  @Override
  public void row(double time, double[] values) {
    if (following && (seen++ % stride == 0 || checked.isFinished())) {
      long began = System.nanoTime();
      compare(time, values);
      nanos += System.nanoTime() - began;
    }
    next.row(time, values);
  }

  private void compare(double time, double[] values) {
    try {
      if (rows == 0) {
        reference.begin(setup.settings().path);
      }
      following = reference.advanceWithin(time, FREE_WORK + EFFORT * checked.solver().work());
      double[] truth = following ? reference.read() : new double[0];
      for (int k = 0; k < truth.length; k++) {
        if (!Double.isNaN(truth[k] + values[k])) {
          least[k] = Math.min(least[k], truth[k]);
          greatest[k] = Math.max(greatest[k], truth[k]);
          misses[k][rows] = (float) Math.abs(values[k] - truth[k]);
        }
      }
      rows += following ? 1 : 0;
    } catch (SimulationException failed) {
      following = false;
      failure = String.valueOf(failed.getMessage()).lines().findFirst().orElse("");
    }
  }

  /** The time that the check has taken. */
  long nanos() {
    return nanos;
  }

  /** A quantum that is too coarse can lead a run astray until it fails. */
  void adviseOnFailure() {
    try {
      if (following
          && rows > 0
          && reference.advanceWithin(
              setup.plan().stop(), FREE_WORK + EFFORT * checked.solver().work())) {
        setup
            .notes()
            .add(
                "warning: "
                    + setup.plan().method()
                    + " fails at its defaults, where a finer run gets through; name no method");
        advise();
      }
    } catch (SimulationException alike) {
      // The fault is the model's, and the run's own message tells it.
    }
  }

  void advise() {
    if (!failure.isEmpty()) {
      setup
          .notes()
          .add(
              "warning: the result may be wrong, since a finer run by --method auto fails: "
                  + failure);
    }
    List<String> off = new ArrayList<>();
    for (int k = 0; k < misses.length && off.size() < NAMED; k++) {
      double worst = worstIfOff(k);
      if (worst > 0) {
        off.add(checked.columns().name(k) + " by up to " + Decimal.rounded(worst, 2));
      }
    }
    if (!off.isEmpty()) {
      setup
          .notes()
          .add(
              "warning: "
                  + setup.plan().method()
                  + " at its default "
                  + (setup.plan().traits().isFixedStep() ? "step" : "tolerances")
                  + " differs from a finer run: "
                  + String.join(", ", off)
                  + ". Name no method, or "
                  + (setup.plan().traits().isFixedStep()
                      ? "set a smaller --step"
                      : "set a smaller --rel-tol and --abs-tol; a small state may need its nominal value"));
    }
  }

  /** 0 for a column that is near enough. */
  private double worstIfOff(int column) {
    double range = greatest[column] - least[column];
    double peak = Math.max(greatest[column], -least[column]);
    double allowed =
        setup.program().info().hasNoise()
            ? OFF_WITH_NOISE * range
            : OFF * Math.max(range, OF_PEAK * peak);
    // Rounding is no error, even in a column that should be 0.
    allowed = Math.max(allowed, ROUNDING * Math.max(peak, peak < ROUNDING ? 1 : 0));
    int count = 0;
    double worst = 0;
    for (int row = 0; row < rows; row++) {
      count += misses[column][row] > allowed ? 1 : 0;
      worst = Math.max(worst, misses[column][row]);
    }
    return count > TOLERATED_ROWS * rows || (rows > 0 && misses[column][rows - 1] > allowed)
        ? worst
        : 0;
  }
}
