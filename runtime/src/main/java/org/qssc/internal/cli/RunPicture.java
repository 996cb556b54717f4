package org.qssc.internal.cli;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.RowObserver;
import org.qssc.SettingException;
import org.qssc.internal.column.Header;
import org.qssc.internal.picture.Figure;
import org.qssc.internal.picture.Pictures;
import org.qssc.internal.picture.Sheet;
import org.qssc.internal.picture.Sheets;
import org.qssc.internal.run.Recording;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.Glimpses;
import org.qssc.internal.table.Cells;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.TextFile;

/** Keeps a run's rows for --plot, and makes the picture that suits them. */
final class RunPicture implements RowObserver {
  /** More than are drawn, with room for swept parameters. Their bands come on top. */
  private static final int MOST_FOR_LINES = 32;

  private final Arguments arguments;
  private final String kind;
  private final List<Header.Column> columns;
  private final Recording rows;
  private final double from;
  private final double to;
  private final @Nullable Sheet data;

  RunPicture(Arguments arguments, Setup setup, Header header) {
    this.arguments = arguments;
    from = arguments.has(Option.MEASURE) ? Double.NaN : arguments.number(Option.FROM);
    to = arguments.number(Option.TO);
    String table = arguments.text(Option.DATA, "");
    data =
        table.isEmpty()
            ? null
            : Sheets.ofData(
                Cells.read(TextFile.path(table)), setup.settings().timeUnit, setup.notes());
    if (data != null) {
      setup.data().spare(TextFile.path(table));
    }
    kind =
        arguments.choice(
            Option.KIND,
            arguments.has(Option.SWEEP) && arguments.has(Option.MEASURE) ? "sweep" : "lines");
    if (kind.equals("raster") || kind.equals("histogram")) {
      throw new SettingException(
          "a "
              + kind
              + " is drawn from a file: write it with "
              + (kind.equals("raster") ? "--event-log" : "--finals")
              + ", then use qssc plot");
    }
    columns = kind.equals("lines") ? forLines(header.columns()) : header.columns();
    rows = new Recording(header.names().subList(0, columns.size()));
  }

  private static List<Header.Column> forLines(List<Header.Column> all) {
    int end = 0;
    for (int curves = 0; end < all.size() && curves < MOST_FOR_LINES; end++) {
      curves += Sheets.isSpread(all.get(end).name()) ? 0 : 1;
    }
    return all.subList(0, end);
  }

  @Override
  public void row(double time, double[] values) {
    rows.row(time, values);
  }

  /** What a picture of one path wants beside its rows, if anything. */
  @Nullable Glimpses glimpses() {
    return kind.equals("lines") ? new Glimpses(from, to, this) : null;
  }

  /** Of a sweep with measures, only those are drawn against the swept value. */
  Figure figure(String title, Notes notes) {
    int swept = arguments.all(Option.SWEEP).size();
    int measures = arguments.list(Option.MEASURE).size();
    List<Sheet.Series> series =
        IntStream.range(0, columns.size())
            .filter(
                k ->
                    k < swept
                        || !kind.equals("sweep")
                        || measures == 0
                        || k >= columns.size() - measures)
            .mapToObj(
                k ->
                    new Sheet.Series(
                        columns.get(k).name(),
                        columns.get(k).unit(),
                        columns.get(k).stepwise(),
                        rows.values(k)))
            .toList();
    return new Pictures(new Sheet(rows.times(), series, swept, false), from, to, notes)
        .of(kind, title, data);
  }
}
