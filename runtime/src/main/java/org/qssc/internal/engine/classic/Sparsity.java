package org.qssc.internal.engine.classic;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/**
 * Where a reordered matrix has entries, row by row and in the order of the columns. The diagonal is
 * always among them.
 *
 * @param start where each row begins among the columns, and where the last one ends
 * @param diagonal where each row's diagonal entry is
 * @param multiplications what eliminating takes
 */
record Sparsity(int[] start, int[] columns, int[] diagonal, double multiplications) {
  /** Beyond this many entries, factors would take gigabytes. */
  private static final double MOST_ENTRIES = 5e7;

  /** Of I − γ·J, with the state {@code order[k]} at row and column k. */
  static Sparsity of(Jacobian jacobian, int[] order) {
    int size = jacobian.size;
    int[] position = inverse(order);
    Rows.Builder builder = new Rows.Builder(0);
    for (int entry = 0; entry < jacobian.row.length; entry++) {
      if (jacobian.row[entry] != jacobian.column[entry]) {
        builder.add(position[jacobian.row[entry]], position[jacobian.column[entry]]);
      }
    }
    Rows rows = builder.build(size);
    int[] start = new int[size + 1];
    int[] columns = new int[size + rows.entries()];
    int[] diagonal = new int[size];
    for (int i = 0; i < size; i++) {
      int end = start[i];
      columns[end++] = i;
      for (int k = rows.first(i); k < rows.end(i); k++) {
        columns[end++] = rows.entry(i, k);
      }
      start[i + 1] = end;
      Arrays.sort(columns, start[i], end);
      diagonal[i] = Arrays.binarySearch(columns, start[i], end, i);
    }
    return new Sparsity(
        start, columns, diagonal, (double) columns.length * columns.length / size / 4);
  }

  static int[] inverse(int[] order) {
    int[] position = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      position[order[k]] = k;
    }
    return position;
  }

  int entries() {
    return columns.length;
  }

  /** With all that elimination fills in; null as soon as that passes either bound. */
  @Nullable Sparsity filled(double mostEntries, double mostMultiplications) {
    int size = diagonal.length;
    int[] filledStart = new int[size + 1];
    int[] filledDiagonal = new int[size];
    IntList filled = new IntList();
    // The row in hand is a sorted list through next, which ends at size; seenIn marks its members.
    int[] next = new int[size];
    int[] seenIn = new int[size];
    double work = 0;
    for (int i = 0; i < size; i++) {
      for (int k = start[i]; k < start[i + 1]; k++) {
        next[columns[k]] = k + 1 < start[i + 1] ? columns[k + 1] : size;
        seenIn[columns[k]] = i + 1;
      }
      for (int column = columns[start[i]]; column < size; column = next[column]) {
        filledDiagonal[i] = column == i ? filled.size() : filledDiagonal[i];
        filled.add(column);
        for (int k = filledDiagonal[column] + 1, before = column;
            column < i && k < filledStart[column + 1];
            k++) {
          int other = filled.get(k);
          if (seenIn[other] != i + 1) {
            while (next[before] < other) {
              before = next[before];
            }
            next[other] = next[before];
            next[before] = other;
            seenIn[other] = i + 1;
          }
          before = other;
          work++;
        }
      }
      filledStart[i + 1] = filled.size();
      if (filled.size() > Math.min(mostEntries, MOST_ENTRIES) || work > mostMultiplications) {
        return null;
      }
    }
    return new Sparsity(filledStart, filled.toArray(), filledDiagonal, work);
  }
}
