package org.qssc.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.Method;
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
import org.qssc.internal.util.IntList;

/**
 * Runs auto after a named method whose tolerances or step nobody chose, and warns if their rows or
 * measures differ. No local test sees every way in which a quantum can be too coarse for what is
 * read.
 */
public final class CrossCheck {
  /** A row is off if it misses by this share of its column's range. */
  private static final double OFF = 0.02;

  /** The same in a noisy path, whose spread is what matters and is hardly changed by less. */
  private static final double OFF_WITH_NOISE = 0.05;

  /** Up to this share of the rows may fall on the other side of a jump. */
  static final double TOLERATED_ROWS = 0.02;

  /** Such a row's value must be one that the reference has at one of so many times around it. */
  private static final int LOOKS_AROUND = 64;

  /** The reference may take this many times the run's own work, and a tenth of a second more. */
  private static final double EFFORT = 10;

  static final double FREE_WORK = 1e8;

  /** Each column that is looked into in this way takes another run. */
  private static final int MOST_RETRACED = 4;

  private static final int NAMED = 3;

  private final Setup setup;
  private final PathRunner checked;
  private final KeptRows kept;

  CrossCheck(Setup setup, PathRunner checked, KeptRows kept) {
    this.setup = setup;
    this.checked = checked;
    this.kept = kept;
  }

  private PathRunner reference(String... measures) {
    Plan plan = setup.plan();
    Setup silent = setup.silent(setup.settings(), measures);
    double finer =
        plan.relative()[0] > 0
            ? Math.max(1e-6, Math.min(1, 0.01 * plan.relative()[0] / Tolerance.FINE.relative()[0]))
            : 1;
    return new PathRunner(
        silent,
        plan.withMethod(Method.AUTO).withTolerance(Tolerance.FINE.times(finer)),
        new Watch(silent));
  }

  /** Measures need a whole run. Where auto is too dear for that, smaller quanta must do. */
  private @Nullable PathRunner cheaperReference(String[] measures) {
    Plan plan = setup.plan();
    if (measures.length == 0 || !plan.traits().isLocal()) {
      return null;
    }
    Setup silent = setup.silent(setup.settings(), measures);
    Tolerance finer = plan.tolerance().times(Math.pow(EFFORT / 2, -plan.traits().order()));
    PathRunner reference = new PathRunner(silent, plan.withTolerance(finer), new Watch(silent));
    try {
      reference.begin(setup.settings().path);
      return reference.advanceWithin(plan.stop(), budget()) ? reference : null;
    } catch (SimulationException failed) {
      setup
          .notes()
          .add("warning: the measures may be wrong, since a run with smaller tolerances fails");
      return null;
    }
  }

  private double budget() {
    return FREE_WORK + EFFORT * checked.solver().work();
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

  /** A quantum that is too coarse can lead a run astray until it fails. */
  void adviseOnFailure() {
    try {
      PathRunner reference = reference();
      reference.begin(setup.settings().path);
      if (kept.size() > 0 && reference.advanceWithin(setup.plan().stop(), budget())) {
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
    MeasureCheck measures = new MeasureCheck(checked.isFinished() ? checked.terms() : List.of());
    PathRunner reference = reference(measures.wanted());
    KeptRows.Beside beside = kept.beside(reference, setup.settings().path, budget());
    if (!beside.failure.isEmpty()) {
      setup
          .notes()
          .add(
              "warning: the result may be wrong, since a finer run by --method auto fails: "
                  + beside.failure);
    }
    List<String> off = new ArrayList<>();
    boolean noisy = setup.program().info().hasNoise();
    PathRunner measured =
        reference.isFinished() || !beside.failure.isEmpty()
            ? reference
            : cheaperReference(measures.wanted());
    if (measured != null && measured.isFinished()) {
      off.addAll(measures.off(measured.measures(), noisy ? OFF_WITH_NOISE : OFF));
    }
    int retraced = 0;
    for (int k = 0; k < checked.columns().size() && off.size() < NAMED; k++) {
      double allowed = beside.shareOfRange(k, noisy ? OFF_WITH_NOISE : OFF, !noisy);
      IntList rows = beside.rowsOff(k, allowed);
      if (!rows.isEmpty()
          && (rows.size() > TOLERATED_ROWS * beside.size()
              || rows.get(rows.size() - 1) == beside.size() - 1
              || (!noisy
                  && beside.failure.isEmpty()
                  && retraced++ < MOST_RETRACED
                  && !areShifted(k, rows, allowed)))) {
        off.add(
            checked.columns().name(k) + " by up to " + Decimal.rounded(beside.worst(k, rows), 2));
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

  /**
   * Whether a slight shift in time explains all of a column's rows that are off: the reference
   * passes through each of their values between the rows before and after.
   */
  private boolean areShifted(int column, IntList off, double allowed) {
    PathRunner reference = reference();
    reference.begin(setup.settings().path);
    double[] least = new double[kept.size()];
    double[] greatest = new double[kept.size()];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
    int traced = 0;
    for (int k = 0; k < off.size(); k++) {
      int row = off.get(k);
      for (int gap = Math.max(traced, row - 1); gap <= row && gap + 1 < kept.size(); gap++) {
        traced = gap + 1;
        for (int look = 0; look <= LOOKS_AROUND; look++) {
          reference.advanceTo(
              kept.time(gap) + (kept.time(gap + 1) - kept.time(gap)) * look / LOOKS_AROUND);
          least[gap] = Math.min(least[gap], reference.read()[column]);
          greatest[gap] = Math.max(greatest[gap], reference.read()[column]);
        }
      }
      int before = Math.max(0, row - 1);
      double value = kept.value(row, column);
      if (value < Math.min(least[before], least[row]) - allowed
          || value > Math.max(greatest[before], greatest[row]) + allowed) {
        return false;
      }
    }
    return true;
  }
}
