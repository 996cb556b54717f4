package org.qssc.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.qssc.SettingException;
import org.qssc.internal.util.Notes;

/** A table of values over time: its header, its times, and on demand the numbers of a column. */
public final class DataTable {
  private static final List<String> TIME_NAMES =
      List.of(
          "time",
          "datetime",
          "timestamp",
          "date",
          "t",
          "seconds",
          "minutes",
          "hour",
          "hours",
          "day",
          "days",
          "week",
          "weeks",
          "year",
          "years");

  /** From the longest to the shortest. */
  private static final List<String> PARTS_OF_TIME =
      List.of(
          "years?",
          "quarters?",
          "months?",
          "weeks?",
          "days?|date",
          "h(ou)?rs?|hour[ _]?(ending|of[ _]?day)|period",
          "min(ute)?s?",
          "sec(ond)?s?");

  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(grand )?(totals?|sum|average|mean):?");

  private final Cells cells;
  private final int first;
  private final int end;
  private final Headings headings;
  private final Numbers numbers;
  private final int timeColumn;
  private final TimeAxis axis;

  /**
   * The model's unit of time may be empty: numbers then stand as they are, and dates count seconds.
   */
  public DataTable(Cells cells, String timeUnit, Notes notes) {
    this(cells, timeUnit, List.of(), notes);
  }

  /** A first column of one of some other names goes before any time. */
  public DataTable(Cells cells, String timeUnit, List<String> otherAxes, Notes notes) {
    this.cells = cells;
    first = firstRowOfValues(cells);
    headings = header(cells, first);
    numbers = new Numbers(cells, first);
    for (int row = first; row < cells.rows(); row++) {
      if (cells.width(row) > headings.all().size()) {
        throw cells.error(
            row,
            "this row has "
                + cells.width(row)
                + " cells, and the header has "
                + headings.all().size()
                + (cells.separator() == ','
                    ? "; numbers with commas need quotes or another separator"
                    : ""));
      }
    }
    timeColumn =
        otherAxes.contains(headings.all().get(0).toLowerCase(Locale.ROOT)) ? 0 : findTime();
    boolean summed =
        cells.rows() > first + 1 && SUMMARY.matcher(cells.text(cells.rows() - 1, 0)).matches();
    end = cells.rows() - (summed ? 1 : 0);
    if (summed) {
      notes.add("note: " + cells.file + ": its last row, of totals, is left out");
    }
    axis = new TimeAxis(this, cells, first, timeUnit, notes);
    requireTimeInOneColumn();
  }

  /** Hours beside a date would make all the rows of a day one instant. */
  private void requireTimeInOneColumn() {
    int own = isDated() ? partOfTime("date") : partOfTime(headings.all().get(timeColumn));
    for (int column = 0; column < headings.all().size(); column++) {
      String heading = headings.all().get(column);
      if (own >= 0 && partOfTime(heading) > own && 2 * changesWithinInstants(column) >= rows()) {
        throw error(
            -1,
            "the time seems to be spread over the columns "
                + headings.all().get(timeColumn)
                + " and "
                + heading
                + "; join them in one, as a number or as in 2024-01-31 12:00");
      }
    }
  }

  /** −1 if the heading names none. */
  private static int partOfTime(String heading) {
    String name = Headings.name(heading).toLowerCase(Locale.ROOT);
    return IntStream.range(0, PARTS_OF_TIME.size())
        .filter(k -> name.matches(PARTS_OF_TIME.get(k)))
        .findFirst()
        .orElse(-1);
  }

  private long changesWithinInstants(int column) {
    return IntStream.range(1, rows())
        .filter(
            row ->
                axis.times[row] == axis.times[row - 1]
                    && !cells.text(first + row, column).equals(cells.text(first + row - 1, column)))
        .count();
  }

  private static int firstRowOfValues(Cells cells) {
    for (int row = 0; row < Math.min(cells.rows(), Cells.HEAD); row++) {
      boolean anyValue = false;
      for (String cell : cells.texts(row)) {
        anyValue |= Numbers.isNumber(cell) || Dates.isDate(cell);
      }
      // A line of a title may hold a number too, but a header follows it.
      if (anyValue && !hasTimeHeading(cells, row)) {
        return row;
      }
    }
    throw cells.error(0, "the table has no rows of numbers");
  }

  private static boolean hasTimeHeading(Cells cells, int from) {
    for (int row = from; row < Math.min(cells.rows(), Cells.HEAD); row++) {
      if (cells.width(row) > 1
          && timeHeading(new Headings(cells.texts(row))) >= 0
          && !Dates.isDate(cells.text(row, 1))) {
        return true;
      }
    }
    return false;
  }

