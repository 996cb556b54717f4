package org.qssc.internal.linear;

import java.util.Arrays;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.util.IntList;

/**
 * Chooses the pivots of a sparse matrix by Markowitz's rule, among entries that are large enough in
 * their row, and finds the fill that they cause.
 */
final class Elimination {
  /** A pivot is at least this share of its row's largest entry, which bounds the growth. */
  static final double THRESHOLD = 0.01;

  /** What is left of a sum below this share of its terms is rounding. */
  static final double CANCELLED = 1e-14;

  /** Looking at more rows for each pivot hardly lessens the fill. */
  private static final int ROWS_SEARCHED = 3;

  private static final class Row {
    int[] columns;
    double[] values;
    double[] magnitudes;
    int size;
    boolean done;

    /** The steps that changed it. */
    final IntList steps = new IntList();

    Row(int[] columns, double[] values) {
      this.columns = columns;
      this.values = values;
      size = columns.length;
      magnitudes = new double[size];
      for (int k = 0; k < size; k++) {
        magnitudes[k] = Math.abs(values[k]);
      }
    }

    int append(int column) {
      if (size == columns.length) {
        columns = Arrays.copyOf(columns, 2 * size + 1);
        values = Arrays.copyOf(values, 2 * size + 1);
        magnitudes = Arrays.copyOf(magnitudes, 2 * size + 1);
      }
      columns[size] = column;
      values[size] = 0;
      magnitudes[size] = 0;
      return size++;
    }

    void remove(int position) {
      size--;
      columns[position] = columns[size];
      values[position] = values[size];
      magnitudes[position] = magnitudes[size];
    }

    double sound(int position) {
      double size = Math.abs(values[position]);
      return size > CANCELLED * magnitudes[position] ? size : 0;
    }
  }

  /**
   * The pivots in order, and for each its row of the factors as step numbers: L, the pivot, then U.
   */
  record Plan(int[] rows, int[] columns, Pattern factors, int[] diagonal, boolean even) {}

  private final int size;
  private final Row[] rows;
  private final IntList[] rowsOf;
  private final int[] count;
  private final int[] place;
  private final int[] pivotRows;
  private final int[] pivotColumns;

  /** Length and number of each row; an entry is out of date once the length has changed. */
  private final PriorityQueue<Long> shortest = new PriorityQueue<>();

  private Elimination(Pattern pattern, double[] values) {
    size = pattern.size();
    rows = new Row[size];
    rowsOf = new IntList[size];
    count = new int[size];
    place = new int[size];
    pivotRows = new int[size];
    pivotColumns = new int[size];
    for (int i = 0; i < size; i++) {
      rowsOf[i] = new IntList();
      place[i] = -1;
    }
    for (int i = 0; i < size; i++) {
      int from = pattern.start()[i];
      int to = pattern.start()[i + 1];
      rows[i] =
          new Row(
              Arrays.copyOfRange(pattern.columns(), from, to),
              Arrays.copyOfRange(values, from, to));
      for (int column : rows[i].columns) {
        rowsOf[column].add(i);
        count[column]++;
      }
      enqueue(i);
    }
  }

  /** Null if the matrix is singular. */
  static @Nullable Plan plan(Pattern pattern, double[] values) {
    Elimination elimination = new Elimination(pattern, values);
    for (int step = 0; step < pattern.size(); step++) {
      if (!elimination.choose(step)) {
        return null;
      }
      elimination.eliminate(step);
    }
    return elimination.finish();
  }

  private void enqueue(int row) {
    shortest.add((long) rows[row].size << Integer.SIZE | row);
  }

