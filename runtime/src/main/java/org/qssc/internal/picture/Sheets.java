package org.qssc.internal.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  private Sheets() {}

  /** A result, or finals. */
  public static Sheet of(Cells cells, Notes notes) {
    DataTable table = new DataTable(cells, "", List.of("path"), notes);
    double[] times = table.times();
    List<Sheet.Series> series = columns(table);
    boolean ofPaths = table.headings().get(table.timeColumn()).equalsIgnoreCase("path");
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

  /** A spreadsheet may have sorted the rows by something else. */
  private static Sheet inOrder(Sheet sheet) {
    int[] rows =
        IntStream.range(0, sheet.times().length)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> sheet.times()[row]))
            .mapToInt(Integer::intValue)
            .toArray();
    return new Sheet(
        Sheet.pick(sheet.times(), rows),
        sheet.series().stream()
            .map(one -> series(one.name(), one.unit(), Sheet.pick(one.values(), rows)))
            .toList(),
        0,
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
        2 * changes < values.length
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
          new HashSet<>(
              Ranges.areIn(name) && !all.contains(name)
                  ? Ranges.expand(name, d -> lastIndex(all, ElementName.bare(name), d))
                  : List.of(name));
      List<String> found =
          all.stream()
              .filter(
                  column ->
                      Stream.of(column, column.replaceAll("^(mean|sd|q[-0-9.e]+)\\((.*)\\)$", "$2"))
                          .anyMatch(
                              form ->
                                  elements.contains(form)
                                      || elements.contains(ElementName.bare(form))))
              .toList();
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

  private static int lastIndex(List<String> columns, String array, int dimension) {
    return columns.stream()
        .filter(column -> ElementName.bare(column).contains(array))
        .flatMap(
            column ->
                SUBSCRIPTS
                    .matcher(column)
                    .results()
                    .flatMap(found -> Arrays.stream(found.group(1).split(",")))
                    .skip(dimension)
                    .limit(1))
        .mapToInt(index -> (int) Decimal.parse(index))
        .max()
        .orElse(1);
  }
}