  private static int timeHeading(Headings headings) {
    for (String name : TIME_NAMES) {
      List<Integer> found = headings.matching(name);
      if (!found.isEmpty()) {
        return found.get(0);
      }
    }
    return -1;
  }

  /** A row of units may stand under it, and NumPy writes it as a comment. */
  private static Headings header(Cells cells, int first) {
    for (int row = first - 1; row >= 0; row--) {
      if (cells.width(row) > 1 && timeHeading(new Headings(cells.texts(row))) >= 0) {
        return joined(cells.texts(row), cells);
      }
    }
    List<String> comments = cells.comments();
    Cells comment =
        new Cells(
            cells.file,
            comments.isEmpty() ? "" : comments.get(comments.size() - 1).substring(1),
            cells.separator());
    if (first == 0 && comment.rows() == 0) {
      throw cells.error(
          0,
          "the table has no header; name its columns in a first row, as in time"
              + cells.separator()
              + "u");
    }
    return joined(first > 0 ? cells.texts(first - 1) : comment.texts(0), cells);
  }

  /** Where blanks separate the cells, "Time [s]" has fallen into two. */
  private static Headings joined(List<String> words, Cells cells) {
    List<String> all = new ArrayList<>();
    for (String word : words) {
      boolean isUnit =
          cells.separator() == Separators.BLANKS
              && !all.isEmpty()
              && (word.startsWith("[") || word.startsWith("("));
      all.add(isUnit ? all.remove(all.size() - 1) + " " + word : word);
    }
    return new Headings(all);
  }

  private int findTime() {
    int named = timeHeading(headings);
    for (int column = 0; column < cells.width(first); column++) {
      // T is more often a temperature than the time.
      if (Dates.isDate(cells.text(first, column))
          && (named < 0 || Headings.name(headings.all().get(named)).equals("T"))) {
        return column;
      }
    }
    if (named < 0) {
      throw cells.error(
          Math.max(0, first - 1),
          "none of the columns "
              + String.join(", ", headings.all())
              + " is the time; call that one time");
    }
    return named;
  }

  /** Refuses what is no unit of time. */
  public static double seconds(String unit) {
    return TimeAxis.seconds(unit);
  }

  public String file() {
    return cells.file;
  }

  public int rows() {
    return end - first;
  }

  public List<String> headings() {
    return headings.all();
  }

  public int timeColumn() {
    return timeColumn;
  }

  public double[] times() {
    return axis.times;
  }

  public boolean isDated() {
    return !Double.isNaN(axis.origin);
  }

  /** Where both tables have dates, this one's come to count from the other's first row. */
  public void countFrom(DataTable other) {
    axis.countFrom(other.axis);
  }

  public void requireRisingTimes() {
    double[] times = times();
    for (int row = 1; row < times.length; row++) {
      if (times[row] < times[row - 1]) {
        throw error(
            row,
            "time runs backwards here, from "
                + cells.text(first + row - 1, timeColumn)
                + " to "
                + cells.text(first + row, timeColumn)
                + "; sort the rows by time");
      }
    }
  }

  /** The column of a name, or −1. */
  public int find(String name) {
    List<Integer> found = headings.matching(name);
    found.remove(Integer.valueOf(timeColumn));
    if (found.size() > 1) {
      throw cells.error(
          Math.max(0, first - 1),
          "columns "
              + (found.get(0) + 1)
              + " and "
              + (found.get(1) + 1)
              + " may both mean "
              + name
              + "; rename one");
    }
    return found.isEmpty() ? -1 : found.get(0);
  }

  /** Whether its first cell that is filled holds a number. */
  public boolean isNumeric(int column) {
    String cell = cells.firstFilled(first, column);
    return Numbers.isNumber(cell) || cell.matches("(?i)nan?|true|false");
  }

  /** NaN where a cell is missing. */
  public double[] column(int column) {
    double[] values = new double[rows()];
    String subject = "the " + headings.all().get(column);
    for (int row = 0; row < values.length; row++) {
      values[row] = numbers.at(first + row, column, subject);
    }
    return values;
  }

  public double[] complete(int column) {
    double[] values = column(column);
    for (int row = 0; row < values.length; row++) {
      if (Double.isNaN(values[row])) {
        throw error(
            row,
            "there is a gap in the column "
                + headings.all().get(column)
                + "; fill it, or remove the row");
      }
    }
    return values;
  }

  public String place(int row) {
    return cells.file + ":" + cells.line(first + row);
  }

  public SettingException error(int row, String message) {
    return cells.error(first + row, message);
  }
}
