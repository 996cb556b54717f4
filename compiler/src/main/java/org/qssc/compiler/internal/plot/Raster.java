package org.qssc.compiler.internal.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.qssc.SettingException;
import org.qssc.internal.picture.Figure;
import org.qssc.internal.picture.Sheet;
import org.qssc.internal.table.Cells;
import org.qssc.internal.table.DataTable;
import org.qssc.internal.table.Headings;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Notes;

/** A dot for each event of a log, at its time and index, with a colour for each clause. */
final class Raster {
  private static final int MOST_CLAUSES = 12;

  private Raster() {}

  static boolean isLog(Cells cells) {
    return cells.rows() > 0
        && !new Headings(cells.texts(0)).matching("clause").isEmpty()
        && !new Headings(cells.texts(0)).matching("branch").isEmpty();
  }

  /**
   * With names, only the clauses whose name or place holds one of them. Either end of the range of
   * time may be NaN.
   */
  static Figure of(
      Cells cells, String title, List<String> wanted, double from, double to, Notes notes) {
    if (cells.rows() == 1) {
      throw new SettingException(cells.file + " has no events to plot");
    }
    DataTable table = new DataTable(cells, "", notes);
    double[] times = table.times();
    double[] indices = indices(table);
    int name = Math.max(table.find("name"), table.find("clause"));
    Map<String, IntList> rows = new LinkedHashMap<>();
    for (int row = 0; row < times.length; row++) {
      String text = cells.text(row + 1, name) + " " + cells.text(row + 1, table.find("clause"));
      if (!(times[row] < from || times[row] > to)
          && (wanted.isEmpty() || wanted.stream().anyMatch(text::contains))) {
        rows.computeIfAbsent(cells.text(row + 1, name), key -> new IntList()).add(row);
      }
    }
    if (rows.isEmpty()) {
      throw new SettingException(cells.file + " has no such events to plot");
    }
    if (rows.size() > MOST_CLAUSES) {
      notes.add(
          "note: the plot shows the first " + MOST_CLAUSES + " clauses; choose others with --vars");
    }
    List<Figure.Curve> inLoops = new ArrayList<>();
    List<Figure.Curve> single = new ArrayList<>();
    for (Map.Entry<String, IntList> clause :
        rows.entrySet().stream().limit(MOST_CLAUSES).toList()) {
      int[] own = clause.getValue().toArray();
      double[] places = Sheet.pick(indices, own);
      boolean indexed = Arrays.stream(places).anyMatch(index -> index != 0);
      if (!indexed) {
        Arrays.fill(places, single.size() + 1);
      }
      (indexed ? inLoops : single)
          .add(Figure.Curve.of(clause.getKey(), Figure.Style.DOTS, Sheet.pick(times, own), places));
    }
    return new Figure(
        title,
        Stream.of(
                new Figure.Panel(
                    "time", table.find("index2") < 0 ? Figure.INDEX : "index, row by row", inLoops),
                new Figure.Panel("time", "clause", single))
            .filter(panel -> !panel.curves().isEmpty())
            .toList());
  }

  /**
   * The members of nested loops are numbered through. A clause outside a loop has 0 for its index.
   */
  private static double[] indices(DataTable table) {
    double[] indices = table.complete(table.find("index"));
    for (int depth = 2; table.find("index" + depth) >= 0; depth++) {
      double[] inner = table.complete(table.find("index" + depth));
      double size = Arrays.stream(inner).max().orElseThrow();
      Arrays.setAll(
          indices, row -> inner[row] == 0 ? indices[row] : (indices[row] - 1) * size + inner[row]);
    }
    return indices;
  }
}
