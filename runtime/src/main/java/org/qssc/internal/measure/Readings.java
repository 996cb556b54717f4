package org.qssc.internal.measure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.code.State;
import org.qssc.internal.column.Columns;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Solver;

/**
 * The measured variables at an instant: their values, or their series in time. It takes the
 * shortest way, and leaves what is unusual to {@link Columns}.
 */
final class Readings {
  /** The coefficients of a cubic. */
  static final int TERMS = 4;

  private static final int STATE = -2;
  private static final int DISCRETE = -3;
  private static final int LOOPED = -1;

  final int width;
  final boolean anyAlgebraic;

  /** Whether any may jump or bend without an event. */
  final boolean anyRough;

  private final Frame frame;
  private final Program program;
  private final Columns columns;
  private final Routine values;
  private final int[] addresses;

  /** By column: the family of its algebraic equation, or one of the three above. */
  private final int[] sources;

  private final int[] behind;
  private final boolean anyDerivative;
  private @Nullable Solver solver;
  private @Nullable Routine series;

  Readings(Instance instance, Columns columns) {
    this.columns = columns;
    frame = instance.frame();
    program = instance.program();
    width = columns.size();
    values = program.routine(Purpose.ALGEBRAIC_VALUE);
    addresses = IntStream.range(0, width).map(columns::address).toArray();
    sources = IntStream.range(0, width).map(this::source).toArray();
    behind = columns.statesBehind();
    anyRough =
        IntStream.range(0, width)
            .anyMatch(
                k ->
                    (sources[k] >= LOOPED || columns.isDerivative(k))
                        && instance
                            .family(
                                sources[k] == STATE ? Space.STATE : Space.ALGEBRAIC, addresses[k])
                            .has(FamilyInfo.ROUGH));
    anyDerivative = IntStream.range(0, width).anyMatch(columns::isDerivative);
    anyAlgebraic = anyDerivative || Arrays.stream(sources).anyMatch(source -> source >= LOOPED);
  }

  private int source(int column) {
    Role role = columns.variable(column).role();
    return role == Role.ALGEBRAIC
        ? frame.algebraics.plainFamily(addresses[column])
        : role == Role.STATE ? STATE : DISCRETE;
  }

  void begin(Solver of) {
    solver = of;
  }

  private void forget() {
    if (anyAlgebraic) {
      frame.algebraics.invalidate();
    }
  }

  private boolean isPlain(double time) {
    return !anyDerivative && !anySettled(time);
  }

  /** See {@link Solver#showSettled}. */
  boolean anySettled(double time) {
    return anyAlgebraic && solver != null && solver.anySettled(behind, time);
  }

  void values(double time, double[] row) {
    double sum = isPlain(time) ? 0 : Double.NaN;
    forget();
    for (int k = 0; k < width && !Double.isNaN(sum); k++) {
      int source = sources[k];
      row[k] =
          source >= 0
              ? values.run(frame, source, addresses[k], time)
              : source == STATE
                  ? frame.stateValues.value(addresses[k], time)
                  : source == DISCRETE ? frame.discretes[addresses[k]] : Double.NaN;
      sum += row[k];
    }
    if (!Double.isFinite(sum)) {
      columns.read(time, row, solver);
    }
  }

  /** Whether the states are polynomials up to a time, and all else follows from those. */
  boolean haveSeries(double until) {
    return frame.stateValues == frame.polynomials && isPlain(until);
  }

  /**
   * Each column's series from a time on, in the share of a length. Returns whether all are finite.
   */
  boolean series(double time, double length, double[] terms) {
    double sum = 0;
    forget();
    for (int k = 0; k < width; k++) {
      double value = evaluate(k, time);
      terms[TERMS * k] = value;
      terms[TERMS * k + 1] = length * frame.c1;
      terms[TERMS * k + 2] = length * length * frame.c2;
      terms[TERMS * k + 3] = length * length * length * frame.c3;
      sum += (value + frame.c1) + (frame.c2 + frame.c3);
    }
    return Double.isFinite(sum);
  }

  /** Leaves the higher coefficients in the frame. */
  private double evaluate(int column, double time) {
    int source = sources[column];
    if (source >= 0) {
      return series().run(frame, source, addresses[column], time);
    }
    if (source == STATE) {
      double[] s = frame.states;
      int at = addresses[column] * State.STRIDE;
      double e = time - s[at + State.T];
      frame.c3 = s[at + State.X3];
      frame.c2 = s[at + State.X2] + 3 * e * frame.c3;
      frame.c1 = s[at + State.X1] + e * (s[at + State.X2] + frame.c2);
      return State.value(s, at, time);
    }
    frame.c1 = 0;
    frame.c2 = 0;
    frame.c3 = 0;
    return source == DISCRETE ? frame.discretes[addresses[column]] : Double.NaN;
  }

  /** A classic method never needs it written. */
  private Routine series() {
    if (series == null) {
      series = program.routine(Purpose.ALGEBRAIC_X3);
    }
    return series;
  }
}
