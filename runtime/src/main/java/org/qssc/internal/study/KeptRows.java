package org.qssc.internal.study;

import java.util.ArrayList;
import java.util.List;
import org.qssc.RowObserver;
import org.qssc.SimulationException;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.IntList;

/** Keeps a run's rows as they pass, and afterwards lays another run's beside them. */
final class KeptRows implements RowObserver {
  /** In a larger result, some rows are passed over. */
  private static final int MOST_CELLS = 1 << 20;

  /** A column that stays far from 0 counts as having this share of its peak for a range. */
  private static final double OF_PEAK = 0.1;

  static final double ROUNDING = 1e-13;

  private final PathRunner runner;
  private final RowObserver next;
  private final long stride;
  private final List<Row> rows = new ArrayList<>();
  private long seen;

  private record Row(double time, double[] values) {}

  KeptRows(PathRunner runner, Plan plan, RowObserver next) {
    this.runner = runner;
    this.next = next;
    stride = 1 + plan.rows() * runner.columns().size() / MOST_CELLS;
  }

  @Override
  public void row(double time, double[] values) {
    if (seen++ % stride == 0 || runner.isFinished()) {
      rows.add(new Row(time, values.clone()));
    }
    next.row(time, values);
  }

  int size() {
    return rows.size();
  }

  double time(int row) {
    return rows.get(row).time;
  }

  double value(int row, int column) {
    return rows.get(row).values[column];
  }

  /** The rows of another run at the same times, as far as it gets within a budget of work. */
  Beside beside(PathRunner other, long path, double budget) {
    Beside beside = new Beside();
    try {
      other.begin(path);
      for (int row = 0; row < size() && other.advanceWithin(time(row), budget); row++) {
        beside.others.add(other.read().clone());
      }
    } catch (SimulationException failed) {
      beside.failure = String.valueOf(failed.getMessage()).lines().findFirst().orElse("");
    }
    return beside;
  }

  final class Beside {
    private final List<double[]> others = new ArrayList<>();

    /** The first line of the other run's error, or empty. */
    String failure = "";

    int size() {
      return others.size();
    }

    /** NaN where either run has no value. */
    double miss(int row, int column) {
      return Math.abs(value(row, column) - others.get(row)[column]);
    }

    /** A share of a column's range in the other run; rounding is no error even where that is 0. */
    double shareOfRange(int column, double share, boolean orOfPeak) {
      double least = Double.POSITIVE_INFINITY;
      double greatest = Double.NEGATIVE_INFINITY;
      for (double[] values : others) {
        least = values[column] < least ? values[column] : least;
        greatest = values[column] > greatest ? values[column] : greatest;
      }
      double peak = Math.max(greatest, -least);
      return Math.max(
          share * Math.max(greatest - least, orOfPeak ? OF_PEAK * peak : 0),
          ROUNDING * (peak < ROUNDING ? 1 : peak));
    }

    IntList rowsOff(int column, double allowed) {
      IntList off = new IntList();
      for (int row = 0; row < size(); row++) {
        if (miss(row, column) > allowed) {
          off.add(row);
        }
      }
      return off;
    }

    double worst(int column, IntList off) {
      double worst = 0;
      for (int k = 0; k < off.size(); k++) {
        worst = Math.max(worst, miss(off.get(k), column));
      }
      return worst;
    }
  }
}
