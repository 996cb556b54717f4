package org.qssc.internal.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.internal.column.Ranges;
import org.qssc.internal.meta.ElementName;
import org.qssc.internal.table.Cells;
import org.qssc.internal.table.DataTable;
import org.qssc.internal.table.Headings;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.NearMiss;
import org.qssc.internal.util.Notes;

/**
 * Makes sheets of tables. A file does not say what was swept, or what is discrete, so both are told
 * from the values.
 */
public final class Sheets {
  private static final Pattern SUBSCRIPTS = Pattern.compile("\\[([\\d,]+)]");

  /** A shorter table that repeats its values may as well give the corners of a line. */
  private static final int ROWS_TO_TELL = 20;

  private Sheets() {}

  /** A result, or finals. */
  public static Sheet of(Cells cells, String timeUnit, Notes notes) {
    DataTable table = new DataTable(cells, timeUnit, List.of("path"), notes);
    double[] times = table.times();
    List<Sheet.Series> series = columns(table);
    boolean ofPaths = table.headings().get(table.timeColumn()).equalsIgnoreCase("path");
    Sheet sweep = asEvenSweep(new Sheet(times, series, 0, ofPaths));
    if (sweep != null) {
      return sweep;
    }
    int[] restarts =
        IntStream.range(1, times.length)
            .filter(row -> times[row] < times[row - 1] || (ofPaths && times[row] == times[row - 1]))
            .toArray();
    // The swept parameters are the fewest first columns that tell all points apart.
    int swept = 0;
    while (swept + 1 < series.size()
        && !areApart(series.subList(0, swept), restarts)
        && isConstantBetween(series.get(swept).values(), restarts)) {
      swept++;
    }
    return areApart(series.subList(0, swept), restarts)
        ? new Sheet(times, series, swept, ofPaths)
        : inOrder(new Sheet(times, series, 0, ofPaths));
  }

  public static Sheet ofData(Cells cells, String timeUnit, Notes notes) {
    DataTable table = new DataTable(cells, timeUnit, notes);
    return new Sheet(table.times(), columns(table), 0, false);
  }

  /**
   * A sweep whose points all have the same times, in whatever order a spreadsheet has left its
   * rows.
   */
  private static @Nullable Sheet asEvenSweep(Sheet sheet) {
    double[] times = sheet.times();
    double start = Arrays.stream(times).min().orElse(0);
    long points = Arrays.stream(times).filter(time -> time == start).count();
    if (points == 1) {
      return null;
    }
    Collection<List<Integer>> groups = List.of(IntStream.range(0, times.length).boxed().toList());
    int swept = 0;
    for (; groups.size() < points && swept + 1 < sheet.series().size(); swept++) {
      double[] values = sheet.series().get(swept).values();
      groups =
          groups.stream()
              .flatMap(
                  rows ->
                      rows.stream()
                          .collect(
                              Collectors.groupingBy(
                                  row -> values[row], LinkedHashMap::new, Collectors.toList()))
                          .values()
                          .stream())
              .toList();
    }
    if (groups.size() != points) {
      return null;
    }
    List<int[]> sorted = groups.stream().map(rows -> byTime(rows.stream(), times)).toList();
    double[] first = Sheet.pick(times, sorted.get(0));
    return sorted.stream().allMatch(rows -> Arrays.equals(Sheet.pick(times, rows), first))
        ? rearranged(sheet, sorted.stream().flatMapToInt(Arrays::stream).toArray(), swept)
        : null;
  }

  /** A spreadsheet may have sorted the rows by something else. */
  private static Sheet inOrder(Sheet sheet) {
    return rearranged(
        sheet, byTime(IntStream.range(0, sheet.times().length).boxed(), sheet.times()), 0);
  }

