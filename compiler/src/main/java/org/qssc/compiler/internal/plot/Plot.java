package org.qssc.compiler.internal.plot;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.qssc.SettingException;
import org.qssc.internal.cli.Arguments;
import org.qssc.internal.cli.Option;
import org.qssc.internal.picture.Figure;
import org.qssc.internal.picture.Pictures;
import org.qssc.internal.picture.Sheet;
import org.qssc.internal.picture.Sheets;
import org.qssc.internal.table.Cells;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.TextFile;

/**
 * The plot command: it tells a result, finals and an event log apart, and makes the picture that
 * suits each.
 */
public final class Plot {
  private Plot() {}

  public static Figure of(Path file, String title, Arguments arguments, Notes notes) {
    Figure figure = byIndex(file, title, arguments, notes);
    return arguments.has(Option.NODES)
        ? NodeNames.label(figure, Cells.read(TextFile.path(arguments.text(Option.NODES, ""))))
        : figure;
  }

  private static Figure byIndex(Path file, String title, Arguments arguments, Notes notes) {
    List<String> names = arguments.list(Option.VARS);
    double from = arguments.number(Option.FROM);
    double to = arguments.number(Option.TO);
    String kind = arguments.choice(Option.KIND, "");
    Cells cells =
        file.toString().toLowerCase(Locale.ROOT).endsWith(".mat") ? null : Cells.read(file);
    if (cells != null && Raster.isLog(cells)) {
      if (!kind.isEmpty() && !kind.equals("raster")) {
        throw new SettingException("an event log can only be drawn as a raster");
      }
      return Raster.of(cells, title, names, from, to, notes);
    }
    Sheet sheet =
        Sheets.select(
            cells == null
                ? MatReader.read(file)
                : Sheets.of(cells, arguments.choice(Option.TIME_UNIT, ""), notes),
            names,
            file.toString());
    Sheet data =
        arguments.has(Option.DATA)
            ? Sheets.ofData(
                Cells.read(TextFile.path(arguments.text(Option.DATA, ""))),
                arguments.choice(Option.TIME_UNIT, ""),
                notes)
            : null;
    return new Pictures(sheet, from, to, notes)
        .of(
            !kind.isEmpty() || !sheet.ofPaths() ? kind : sheet.swept() > 0 ? "sweep" : "histogram",
            title,
            data);
  }
}
