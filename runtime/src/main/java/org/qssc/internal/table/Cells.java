package org.qssc.internal.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.qssc.SettingException;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.TextFile;

/**
 * A text cut into rows of cells, without its comments and empty rows. A cell is only a place in the
 * text, so ten million rows need no objects. CSV libraries need to be told the separator, and have
 * neither runs of blanks nor NetworkX's braces.
 */
public final class Cells {
  public static final int MAX_MEGABYTES = 1024;

  /** So many lines tell the separator, and a header is among them. */
  public static final int HEAD = 40;

  /** An error value such as #REF! would otherwise pass for a comment. */
  private static final Pattern DAMAGE =
      Pattern.compile("#(N/A|(DIV/0|REF|VALUE|NUM|NULL|SPILL)!|NAME\\?).*");

  /** Longer whole numbers are not exact in a double. */
  private static final int EXACT_DIGITS = 15;

  public final String file;
  private final String text;
  private final char separator;
  private final List<String> comments = new ArrayList<>();

  /** Where each cell begins and ends. */
  private final IntList bounds = new IntList();

  private final IntList rowEnds = new IntList();
  private final IntList lines = new IntList();
  private int tightComment;

  public Cells(String file, String text) {
    this(file, text, '\0');
  }

  /** The separator is found if it is 0. */
  public Cells(String file, String whole, char given) {
    this.file = file;
    text = whole.replace("\u001A", "");
    boolean declared = text.regionMatches(true, 0, "sep=", 0, 4) && text.startsWith("\n", 5);
    separator = declared ? text.charAt(4) : given != 0 ? given : Separators.of(head());
    rowEnds.add(0);
    for (int from = declared ? 6 : 0, line = declared ? 2 : 1; from < text.length(); line++) {
      int to = lineEnd(from);
      if (!isComment(from, to)) {
        split(from, to, line);
      } else {
        noteComment(from, to, line);
      }
      from = to + 1;
    }
  }

  private void noteComment(int from, int to, int line) {
    if (rows() == 0 && comments.size() < HEAD) {
      comments.add(text.substring(from, to).strip());
    }
    if (tightComment == 0 && from + 1 < to && Character.isLetterOrDigit(text.charAt(from + 1))) {
      tightComment = line;
    }
  }

  public static Cells read(Path file) {
    return new Cells(file.toString(), TextFile.read(file, MAX_MEGABYTES));
  }

  private int lineEnd(int from) {
    int end = text.indexOf('\n', from);
    return end < 0 ? text.length() : end;
  }

  private List<String> head() {
    List<String> head = new ArrayList<>();
    for (int from = 0, to; from < text.length() && head.size() < HEAD; from = to + 1) {
      to = lineEnd(from);
      String line = text.substring(from, Math.min(to, from + 1000));
      if (!isComment(from, to) && !line.isBlank()) {
        head.add(line.split(" # ", 2)[0]);
      }
    }
    return head;
  }

  private boolean isComment(int from, int to) {
    int at = from;
    while (at < to && text.charAt(at) == ' ') {
      at++;
    }
    return at < to
        && (text.charAt(at) == '%'
            || text.startsWith("//", at)
            || text.startsWith("```", at)
            || (text.charAt(at) == '#' && !DAMAGE.matcher(text).region(at, to).matches()));
  }

  private void split(int from, int to, int line) {
    int filled = bounds.size();
    for (int at = from; at <= to; at++) {
      while (at < to && isPadding(text.charAt(at))) {
        at++;
      }
      int begin = at;
      at =
          at < to && text.charAt(at) == '"'
              ? afterQuote(at, to, line)
              : at < to && text.charAt(at) == '{'
                  ? Math.max(at, text.lastIndexOf('}', to - 1))
                  : at;
      while (at < to && !endsCell(text.charAt(at)) && !startsRemark(at)) {
        if (text.charAt(at) < ' ' && text.charAt(at) != '\t') {
          throw errorAt(line, "this row has a control character; remove it");
        }
        at++;
      }
      int end = at;
      while (end > begin && isBlank(text.charAt(end - 1))) {
        end--;
      }
      bounds.add(begin);
      bounds.add(end);
      filled = end > begin + (text.startsWith("\"\"", begin) ? 2 : 0) ? bounds.size() : filled;
      at = at < to && startsRemark(at) ? to : at;
    }
    while (bounds.size() > filled) {
      bounds.pop();
    }
    if (filled > rowEnds.get(rows())) {
      rowEnds.add(filled);
      lines.add(line);
    }
  }

  private boolean startsRemark(int at) {
    return text.charAt(at) == '#' && at > 0 && text.startsWith(" # ", at - 1);
  }

  private int afterQuote(int open, int to, int line) {
    for (int at = open + 1; at < to; at++) {
      if (text.charAt(at) == '"' && !text.startsWith("\"", ++at)) {
        return at;
      }
    }
    throw errorAt(line, "a quote is never closed");
  }

  private boolean endsCell(char c) {
    return separator == Separators.BLANKS ? c == ' ' || c == '\t' : c == separator;
  }

  private boolean isPadding(char c) {
    return isBlank(c) && (c != separator || c == Separators.BLANKS);
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\u00A0' || c == '\u200B' || c == '\uFEFF';
  }

  public int rows() {
    return lines.size();
  }

  /** Without the empty cells at the row's end. */
  public int width(int row) {
    return (rowEnds.get(row + 1) - rowEnds.get(row)) / 2;
  }

  public int line(int row) {
    return lines.get(row);
  }

  public char separator() {
    return separator;
  }

  /**
   * The first line that was skipped although a word follows its mark at once; 0 if there is none.
   */
  public int tightComment() {
    return tightComment;
  }

  /** Those above the first row, with their marks. */
  public List<String> comments() {
    return comments;
  }

  /** Without its quotes; empty beyond the row's end. */
  public String text(int row, int column) {
    if (column >= width(row)) {
      return "";
    }
    int at = rowEnds.get(row) + 2 * column;
    String cell = text.substring(bounds.get(at), bounds.get(at + 1));
    return cell.length() > 1 && cell.charAt(0) == '"' && cell.endsWith("\"")
        ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"").strip()
        : cell;
  }

  /** The first cell of a column that is not empty, from a row on. */
  public String firstFilled(int from, int column) {
    int row = from;
    while (row + 1 < rows() && text(row, column).isEmpty()) {
      row++;
    }
    return text(row, column);
  }

  public List<String> texts(int row) {
    List<String> texts = new ArrayList<>();
    for (int column = 0; column < width(row); column++) {
      texts.add(text(row, column));
    }
    return texts;
  }

  /** A cell of nothing but digits, read without making a String of it; else −1. */
  public long digits(int row, int column) {
    int at = rowEnds.get(row) + 2 * column;
    int length = column < width(row) ? bounds.get(at + 1) - bounds.get(at) : 0;
    long value = length == 0 || length > EXACT_DIGITS ? -1 : 0;
    for (int k = 0; k < length && value >= 0; k++) {
      int digit = text.charAt(bounds.get(at) + k) - '0';
      value = digit < 0 || digit > 9 ? -1 : 10 * value + digit;
    }
    return value;
  }

  public static boolean isErrorValue(String cell) {
    return cell.startsWith("#") && DAMAGE.matcher(cell).matches();
  }

  public SettingException error(int row, String message) {
    return errorAt(row < rows() ? line(row) : 1, message);
  }

  private SettingException errorAt(int line, String message) {
    return new SettingException(file + ":" + line + ": " + message);
  }
}