  private boolean choose(int step) {
    IntList searched = new IntList();
    double least = Double.POSITIVE_INFINITY;
    while (searched.size() < ROWS_SEARCHED && !shortest.isEmpty()) {
      long entry = shortest.remove();
      Row row = rows[(int) entry];
      if (row.done
          || row.size != entry >> Integer.SIZE
          || (!searched.isEmpty() && searched.get(searched.size() - 1) == (int) entry)) {
        continue;
      }
      searched.add((int) entry);
      double largest = 0;
      for (int k = 0; k < row.size; k++) {
        largest = Math.max(largest, row.sound(k));
      }
      if (!(largest > 0 && largest < Double.POSITIVE_INFINITY)) {
        return false;
      }
      for (int k = 0; k < row.size; k++) {
        double share = row.sound(k) / largest;
        // Of pivots with equal fill, the larger wins.
        double cost = (row.size - 1.0) * (count[row.columns[k]] - 1) - share / 2;
        if (share >= THRESHOLD && cost < least) {
          least = cost;
          pivotRows[step] = (int) entry;
          pivotColumns[step] = row.columns[k];
        }
      }
    }
    rows[pivotRows[step]].done = true;
    while (!searched.isEmpty()) {
      enqueue(searched.pop());
    }
    return true;
  }

  private void eliminate(int step) {
    Row pivotRow = rows[pivotRows[step]];
    int column = pivotColumns[step];
    double pivot = 1;
    for (int k = pivotRow.size - 1; k >= 0; k--) {
      count[pivotRow.columns[k]]--;
      if (pivotRow.columns[k] == column) {
        pivot = pivotRow.values[k];
        pivotRow.remove(k);
      }
    }
    for (IntList holders = rowsOf[column]; !holders.isEmpty(); ) {
      int holder = holders.pop();
      if (!rows[holder].done) {
        subtract(holder, pivotRow, column, pivot);
        rows[holder].steps.add(step);
        enqueue(holder);
      }
    }
  }

  private void subtract(int holder, Row pivotRow, int column, double pivot) {
    Row row = rows[holder];
    for (int k = 0; k < row.size; k++) {
      place[row.columns[k]] = k;
    }
    double factor = row.values[place[column]] / pivot;
    double magnitude = row.magnitudes[place[column]] / Math.abs(pivot);
    for (int k = 0; k < pivotRow.size; k++) {
      int other = pivotRow.columns[k];
      if (place[other] < 0) {
        place[other] = row.append(other);
        rowsOf[other].add(holder);
        count[other]++;
      }
      row.values[place[other]] -= factor * pivotRow.values[k];
      row.magnitudes[place[other]] +=
          Math.max(
              magnitude * Math.abs(pivotRow.values[k]), Math.abs(factor) * pivotRow.magnitudes[k]);
    }
    int gone = place[column];
    for (int k = 0; k < row.size; k++) {
      place[row.columns[k]] = -1;
    }
    row.remove(gone);
  }

  private Plan finish() {
    int[] stepOf = new int[size];
    for (int step = 0; step < size; step++) {
      stepOf[pivotColumns[step]] = step;
    }
    int[] start = new int[size + 1];
    int[] diagonal = new int[size];
    IntList entries = new IntList();
    for (int step = 0; step < size; step++) {
      Row row = rows[pivotRows[step]];
      for (int k = 0; k < row.steps.size(); k++) {
        entries.add(row.steps.get(k));
      }
      diagonal[step] = entries.size();
      entries.add(step);
      for (int k = 0; k < row.size; k++) {
        entries.add(stepOf[row.columns[k]]);
      }
      start[step + 1] = entries.size();
    }
    return new Plan(
        pivotRows,
        pivotColumns,
        new Pattern(start, entries.toArray()),
        diagonal,
        isEven(pivotRows) == isEven(pivotColumns));
  }

  private static boolean isEven(int[] permutation) {
    boolean[] seen = new boolean[permutation.length];
    boolean even = true;
    for (int first = 0; first < seen.length; first++) {
      for (int k = permutation[first]; !seen[first] && k != first; k = permutation[k]) {
        seen[k] = true;
        even = !even;
      }
      seen[first] = true;
    }
    return even;
  }
}
