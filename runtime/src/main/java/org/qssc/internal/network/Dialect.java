package org.qssc.internal.network;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.table.Cells;

/**
 * What the first lines of a MatrixMarket or KONECT file say of its graph.
 *
 * @param mirror the factor on the weight of the arc that each line also stands for, or 0 if there
 *     is none
 * @param sources with {@code targets}, the numbers of nodes, if the file gives them; else 0
 * @param bipartite whether the two columns count different nodes
 */
record Dialect(
    @Nullable EdgeColumns columns, int mirror, long sources, long targets, boolean bipartite) {
  static Dialect of(Cells cells) {
    String head =
        cells.comments().isEmpty() ? "" : cells.comments().get(0).toLowerCase(Locale.ROOT);
    if (head.matches("%+ ?matrixmarket.*")) {
      return matrixMarket(cells, head);
    }
    if (!head.matches("% *(sym|asym|bip)\\b.*") || cells.rows() == 0) {
      return new Dialect(null, 0, 0, 0, false);
    }
    String[] sizes =
        cells.comments().size() > 1
                && cells.comments().get(1).matches("% *\\d{1,12} \\d{1,12} \\d{1,12}")
            ? cells.comments().get(1).substring(1).strip().split(" ", -1)
            : new String[] {"0", "0", "0"};
    EdgeColumns columns =
        new EdgeColumns(
            0,
            0,
            1,
            cells.width(0) > 2 ? 2 : -1,
            cells.width(0) > 3 ? List.of("source", "target", "weight", "time") : List.of());
    return new Dialect(
        columns,
        head.matches("% *sym.*") ? 1 : 0,
        Long.parseLong(sizes[1]),
        Long.parseLong(sizes[2]),
        head.matches("% *bip.*"));
  }

  private static Dialect matrixMarket(Cells cells, String head) {
    if (!head.contains("coordinate") || head.contains("complex")) {
      throw cells.error(0, "a MatrixMarket file must be in the coordinate format, and not complex");
    }
    if (cells.rows() == 0
        || cells.digits(0, 0) < 1
        || cells.digits(0, 1) < 1
        || cells.digits(0, 2) != cells.rows() - 1) {
      throw cells.error(
          0,
          "this line must give the rows, the columns and the number of entries, of which the file has "
              + Math.max(0, cells.rows() - 1));
    }
    return new Dialect(
        new EdgeColumns(1, 0, 1, head.contains("pattern") ? -1 : 2, List.of()),
        head.contains("skew") ? -1 : head.contains("symmetric") ? 1 : 0,
        cells.digits(0, 0),
        cells.digits(0, 1),
        cells.digits(0, 0) != cells.digits(0, 1));
  }
}
