package org.qssc.internal.network;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.table.Cells;
import org.qssc.internal.table.Headings;
import org.qssc.internal.table.Numbers;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Notes;

/**
 * The weights and further columns of an edge list, by row. NetworkX writes them as a dictionary at
 * the end of a line.
 */
final class EdgeValues {
  private final Cells cells;
  private final EdgeColumns columns;
  private final Numbers numbers;

  EdgeValues(Cells cells, EdgeColumns columns) {
    this.cells = cells;
    this.columns = columns;
    numbers = new Numbers(cells, columns.first());
  }

  /** Whether the lines end in dictionaries. */
  boolean hasAttributes() {
    return columns.first() < cells.rows() && dictionary(columns.first()).startsWith("{");
  }

  private String dictionary(int row) {
    return cells.text(row, cells.width(row) - 1);
  }

  /** None if all are 1 by default. */
  double[] weights(Notes notes) {
    double[] weights =
        columns.weight() >= 0
            ? column(columns.weight(), "the weight")
            : hasAttributes() ? attribute("weight") : null;
    IntList blanks = new IntList();
    for (int k = 0; weights != null && k < weights.length; k++) {
      if (Double.isNaN(weights[k])
          && columns.weight() >= 0
          && !cells.text(columns.first() + k, columns.weight()).isEmpty()) {
        throw cells.error(
            columns.first() + k,
            "the weight '"
                + cells.text(columns.first() + k, columns.weight())
                + "' is not a number");
      }
      if (Double.isNaN(weights[k])) {
        weights[k] = 1;
        blanks.add(columns.first() + k);
      }
    }
    if (!blanks.isEmpty()) {
      notes.add(
          "note: "
              + cells.file
              + ":"
              + cells.line(blanks.get(0))
              + ": this edge has no weight, so it weighs 1"
              + (blanks.size() > 1 ? "; there are " + blanks.size() + " such edges" : ""));
    }
    return weights == null ? new double[0] : weights;
  }

  /** Null if no line has it. */
  double @Nullable [] named(String name) {
    List<Integer> found = new Headings(columns.headings()).matching(name);
    if (found.size() > 1) {
      throw cells.error(columns.first() - 1, "two columns may mean " + name + "; rename one");
    }
    double[] values =
        !found.isEmpty()
            ? column(found.get(0), "the " + name)
            : hasAttributes() ? attribute(name) : null;
    for (int k = 0; values != null && k < values.length; k++) {
      if (Double.isNaN(values[k])) {
        throw cells.error(columns.first() + k, "this edge has no " + name);
      }
    }
    return values;
  }

  private double[] column(int column, String subject) {
    double[] values = new double[cells.rows() - columns.first()];
    for (int k = 0; k < values.length; k++) {
      values[k] = numbers.at(columns.first() + k, column, subject);
    }
    return values;
  }

  private double @Nullable [] attribute(String name) {
    Pattern entry =
        Pattern.compile(
            "[{,]\\s*['\"]"
                + Pattern.quote(name)
                + "['\"]:\\s*(?:(?:np|numpy)\\.\\w+\\()?'?([^,})']*)",
            Pattern.CASE_INSENSITIVE);
    double[] values = new double[cells.rows() - columns.first()];
    boolean any = false;
    for (int k = 0; k < values.length; k++) {
      Matcher found = entry.matcher(dictionary(columns.first() + k));
      values[k] =
          found.find()
              ? numbers.of(found.group(1).strip(), columns.first() + k, "the " + name)
              : Double.NaN;
      any |= !Double.isNaN(values[k]);
    }
    return any ? values : null;
  }

  /** Refuses an edge that stands on two rows with different values. */
  void requireEqual(double[] values, IntList repeats, String name, boolean directed) {
    for (int k = 0; k < repeats.size() && values.length > 0; k += 2) {
      if (values[repeats.get(k)] != values[repeats.get(k + 1)]) {
        throw cells.error(
            columns.first() + repeats.get(k),
            "this edge also stands on line "
                + cells.line(columns.first() + repeats.get(k + 1))
                + " with another "
                + name
                + "; give it one"
                + (directed ? "" : ", or use readArcs if edges have a direction")
                + ". If a column is the time of a contact, call it time in a header");
      }
    }
  }
}
