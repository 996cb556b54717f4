package org.qssc.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.qssc.SettingException;
import org.qssc.internal.util.Notes;

/** The times of a table's rows in the model's unit, from numbers or from dates. */
final class TimeAxis {
  private static final double YEAR = 365.25 * Dates.DAY;
  private static final Map<String, Double> SECONDS =
      Map.of(
          "us",
          1e-6,
          "ms",
          1e-3,
          "s",
          1.0,
          "min",
          60.0,
          "h",
          3600.0,
          "d",
          Dates.DAY,
          "week",
          7 * Dates.DAY,
          "year",
          YEAR);

  /** Other names of those units, in the singular. */
  private static final Map<String, String> SYNONYMS =
      Map.of(
          "µs", "us", "sec", "s", "second", "s", "minute", "min", "hr", "h", "hour", "h", "day",
          "d", "wk", "week", "yr", "year");

  /**
   * Spreadsheets count days from 1900; these are the years 1954 to 2119, and the first day of 1970.
   */
  private static final double FIRST_SERIAL = 20_000;

  private static final double LAST_SERIAL = 80_000;
  private static final double EPOCH_SERIAL = 25_569;

  final double[] times;

  /** The earliest date in seconds from 1970, or NaN if the times are numbers. */
  double origin = Double.NaN;

  private final DataTable table;
  private final Cells cells;
  private final int first;
  private final int column;
  private final String modelUnit;
  private final Notes notes;

  TimeAxis(DataTable table, Cells cells, int first, String modelUnit, Notes notes) {
    this.table = table;
    this.cells = cells;
    this.first = first;
    this.modelUnit = modelUnit;
    this.notes = notes;
    column = table.timeColumn();
    times = Dates.isDate(cells.text(first, column)) ? fromDates() : fromNumbers();
  }

  static double seconds(String unit) {
    Double seconds = SECONDS.get(unit);
    if (seconds == null) {
      throw new SettingException(
          "the unit of time is one of us, ms, s, min, h, d, week and year, not " + unit);
    }
    return seconds;
  }

  /** Empty if the word is no unit of time. */
  private static String unitNamed(String word) {
    String lower = word.toLowerCase(Locale.ROOT);
    for (String form : List.of(lower, lower.length() > 2 ? lower.replaceAll("s$", "") : lower)) {
      if (SECONDS.containsKey(form) || SYNONYMS.containsKey(form)) {
        return SYNONYMS.getOrDefault(form, form);
      }
    }
    return "";
  }

  /** A time of day without a date says nothing beside a date. */
  void countFrom(TimeAxis other) {
    if (!Double.isNaN(origin + other.origin)
        && (Math.abs(origin) < Dates.DAY) == (Math.abs(other.origin) < Dates.DAY)) {
      double shift = (origin - other.origin) / modelSeconds();
      Arrays.setAll(times, row -> times[row] + shift);
      origin = other.origin;
    }
  }

  private double modelSeconds() {
    return modelUnit.isEmpty() ? 1 : seconds(modelUnit);
  }

  private double[] fromNumbers() {
    double[] values = table.complete(column);
    String heading = table.headings().get(column);
    if (Headings.name(heading).toLowerCase(Locale.ROOT).startsWith("date")
        && values[0] >= FIRST_SERIAL
        && values[0] < LAST_SERIAL) {
      Arrays.setAll(values, row -> Math.rint((values[row] - EPOCH_SERIAL) * Dates.DAY));
      notes.add("note: " + cells.file + ": its dates are taken as a spreadsheet's numbers of days");
      return fromEarliest(values);
    }
    String written = Headings.unit(heading).isEmpty() ? unitBelow() : Headings.unit(heading);
    String unit = unitNamed(written.isEmpty() ? heading : written);
    if (modelUnit.isEmpty() && !written.isEmpty() && !unit.equals("s")) {
      notes.add(
          "note: "
              + cells.file
              + ": its times in "
              + written
              + " are taken as they stand; if the model counts in another unit, name that with --time-unit");
    } else if (!modelUnit.isEmpty() && !unit.isEmpty()) {
      Arrays.setAll(values, row -> values[row] * seconds(unit) / modelSeconds());
    } else if (!modelUnit.isEmpty() && !written.isEmpty()) {
      throw cells.error(
          first - 1,
          "times in "
              + written
              + " cannot be converted; give them in us, ms, s, min, h, d, weeks or years");
    }
    return values;
  }

  /** The unit of time in a row between the header and the values; empty if there is none. */
  private String unitBelow() {
    String cell = first < 2 ? "" : cells.text(first - 1, column);
    String unit = cell.replaceAll("^[\\[(]\\s*|\\s*[\\])]$", "");
    return cell.equals(table.headings().get(column)) || unitNamed(unit).isEmpty() ? "" : unit;
  }

  private double[] fromDates() {
    int partner = datePartner();
    double[] values = dates(partner, true);
    double[] others =
        cells.text(first, partner < 0 ? column : partner).matches("\\d{1,2}[-/].*")
            ? dates(partner, false)
            : values;
    int fits = orderedRows(values);
    if (fits == values.length
        && orderedRows(others) == fits
        && !Arrays.equals(sinceFirst(values), sinceFirst(others))) {
      throw table.error(
          0, "these dates may have the day or the month first; write them as 2024-01-31");
    }
    values = orderedRows(others) > fits ? others : values;
    for (int row = 0; row < values.length; row++) {
      if (Double.isNaN(values[row])) {
        throw table.error(
            row,
            "'"
                + cells.text(first + row, column)
                + "' is not a date or a time of day; write it as 2024-01-31 12:00");
      }
    }
    return fromEarliest(values);
  }

  private static double earliest(double[] seconds) {
    return Arrays.stream(seconds).min().orElseThrow();
  }

  private static double[] sinceFirst(double[] seconds) {
    double earliest = earliest(seconds);
    return Arrays.stream(seconds).map(value -> value - earliest).toArray();
  }

  private double[] fromEarliest(double[] seconds) {
    origin = earliest(seconds);
    if (modelUnit.isEmpty()) {
      notes.add(
          "note: "
              + cells.file
              + ": time counts the seconds from its first date; if the model counts in another unit, name that with --time-unit");
    }
    return Arrays.stream(sinceFirst(seconds)).map(value -> value / modelSeconds()).toArray();
  }

  /** The column of dates, where the time column has only the times of day; else −1. */
  private int datePartner() {
    for (int other = 0;
        other < cells.width(first) && cells.text(first, column).matches("\\d+:.*");
        other++) {
      if (Dates.isDate(cells.text(first, other)) && !cells.text(first, other).contains(":")) {
        return other;
      }
    }
    return -1;
  }

  private double[] dates(int partner, boolean dayFirst) {
    double[] values = new double[table.rows()];
    for (int row = 0; row < values.length; row++) {
      values[row] =
          Dates.seconds(cells.text(first + row, column), dayFirst)
              + (partner < 0 ? 0 : Dates.seconds(cells.text(first + row, partner), dayFirst));
    }
    return values;
  }

  /** How many rows from the first on keep rising, or keep falling. */
  private static int orderedRows(double[] values) {
    return Math.max(rowsGoing(values, 1), rowsGoing(values, -1));
  }

  private static int rowsGoing(double[] values, int sign) {
    int count = 0;
    while (count < values.length && sign * (values[count] - values[Math.max(0, count - 1)]) >= 0) {
      count++;
    }
    return count;
  }
}
