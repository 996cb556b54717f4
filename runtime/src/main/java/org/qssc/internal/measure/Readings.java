package org.qssc.internal.measure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.column.Columns;
import org.qssc.internal.gauge.Gauge;
import org.qssc.internal.gauge.Trail;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Solver;

/**
 * The measured variables at an instant. It takes the shortest way, and leaves what is unusual to
 * {@link Columns}.
 */
final class Readings {
  /** Where a column comes from, if not from the plain equation of a family. */
  static final int OTHER = -1;

  static final int STATE = -2;
  static final int DISCRETE = -3;

  final int width;
  final boolean anyAlgebraic;

  private final Frame frame;

  private final Instance instance;
  private final Columns columns;
  private final Routine values;
  private final int[] addresses;

  /** By column: the family of its algebraic equation, or one of the three above. */
  private final int[] sources;

  private final int[] behind;

  private @Nullable Solver solver;
  private long count;

  Readings(Instance instance, Columns columns) {
    this.columns = columns;
    this.instance = instance;
    frame = instance.frame();

    width = columns.size();
    values = instance.program().routine(Purpose.ALGEBRAIC_VALUE);
    addresses = IntStream.range(0, width).map(columns::address).toArray();
    sources = IntStream.range(0, width).map(this::sourceOf).toArray();
    behind = columns.statesBehind();

    anyAlgebraic = Arrays.stream(sources).anyMatch(source -> source >= OTHER);
  }

  private int sourceOf(int column) {
    Role role = columns.variable(column).role();
    if (role != Role.ALGEBRAIC) {
      return role == Role.STATE ? STATE : DISCRETE;
    }
    return family(column).has(FamilyInfo.VALUE_ONLY)
        ? OTHER
        : frame.algebraics.plainFamily(addresses[column]);
  }

  void begin(Solver of) {
    solver = of;
    count = 0;
  }

  /** How often the algebraic variables have been evaluated anew. */
  long count() {
    return count;
  }

  double solverWork() {
    return solver == null ? 0 : solver.work();
  }

  private void forget() {
    if (anyAlgebraic) {
      count++;
      frame.algebraics.invalidate();
    }
  }

  /** See {@link Solver#showSettled}. */
  boolean anySettled(double time) {
    return anyAlgebraic && solver != null && solver.anySettled(behind, time);
  }

  void values(double time, double[] row) {
    double sum = 0;
    Solver showing =
        anyAlgebraic && solver != null && solver.showSettled(behind, time) ? solver : null;
    forget();
    for (int k = 0; k < width && !Double.isNaN(sum); k++) {
      row[k] = value(k, time);
      sum += row[k];
    }
    if (showing != null) {
      // Only algebraic variables are to see the states where they have settled.
      showing.restore();
      for (int k = 0; k < width; k++) {
        row[k] = sources[k] == STATE ? value(k, time) : row[k];
      }
    }
    if (!Double.isFinite(sum)) {
      columns.read(time, row, solver);
    }
  }

  private double value(int column, double time) {
    int source = sources[column];
    return source >= 0
        ? values.run(frame, source, addresses[column], time)
        : source == STATE
            ? frame.stateValues.value(addresses[column], time)
            : source == DISCRETE ? frame.discretes[addresses[column]] : Double.NaN;
  }

  int source(int column) {
    return sources[column];
  }

  /** For an engine to serve a gauge by. */
  Trail trail(Gauge gauge) {
    int column = gauge.column;
    return new Trail(gauge, addresses[column], sources[column], motion(column));
  }

  private Trail.Motion motion(int column) {
    if (sources[column] < OTHER || !family(column).has(FamilyInfo.NONLINEAR)) {
      return Trail.Motion.LINEAR;
    }
    FamilyInfo family = family(column);
    return !isUnforeseeable(column)
        ? Trail.Motion.CURVED
        : family.has(FamilyInfo.FORCED) && !family.has(FamilyInfo.ROUGH | FamilyInfo.READS_CLOCK)
            ? Trail.Motion.WAVY
            : Trail.Motion.UNFORESEEABLE;
  }

  /** Whether it may turn or jump where no state steps, so that only what is read can be trusted. */
  boolean isUnforeseeable(int column) {
    return sources[column] >= OTHER && family(column).has(FamilyInfo.UNFORESEEABLE);
  }

  /**
   * Whether time drives it, and it may have flat stretches that hide what lies between two looks.
   */
  boolean isPulsed(int column) {
    return isUnforeseeable(column)
        && family(column).has(FamilyInfo.ROUGH)
        && family(column)
            .has(FamilyInfo.READS_TIME | FamilyInfo.READS_CLOCK | FamilyInfo.READS_ANGLE);
  }

  private FamilyInfo family(int column) {
    return instance.family(Space.ALGEBRAIC, addresses[column]);
  }
}
