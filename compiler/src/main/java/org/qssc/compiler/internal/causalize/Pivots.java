package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * Chooses the columns that constraints define, by elimination on their Jacobian near the start. A
 * pivot that never changes is taken first, since that choice cannot turn singular.
 */
final class Pivots {
  /** What is left of a sum below this share of its terms is rounding. */
  private static final double CANCELLED = 1e-11;

  record Entry(double value, boolean steady) {}

  private final List<Map<Integer, Entry>> rows;
  private final Map<Integer, Set<Integer>> rowsOf = new HashMap<>();
  private final BitSet done = new BitSet();

  /** The columns that were taken. */
  final Set<Integer> taken = new LinkedHashSet<>();

  /** Columns among which the best choice moves, some of them taken. */
  final List<Integer> rivals = new ArrayList<>();

  Pivots(List<Map<Integer, Entry>> rows) {
    this.rows = rows;
    for (int row = 0; row < rows.size(); row++) {
      for (int column : rows.get(row).keySet()) {
        holders(column).add(row);
      }
    }
  }

  private Set<Integer> holders(int column) {
    return rowsOf.computeIfAbsent(column, absent -> new TreeSet<>());
  }

  private Entry entry(int row, int column) {
    return Objects.requireNonNull(rows.get(row).get(column));
  }

  /** Takes all that it can of some columns, the earlier ones first. */
  void takeFrom(List<Integer> columns) {
    for (int before = -1; taken.size() > before; ) {
      before = taken.size();
      for (int column : columns) {
        holders(column).stream()
            .filter(row -> entry(row, column).steady)
            .min(Comparator.comparingInt(row -> rows.get(row).size()))
            .ifPresent(row -> eliminate(row, column));
      }
    }
    List<Integer> involved = columns.stream().filter(column -> !holders(column).isEmpty()).toList();
    while (takeLargest(involved)) {}
    if (rivals.isEmpty() && !taken.containsAll(involved)) {
      rivals.addAll(involved);
    }
  }

  private boolean takeLargest(List<Integer> columns) {
    double best = 0;
    int bestRow = -1;
    int bestColumn = -1;
    for (int column : columns) {
      for (int row : holders(column)) {
        double largest =
            rows.get(row).values().stream()
                .mapToDouble(entry -> Math.abs(entry.value))
                .max()
                .orElse(1);
        double share = Math.abs(entry(row, column).value) / largest;
        if (share > best) {
          best = share;
          bestRow = row;
          bestColumn = column;
        }
      }
    }
    if (bestRow >= 0) {
      eliminate(bestRow, bestColumn);
    }
    return bestRow >= 0;
  }

  private void eliminate(int pivotRow, int column) {
    Entry pivot = entry(pivotRow, column);
    Map<Integer, Entry> others = rows.get(pivotRow);
    others.keySet().forEach(other -> holders(other).remove(pivotRow));
    others.remove(column);
    for (int row : holders(column)) {
      Entry factor = entry(row, column);
      rows.get(row).remove(column);
      others.forEach(
          (other, entry) ->
              subtract(
                  row,
                  other,
                  factor.value * entry.value / pivot.value,
                  factor.steady && entry.steady && pivot.steady));
    }
    holders(column).clear();
    done.set(pivotRow);
    taken.add(column);
  }

  private void subtract(int row, int column, double amount, boolean steady) {
    Entry old = rows.get(row).getOrDefault(column, new Entry(0, true));
    if (Math.abs(old.value - amount) <= CANCELLED * Math.abs(amount)) {
      rows.get(row).remove(column);
      holders(column).remove(row);
    } else {
      rows.get(row).put(column, new Entry(old.value - amount, old.steady && steady));
      holders(column).add(row);
    }
  }

  /** A row that follows from the others, or −1. */
  int dependentRow() {
    return done.nextClearBit(0) < rows.size() ? done.nextClearBit(0) : -1;
  }
}
