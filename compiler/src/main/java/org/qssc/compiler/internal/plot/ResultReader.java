package org.qssc.compiler.internal.plot;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.qssc.SettingException;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.internal.output.Trajectories;
import org.qssc.internal.run.Header;
import org.qssc.internal.run.Recording;
import org.qssc.internal.table.Cells;
import org.qssc.internal.table.DataTable;
import org.qssc.internal.table.Headings;
import org.qssc.internal.util.NearMiss;
import org.qssc.internal.util.Notes;

/** Reads a CSV or MAT result back for plotting. */
public final class ResultReader {
  private static final int MAX_MEGABYTES = 1024;

  private final Path file;
  private final List<Header.Column> columns = new ArrayList<>();
  private final List<double[]> rows = new ArrayList<>();

  private ResultReader(Path file) {
    this.file = file;
  }

  /**
   * With names, only those variables; an array's name stands for its elements, and a variable's for
   * its statistics.
   */
  public static Trajectories read(Path file, List<String> names, Notes notes) {
    ResultReader reader = new ResultReader(file);
    if (file.toString().toLowerCase(Locale.ROOT).endsWith(".mat")) {
      MatReader.read(file, MAX_MEGABYTES, reader.columns, reader.rows);
    } else {
      reader.readCsv(notes);
    }
    if (reader.rows.isEmpty()) {
      throw new SettingException(file + " has no rows to plot");
    }
    return reader.select(names);
  }

  private void readCsv(Notes notes) {
    DataTable table = new DataTable(Cells.read(file), "", notes);
    List<double[]> values = new ArrayList<>(List.of(table.times()));
    columns.add(new Header.Column("time", "", "", false));
    for (int column = 0; column < table.headings().size(); column++) {
      String heading = table.headings().get(column);
      if (column != table.timeColumn() && !heading.isEmpty() && table.isNumeric(column)) {
        boolean hasUnit = heading.matches(".* [\\[(].*");
        columns.add(
            new Header.Column(
                hasUnit ? Headings.name(heading) : heading,
                hasUnit ? Headings.unit(heading) : "",
                "",
                false));
        values.add(table.column(column));
      }
    }
    IntStream.range(0, table.rows())
        .forEach(row -> rows.add(values.stream().mapToDouble(column -> column[row]).toArray()));
  }

  private Trajectories select(List<String> names) {
    List<String> all = Lists.map(columns, Header.Column::name);
    for (String name : names) {
      if (all.stream().noneMatch(column -> belongsTo(column, name))) {
        throw new SettingException(file + " has no column " + name + NearMiss.suggest(name, all));
      }
    }
    int[] chosen =
        IntStream.range(1, all.size())
            .filter(
                k ->
                    names.isEmpty()
                        || isSwept(k)
                        || names.stream().anyMatch(name -> belongsTo(all.get(k), name)))
            .limit(Trajectories.MAX_COLUMNS)
            .toArray();
    List<Header.Column> kept =
        Arrays.stream(chosen)
            .mapToObj(k -> new Header.Column(all.get(k), columns.get(k).unit(), "", isStepwise(k)))
            .toList();
    Recording recording = new Recording(Lists.map(kept, Header.Column::name));
    rows.forEach(
        row -> recording.row(row[0], Arrays.stream(chosen).mapToDouble(k -> row[k]).toArray()));
    return new Trajectories(kept, recording);
  }

  private static boolean belongsTo(String column, String name) {
    return column.matches("([-\\w.]+\\()?" + Pattern.quote(name) + "(\\[[\\d,]+])?\\)?");
  }

  private boolean isSwept(int column) {
    Predicate<Integer> restarts = row -> rows.get(row)[0] < rows.get(row - 1)[0];
    return IntStream.range(1, rows.size()).anyMatch(restarts::test)
        && (column == 1 || isSwept(column - 1))
        && IntStream.range(1, rows.size())
            .allMatch(
                row -> restarts.test(row) || rows.get(row)[column] == rows.get(row - 1)[column]);
  }

  /**
   * A file does not say which variables are discrete; one that mostly repeats its last value is
   * drawn as if it were.
   */
  private boolean isStepwise(int column) {
    long changes =
        IntStream.range(1, rows.size())
            .filter(row -> rows.get(row)[column] != rows.get(row - 1)[column])
            .count();
    return 2 * changes < rows.size()
        && IntStream.range(3, rows.size())
            .noneMatch(
                row ->
                    IntStream.rangeClosed(row - 2, row)
                        .allMatch(
                            k ->
                                rows.get(k)[column] != rows.get(k - 1)[column]
                                    && rows.get(k)[column] != Math.rint(rows.get(k)[column])));
  }
}