  private static int[] byTime(Stream<Integer> rows, double[] times) {
    return rows.sorted(Comparator.comparingDouble(row -> times[row]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private static Sheet rearranged(Sheet sheet, int[] rows, int swept) {
    return new Sheet(
        Sheet.pick(sheet.times(), rows),
        sheet.series().stream()
            .map(one -> series(one.name(), one.unit(), Sheet.pick(one.values(), rows)))
            .toList(),
        swept,
        sheet.ofPaths());
  }

  private static boolean areApart(List<Sheet.Series> labels, int[] restarts) {
    return IntStream.concat(IntStream.of(0), Arrays.stream(restarts))
            .mapToObj(row -> labels.stream().map(label -> label.values()[row]).toList())
            .distinct()
            .count()
        == restarts.length + 1;
  }

  private static boolean isConstantBetween(double[] values, int[] restarts) {
    return IntStream.range(1, values.length)
        .allMatch(row -> values[row] == values[row - 1] || Arrays.binarySearch(restarts, row) >= 0);
  }

  private static List<Sheet.Series> columns(DataTable table) {
    List<Sheet.Series> series = new ArrayList<>();
    for (int column = 0; column < table.headings().size(); column++) {
      String heading = table.headings().get(column);
      boolean hasUnit = heading.matches(".* [\\[(].*");
      if (column != table.timeColumn() && !heading.isEmpty() && table.isNumeric(column)) {
        series.add(
            series(
                hasUnit ? Headings.name(heading) : heading,
                hasUnit ? Headings.unit(heading) : "",
                table.column(column)));
      }
    }
    return series;
  }

  /** One that mostly repeats its last value is drawn as if it were discrete. */
  public static Sheet.Series series(String name, String unit, double[] values) {
    long changes =
        IntStream.range(1, values.length).filter(row -> values[row] != values[row - 1]).count();
    boolean stepwise =
        values.length >= ROWS_TO_TELL
            && 2 * changes < values.length
            && IntStream.range(3, values.length)
                .noneMatch(
                    row ->
                        IntStream.rangeClosed(row - 2, row)
                            .allMatch(
                                k ->
                                    values[k] != values[k - 1]
                                        && values[k] != Math.rint(values[k])));
    return new Sheet.Series(name, unit, stepwise, values);
  }

  /**
   * With names, only those variables; an array's name stands for its elements, and a variable's for
   * its statistics.
   */
  public static Sheet select(Sheet sheet, List<String> names, String file) {
    Set<String> chosen = new HashSet<>();
    List<String> all = sheet.series().stream().map(Sheet.Series::name).toList();
    for (String name : names) {
      Set<String> elements =
          new LinkedHashSet<>(
              Ranges.areIn(name) && !all.contains(name)
                  ? Ranges.expand(name, d -> lastIndex(all, ElementName.bare(name), d))
                  : List.of(name));
      List<String> found =
          all.stream().filter(column -> namesOf(column).anyMatch(elements::contains)).toList();
      found.stream().flatMap(Sheets::namesOf).forEach(elements::remove);
      if (!found.isEmpty() && !elements.isEmpty()) {
        throw new SettingException(file + " has no column " + elements.iterator().next());
      }
      found =
          found.isEmpty()
              ? new Headings(all).matching(name).stream().map(all::get).toList()
              : found;
      if (found.isEmpty()) {
        throw new SettingException(file + " has no column " + name + NearMiss.suggest(name, all));
      }
      chosen.addAll(found);
    }
    return new Sheet(
        sheet.times(),
        IntStream.range(0, all.size())
            .filter(k -> k < sheet.swept() || names.isEmpty() || chosen.contains(all.get(k)))
            .mapToObj(sheet.series()::get)
            .toList(),
        sheet.swept(),
        sheet.ofPaths());
  }

  /** Whether a column is named as an ensemble's deviation or quantile. */
  public static boolean isSpread(String column) {
    return column.matches("(sd|q[-0-9.e]+)\\(.*");
  }

  private static Stream<String> namesOf(String column) {
    return Stream.of(column, column.replaceAll("^(mean|sd|q[-0-9.e]+)\\((.*)\\)$", "$2"))
        .flatMap(form -> Stream.of(form, ElementName.bare(form)));
  }

  private static int lastIndex(List<String> columns, String array, int dimension) {
    return columns.stream()
        .filter(column -> ElementName.bare(column).contains(array))
        .flatMapToDouble(column -> Arrays.stream(subscripts(column)).skip(dimension).limit(1))
        .mapToInt(index -> (int) index)
        .max()
        .orElse(1);
  }

  static double[] subscripts(String column) {
    return SUBSCRIPTS
        .matcher(column)
        .results()
        .flatMap(found -> Arrays.stream(found.group(1).split(",")))
        .mapToDouble(Decimal::parse)
        .toArray();
  }
}
