package org.qssc.internal.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qssc.SettingException;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.TextFile;

/**
 * Reads a table from a CSV file, or from the standard library's text format: "double name(rows,
 * columns)", then the rows.
 */
public final class TableFile {
  private static final int MAX_MEGABYTES = 512;

  private TableFile() {}

  public static double[][] read(Path path, String name, String delimiter, int headerLines) {
    String file = path.toString();
    String lower = file.toLowerCase(Locale.ROOT);
    if (lower.endsWith(".mat")) {
      throw new SettingException(
          "cannot read "
              + file
              + ": tables in MAT files are not supported; save it as text or CSV");
    }
    String text = TextFile.read(path, MAX_MEGABYTES);
    return lower.endsWith(".csv")
        ? csv(new Cells(file, text, delimiter.isEmpty() ? ',' : delimiter.charAt(0)), headerLines)
        : named(file, text.split("\n", -1), name);
  }

  private static double[][] csv(Cells cells, int headerLines) {
    int first = 0;
    while (first < cells.rows() && cells.line(first) <= headerLines) {
      first++;
    }
    Numbers numbers = new Numbers(cells, first);
    double[][] rows = new double[cells.rows() - first][];
    for (int row = first; row < cells.rows(); row++) {
      rows[row - first] = new double[cells.width(first)];
      for (int column = 0; column < cells.width(first); column++) {
        rows[row - first][column] = numbers.at(row, column, "the value");
        if (Double.isNaN(rows[row - first][column]) || cells.width(row) > cells.width(first)) {
          throw cells.error(
              row,
              "this row does not have the " + cells.width(first) + " values that the first has");
        }
      }
    }
    return rows;
  }

  private static double[][] named(String file, String[] lines, String name) {
    Pattern head =
        Pattern.compile(
            "\\s*(?:double|float)\\s+"
                + Pattern.quote(name)
                + "\\s*\\(\\s*(\\d{1,9})\\s*,\\s*(\\d{1,6})\\s*\\).*");
    for (int line = 0; line < lines.length; line++) {
      Matcher sizes = head.matcher(lines[line]);
      if (sizes.matches()) {
        return cells(
            file, lines, line, Integer.parseInt(sizes.group(1)), Integer.parseInt(sizes.group(2)));
      }
    }
    throw new SettingException(
        "cannot read " + file + ": it has no line 'double " + name + "(rows, columns)'");
  }

  private static double[][] cells(String file, String[] lines, int head, int height, int width) {
    List<double[]> rows = new ArrayList<>();
    Pattern separator = Pattern.compile("[\\s,;]+");
    int count = 0;
    for (int line = head + 1;
        line < lines.length && !lines[line].matches("\\s*(double|float)\\s.*");
        line++) {
      String text = lines[line].split("#", 2)[0].strip();
      for (double cell :
          text.isEmpty() ? new double[0] : numbers(file, line, separator.split(text, 0))) {
        if (count == (long) height * width) {
          throw wrong(
              file, line, "the table has more than its " + height + " by " + width + " values");
        }
        if (count % width == 0) {
          rows.add(new double[width]);
        }
        rows.get(rows.size() - 1)[count++ % width] = cell;
      }
    }
    if (count < (long) height * width) {
      throw wrong(
          file,
          head,
          "the table has only " + count + " of its " + height + " by " + width + " values");
    }
    return rows.toArray(new double[0][]);
  }

  private static double[] numbers(String file, int line, String[] words) {
    double[] numbers = new double[words.length];
    for (int k = 0; k < words.length; k++) {
      numbers[k] = Decimal.parse(words[k]);
      if (Double.isNaN(numbers[k])) {
        throw wrong(file, line, "'" + words[k] + "' is not a number");
      }
    }
    return numbers;
  }

  private static SettingException wrong(String file, int line, String problem) {
    return new SettingException(file + ":" + (line + 1) + ": " + problem);
  }
}
