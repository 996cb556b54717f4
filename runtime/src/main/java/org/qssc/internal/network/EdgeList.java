package org.qssc.internal.network;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.internal.table.Cells;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Notes;

/** Turns an edge list into a graph; docs/noise-and-networks.md has the rules. */
final class EdgeList {
  private final Cells cells;
  private final boolean directed;
  private final Dialect dialect;
  private final EdgeColumns columns;
  private final EdgeValues values;

  /**
   * The edges that are kept: their ends, and their rows from the first edge's on. A mirrored one
   * has its row's complement.
   */
  private final IntList ends = new IntList();

  private final IntList rows = new IntList();

  /** Each row that repeats an edge, and then the row that had it first. */
  private final IntList repeats = new IntList();

  private EdgeList(Cells cells, boolean directed, Notes notes) {
    this.cells = cells;
    this.directed = directed;
    dialect = Dialect.of(cells);
    EdgeColumns given = dialect.columns();
    columns = given != null ? given : EdgeColumns.of(cells, notes);
    values = new EdgeValues(cells, columns);
  }

  static Graph parse(Cells cells, boolean directed, Notes notes) {
    return new EdgeList(cells, directed, notes).graph(notes);
  }

  private Graph graph(Notes notes) {
    int weight = checkWidths();
    NodeNumbers nodes = new NodeNumbers(cells, columns, dialect, notes);
    requireNoNodeAsComment(nodes.names());
    int loops = keepEdges(nodes.ends, nodes.names().size());
    if (loops + repeats.size() > 0) {
      notes.add(
          "note: "
              + cells.file
              + ": dropped "
              + repeats.size() / 2
              + " repeated edges and "
              + loops
              + " self-loops");
    }
    warnOfOtherKinds(notes);
    double[] weights =
        (weight == columns.weight()
                ? values
                : new EdgeValues(cells, new EdgeColumns(columns.first(), 0, 1, weight, List.of())))
            .weights(notes);
    if (weights.length == 0
        && values.hasAttributes()
        && !cells.text(columns.first(), 2).equals("{}")) {
      notes.add(
          "note: "
              + cells.file
              + ": no attribute is called weight, so each edge weighs 1; edgeValue reads the others");
    }
    return new Graph(
        nodes.names().size(), ends, byEdge(weights, "weight"), nodes.names(), directed, this);
  }

  /**
   * A second row for an arc that differs in a word, such as a synapse's type, is no mere repeat.
   */
  private void warnOfOtherKinds(Notes notes) {
    for (int k = 0; directed && k < repeats.size(); k += 2) {
      int row = columns.first() + repeats.get(k);
      int kept = columns.first() + repeats.get(k + 1);
      for (int column = 0; column < columns.headings().size(); column++) {
        String text = cells.text(row, column);
        if (column != columns.source()
            && column != columns.target()
            && text.chars().noneMatch(Character::isDigit)
            && !text.equals(cells.text(kept, column))) {
          notes.add(
              "warning: "
                  + cells.file
                  + ":"
                  + cells.line(row)
                  + ": this row is dropped, since its arc also stands on line "
                  + cells.line(kept)
                  + ", with another "
                  + columns.headings().get(column)
                  + ". To keep both, add their weights up in one row, or put each kind into a file of its own");
          return;
        }
      }
    }
  }

  private void requireNoNodeAsComment(List<String> names) {
    for (int k = 0; cells.tightComment() > 0 && k < names.size(); k++) {
      if (names.get(k).startsWith("#") || names.get(k).startsWith("%")) {
        throw new SettingException(
            cells.file
                + ":"
                + cells.tightComment()
                + ": this line may be a comment or an edge, since there is a node called "
                + names.get(k)
                + "; put such names in quotes, or a blank after a comment's mark");
      }
    }
  }

