package org.qssc.internal.table;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.util.Decimal;

/**
 * Reads a column's numbers, with a decimal point or comma, and with or without marks between the
 * thousands.
 */
public final class Numbers {
  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "nan", "null", "none", "-");
  private static final List<String> TRUTHS = List.of("false", "true", "no", "yes", "off", "on");

  /** Either mark could stand for decimals or for thousands here. */
  private static final Pattern DOUBTFUL = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+]?[1-9]\\d{0,2}([., '\u00A0\u202F\u2019])\\d{3}(\\1\\d{3})*((?!\\1)[.,]\\d+)?");

  private final Cells cells;
  private final int first;

  /**
   * Whether some cell shows that a comma, or a point, marks the decimals; null until that matters.
   */
  private @Nullable Boolean decimalCommas;

  private boolean decimalPoints;
  private final Map<Integer, Long> greatestWhole = new HashMap<>();

  /** For the rows from one on. */
  public Numbers(Cells cells, int first) {
    this.cells = cells;
    this.first = first;
  }

  /** Whether a cell is a number in any spelling. */
  public static boolean isNumber(String cell) {
    return !Double.isNaN(Decimal.parse(signed(cell).replace(',', '.')))
        || GROUPED.matcher(signed(cell)).matches();
  }

  /** With a plain minus sign and plain digits. Accountants write −1 as (1) or 1-. */
  private static String signed(String cell) {
    boolean ascii = true;
    for (int k = 0; k < cell.length(); k++) {
      ascii &= cell.charAt(k) < 128;
    }
    String plain =
        ascii ? cell : Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('\u2212', '-');
    int last = plain.length() - 1;
    return last > 1 && plain.charAt(0) == '(' && plain.charAt(last) == ')'
        ? "-" + plain.substring(1, last)
        : last > 0 && plain.charAt(last) == '-' ? "-" + plain.substring(0, last) : plain;
  }

  /** NaN for a cell that is empty, or says so. */
  public double at(int row, int column, String subject) {
    long digits = cells.digits(row, column);
    if (digits >= 0) {
      return (double) digits;
    }
    String cell = cells.text(row, column);
    if (cells.separator() == ';'
        && cell.indexOf('.') >= 0
        && DOUBTFUL.matcher(cell).matches()
        && mayGroupByPoint(cell, column)) {
      throw cells.error(
          row,
          "the point in "
              + subject
              + " "
              + cell
              + " may mark decimals or thousands; leave out marks between the thousands, or give the whole numbers decimals too");
    }
    return of(cell, row, subject);
  }

  /**
   * Whether nothing shows a decimal point, and the column has numbers without one: in the hundreds,
   * or any if this cell ends in a 0.
   */
  private boolean mayGroupByPoint(String cell, int column) {
    return !hasDecimalCommas()
        && !decimalPoints
        && greatestWhole.computeIfAbsent(
                column,
                absent ->
                    IntStream.range(first, cells.rows())
                        .mapToLong(row -> cells.digits(row, column))
                        .max()
                        .orElse(0))
            >= (cell.endsWith("0") ? 1 : 100);
  }

  public double of(String written, int row, String subject) {
    String cell = signed(written);
    boolean comma = cell.indexOf(',') >= 0;
    boolean mayGroup =
        cell.length() > 4
            && (cell.charAt(cell.length() - 4) == ','
                || (cell.charAt(cell.length() - 4) == '.' && cells.separator() == ';'));
    if (mayGroup && DOUBTFUL.matcher(cell).matches()) {
      return doubtful(cell, comma, row, subject);
    }
    double value = Decimal.parse(comma ? cell.replace(',', '.') : cell);
    if (!Double.isNaN(value)) {
      return value;
    }
    Matcher grouped = GROUPED.matcher(cell);
    if (grouped.matches()) {
      return Decimal.parse(cell.replace(grouped.group(1), "").replace(',', '.'));
    }
    String word = cell.toLowerCase(Locale.ROOT);
    if (!TRUTHS.contains(word) && !MISSING.contains(word)) {
      throw cells.error(row, subject + " '" + written + "' is not a number");
    }
    return MISSING.contains(word) ? Double.NaN : TRUTHS.indexOf(word) % 2;
  }

  private double doubtful(String cell, boolean comma, int row, String subject) {
    boolean commas = hasDecimalCommas();
    if (comma ? commas == decimalPoints : commas) {
      throw cells.error(
          row,
          "the "
              + (comma ? "comma" : "point")
              + " in "
              + subject
              + " "
              + cell
              + " may mark decimals or thousands; write the table's numbers without marks between the thousands, and with decimal points");
    }
    return Decimal.parse(cell.replace(",", commas ? "." : ""));
  }

  private boolean hasDecimalCommas() {
    if (decimalCommas == null) {
      boolean commas = false;
      for (int row = first; row < cells.rows(); row++) {
        for (String cell : cells.texts(row)) {
          int mark = Math.max(cell.lastIndexOf(','), cell.lastIndexOf('.'));
          if (mark >= 0
              && cell.indexOf(cell.charAt(mark)) == mark
              && !DOUBTFUL.matcher(cell).matches()
              && isNumber(cell)) {
            commas |= cell.charAt(mark) == ',';
            decimalPoints |= cell.charAt(mark) == '.';
          }
        }
      }
      decimalCommas = commas;
    }
    return decimalCommas;
  }
}
