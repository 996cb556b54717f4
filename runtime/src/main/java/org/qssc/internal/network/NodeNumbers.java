package org.qssc.internal.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qssc.internal.table.Cells;
import org.qssc.internal.table.Headings;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Limits;
import org.qssc.internal.util.Notes;

/** Numbers the nodes of an edge list from 0. */
final class NodeNumbers {
  /** For each edge, its source and then its target. */
  final int[] ends;

  private final Cells cells;
  private final EdgeColumns columns;
  private final Notes notes;
  private List<String> names = new ArrayList<>();

  /** A range of whole numbers as names, which takes no room. */
  private static final class Counted extends java.util.AbstractList<String> {
    private final int first;
    private final int size;

    Counted(int first, int size) {
      this.first = first;
      this.size = size;
    }

    @Override
    public String get(int node) {
      return Integer.toString(first + node);
    }

    @Override
    public int size() {
      return size;
    }
  }

  NodeNumbers(Cells cells, EdgeColumns columns, Dialect dialect, Notes notes) {
    this.cells = cells;
    this.columns = columns;
    this.notes = notes;
    ends = new int[2 * (cells.rows() - columns.first())];
    long[] numbers = new long[ends.length];
    int named = 0;
    int firstNamed = 0;
    for (int end = ends.length - 1; end >= 0; end--) {
      long digits = cells.digits(row(end), column(end));
      numbers[end] = digits >= 0 ? digits : wholeNumber(name(end));
      named += numbers[end] < 0 ? 1 : 0;
      firstNamed = numbers[end] < 0 ? end : firstNamed;
    }
    if (named > 0 && (2 * named < ends.length || dialect.columns() != null)) {
      throw cells.error(
          row(firstNamed),
          "the other nodes are numbers, but this row has '"
              + name(firstNamed & ~1)
              + "' and '"
              + name(firstNamed | 1)
              + "'; correct it, or start it with # if it is not an edge");
    }
    if (named > 0) {
      byName();
    } else if (dialect.bipartite() || dialect.sources() > 0) {
      bySizes(numbers, dialect);
    } else {
      byNumber(numbers);
    }
  }

  List<String> names() {
    return names;
  }

  private int row(int end) {
    return columns.first() + end / 2;
  }

  private int column(int end) {
    return end % 2 == 0 ? columns.source() : columns.target();
  }

  private String name(int end) {
    String name = Headings.normal(cells.text(row(end), column(end)));
    if (name.isEmpty() || Cells.isErrorValue(name)) {
      throw cells.error(
          row(end),
          name.isEmpty()
              ? "a node's name is empty"
              : "this row has a spreadsheet's error value; correct it");
    }
    return name;
  }

  private static long wholeNumber(String text) {
    double number = Decimal.parse(text);
    return number >= 0 && number < 1e15 && number == Math.rint(number) ? (long) number : -1;
  }

  private void byName() {
    Map<String, Integer> known = new HashMap<>();
    for (int end = 0; end < ends.length; end++) {
      String name = name(end);
      Integer node = known.putIfAbsent(name, names.size());
      ends[end] = node != null ? node : names.size();
      if (node == null) {
        names.add(name);
      }
    }
  }

  private void bySizes(long[] numbers, Dialect dialect) {
    long[] sizes = {dialect.sources(), dialect.targets()};
    for (int end = 0; end < ends.length; end++) {
      if (numbers[end] < 1 || (dialect.sources() > 0 && numbers[end] > sizes[end % 2])) {
        throw cells.error(
            row(end),
            "the node " + numbers[end] + " is outside the range that the file's first lines give");
      }
      sizes[end % 2] = Math.max(sizes[end % 2], numbers[end]);
    }
    long offset = dialect.bipartite() ? sizes[0] : 0;
    long count = Math.max(sizes[0], offset + sizes[1]);
    if (count > Limits.ELEMENTS) {
      throw cells.error(
          0, "this graph has more than " + Limits.ELEMENTS + " nodes, which is the limit");
    }
    for (int end = 0; end < ends.length; end++) {
      ends[end] = (int) (numbers[end] - 1 + end % 2 * offset);
    }
    names = new Counted(1, (int) count);
    if (dialect.bipartite()) {
      notes.add(
          "note: "
              + cells.file
              + ": the graph is bipartite, so node k of its second column is node k + "
              + offset
              + " of the model");
    }
  }

  private void byNumber(long[] numbers) {
    long[] distinct = distinct(numbers);
    long last = distinct[distinct.length - 1];
    if (last > 2L * distinct.length + 100) {
      notes.add(
          "note: "
              + cells.file
              + ": the node numbers are far apart, so they are taken as names, in rising order");
      for (long number : distinct) {
        names.add(Long.toString(number));
      }
      for (int end = 0; end < ends.length; end++) {
        ends[end] = Arrays.binarySearch(distinct, numbers[end]);
      }
      return;
    }
    int least = distinct[0] == 0 ? 0 : 1;
    names = new Counted(least, (int) last + 1 - least);
    for (int end = 0; end < ends.length; end++) {
      ends[end] = (int) numbers[end] - least;
    }
    if (names.size() > distinct.length) {
      notes.add(
          "note: "
              + cells.file
              + ": "
              + (names.size() - distinct.length)
              + " node numbers are in no edge, and stand for nodes without neighbours");
    }
    if (least == 0) {
      notes.add(
          "note: "
              + cells.file
              + ": its nodes count from 0, so node k of the file is node k + 1 of the model");
    }
  }

  /** In rising order. */
  private static long[] distinct(long[] numbers) {
    BitSet small = new BitSet();
    for (long number : numbers) {
      if (number > Limits.ELEMENTS) {
        return distinctBySorting(numbers.clone());
      }
      small.set((int) number);
    }
    return small.stream().asLongStream().toArray();
  }

  private static long[] distinctBySorting(long[] numbers) {
    Arrays.sort(numbers);
    int count = 1;
    for (long number : numbers) {
      if (number != numbers[count - 1]) {
        numbers[count++] = number;
      }
    }
    return Arrays.copyOf(numbers, count);
  }
}