  /** Returns the weight's column, which the first row may lack. */
  private int checkWidths() {
    boolean plain =
        columns.headings().isEmpty() && columns.source() == 0 && !values.hasAttributes();
    int first = Math.min(columns.first(), cells.rows() - 1);
    int most =
        Math.max(
            columns.headings().size(),
            plain ? Math.max(3, cells.width(first)) : cells.width(first));
    int least = Math.max(columns.source(), columns.target()) + 1;
    int weight = columns.weight();
    for (int row = columns.first(); row < cells.rows(); row++) {
      int width = cells.width(row);
      if (width < least
          || width > (columns.headings().isEmpty() ? most : columns.headings().size())) {
        throw cells.error(
            row,
            "there are "
                + width
                + " fields where "
                + (columns.headings().isEmpty()
                    ? Math.max(least, Math.min(most, cells.width(first)))
                    : columns.headings().size())
                + " are expected; a row is source, target and perhaps a weight");
      }
      if (width == columns.headings().size()
          && cells.digits(row, 0) < 0
          && cells.texts(row).equals(columns.headings())) {
        throw cells.error(row, "the header stands here again; remove it");
      }
      weight = plain && width == 3 && cells.width(first) == 2 ? 2 : weight;
    }
    return weight;
  }

  /** Returns how many self-loops it dropped. Arcs keep theirs. */
  private int keepEdges(int[] all, int nodes) {
    int[] firstRow = firstRows(all, nodes);
    int loops = 0;
    for (int row = 0; row < firstRow.length; row++) {
      int source = all[2 * row];
      int target = all[2 * row + 1];
      if (source == target && !directed) {
        loops++;
      } else if (firstRow[row] != row) {
        repeats.add(row);
        repeats.add(firstRow[row]);
      } else {
        keep(source, target, row);
        if (directed && dialect.mirror() != 0 && source != target) {
          keep(target, source, ~row);
        }
      }
    }
    return loops;
  }

  private void keep(int source, int target, int row) {
    ends.add(source);
    ends.add(target);
    rows.add(row);
  }

  /**
   * For each row, the first that has its edge. Taking the rows node by node needs no table of
   * pairs.
   */
  private int[] firstRows(int[] all, int nodes) {
    int[] firstRow = new int[all.length / 2];
    int[] next = new int[firstRow.length];
    int[] head = new int[nodes];
    Arrays.fill(head, -1);
    for (int row = firstRow.length - 1; row >= 0; row--) {
      int owner =
          directed && dialect.mirror() == 0
              ? all[2 * row]
              : Math.min(all[2 * row], all[2 * row + 1]);
      next[row] = head[owner];
      head[owner] = row;
    }
    int[] seenBy = new int[nodes];
    int[] seenIn = new int[nodes];
    for (int owner = 0; owner < nodes; owner++) {
      for (int row = head[owner]; row >= 0; row = next[row]) {
        int other = all[2 * row] + all[2 * row + 1] - owner;
        seenIn[other] = seenBy[other] == owner + 1 ? seenIn[other] : row;
        seenBy[other] = owner + 1;
        firstRow[row] = seenIn[other];
      }
    }
    return firstRow;
  }

  /** A further column, by edge; null if there is none of that name. */
  double @Nullable [] column(String name) {
    double[] byRow = values.named(name);
    return byRow == null ? null : byEdge(byRow, name);
  }

  private double[] byEdge(double[] byRow, String name) {
    values.requireEqual(byRow, repeats, name, directed);
    double[] byEdge = new double[byRow.length == 0 ? 0 : rows.size()];
    for (int edge = 0; edge < byEdge.length; edge++) {
      int row = rows.get(edge);
      byEdge[edge] = row >= 0 ? byRow[row] : dialect.mirror() * byRow[~row];
    }
    return byEdge;
  }

  /** Whether anything but the ends and the weight is worth keeping the file's text for. */
  boolean hasMore() {
    return columns.headings().size() > 2 || values.hasAttributes();
  }
}
