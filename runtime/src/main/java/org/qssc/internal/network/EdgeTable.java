package org.qssc.internal.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.qssc.SettingException;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;

/**
 * The rows of an edge list, after comments, blank rows, the separator and the header are dealt
 * with.
 */
final class EdgeTable {
  private static final Set<String> SOURCES =
      Set.of("source", "from", "src", "start", "origin", "tail", "ego", "sender");
  private static final Set<String> TARGETS =
      Set.of("target", "to", "dst", "dest", "destination", "end", "head", "alter", "receiver");
  private static final Set<String> WEIGHTS = Set.of("weight", "weights", "w", "value", "strength");
  private static final Set<String> NUMBERED = Set.of("node", "vertex", "id", "person");

  /** An error value such as #REF! would otherwise pass for a comment. */
  private static final Pattern DAMAGE =
      Pattern.compile("#(N/A|(DIV/0|REF|VALUE|NUM|NULL|SPILL)!|NAME\\?)|[\\p{Cntrl}&&[^\\t]]");

  private static final Pattern NETWORKX_DATA = Pattern.compile(" \\{(?:'weight': ([^,}]+))?}$");

  /** One edge as written; the weight is empty if the table has none. */
  record Row(int line, String source, String target, String weight) {}

  private record Line(int number, List<String> fields) {}

  private final String file;
  private char separator;

  EdgeTable(String file) {
    this.file = file;
  }

  boolean allowsDecimalComma() {
    return separator != ',';
  }

  List<Row> rows(String text, Notes notes) {
    List<Line> lines = lines(text);
    if (lines.isEmpty()) {
      throw error(1, "the file has no edges");
    }
    Line first = lines.get(0);
    int width = first.fields.size();
    int[] columns = namedColumns(first.fields);
    boolean header = columns[0] >= 0 || looksLikeHeader(lines);
    if (columns[0] < 0 && width > 3) {
      throw error(
          first.number,
          "there are " + width + " fields, and no header says which are source, target and weight");
    }
    boolean inOrder =
        columns[0] < 0
            || (width == 3
                && columns[2] < 0
                && columns[0] + columns[1] == 1
                && lines.size() > 1
                && isNumber(lines.get(1), 2));
    if (inOrder && header && width == 3 && !WEIGHTS.contains(word(first.fields.get(2)))) {
      if (columns[0] < 0 && !isPair(word(first.fields.get(0)), word(first.fields.get(1)))) {
        throw error(
            first.number,
            "this header does not say which columns are the nodes; call them source and target, and any weight weight");
      }
      notes.add(
          "note: " + file + ": the column '" + first.fields.get(2) + "' is taken as the weight");
    }
    if (inOrder) {
      columns =
          columns[0] < 0
              ? new int[] {0, 1, width == 3 ? 2 : -1}
              : new int[] {columns[0], columns[1], 2};
    }
    if (header && width > (columns[2] < 0 ? 2 : 3)) {
      notes.add("note: " + file + ": columns other than source, target and weight are ignored");
    }
    List<Row> rows = new ArrayList<>();
    int needed = Math.max(columns[0], Math.max(columns[1], columns[2])) + 1;
    for (Line line : lines.subList(header ? 1 : 0, lines.size())) {
      List<String> fields = line.fields;
      if (fields.size() < needed || fields.size() > width) {
        throw error(
            line.number,
            "there are "
                + fields.size()
                + " fields where "
                + Math.max(width, 2)
                + " are expected; a row is source, target and, in every row or none, a weight");
      }
      if (header && fields.equals(first.fields)) {
        throw error(line.number, "the header stands here again; remove it");
      }
      rows.add(
          new Row(
              line.number,
              fields.get(columns[0]),
              fields.get(columns[1]),
              columns[2] < 0 ? "" : fields.get(columns[2])));
    }
    if (rows.isEmpty()) {
      throw error(first.number, "the file has a header but no edges");
    }
    return rows;
  }

  private List<Line> lines(String text) {
    List<Line> lines = new ArrayList<>();
    int number = 0;
    for (String raw : text.split("\n", -1)) {
      number++;
      String line = raw.replace("\u001A", "");
      line = line.endsWith("}") ? NETWORKX_DATA.matcher(line).replaceFirst(" $1") : line;
      String bare = line.strip();
      if (DAMAGE.matcher(line).find()) {
        throw error(
            number, "this row has a spreadsheet's error value or a control character; correct it");
      }
      if (bare.isEmpty() || bare.startsWith("#") || bare.startsWith("%") || bare.startsWith("//")) {
        continue;
      }
      if (separator == 0 && bare.startsWith("sep=") && bare.length() == 5) {
        separator = bare.charAt(4);
        continue;
      }
      int comment = line.indexOf(" # ");
      line = comment > 0 && line.indexOf('"', comment) < 0 ? line.substring(0, comment) : line;
      char mark = separator == 0 ? detectSeparator(line) : separator;
      List<String> fields = Delimited.split(line, mark);
      if (fields == null) {
        throw error(number, "a quote is never closed");
      }
      if (!fields.isEmpty()) {
        separator = mark;
        lines.add(new Line(number, fields));
      }
    }
    // In that format, the first row gives the sizes.
    return text.startsWith("%%MatrixMarket") && !lines.isEmpty()
        ? lines.subList(1, lines.size())
        : lines;
  }

  private static char detectSeparator(String line) {
    for (char mark : new char[] {'\t', ';', ',', '|'}) {
      List<String> fields = Delimited.split(line, mark);
      if (line.indexOf(mark) >= 0
          && fields != null
          && fields.size() != 1
          && !isDecimalComma(mark, fields)) {
        return mark;
      }
    }
    return Delimited.BLANKS;
  }

  // "1 2 0,5" is three numbers, not the two nodes "1 2 0" and "5".
  private static boolean isDecimalComma(char mark, List<String> fields) {
    return mark == ','
        && fields.size() == 2
        && fields.get(0).matches("\\S+ +\\S+ +\\d+")
        && fields.get(1).matches("\\d+");
  }

  /** The source, target and weight columns that a header names, or −1. */
  private static int[] namedColumns(List<String> fields) {
    int[] columns = {-1, -1, -1};
    for (int k = fields.size() - 1; k >= 0; k--) {
      String word = word(fields.get(k));
      String stem = word.replaceAll("(?<=.)(node|vertex|name|id)+$", "");
      columns[0] = SOURCES.contains(stem) ? k : columns[0];
      columns[1] = TARGETS.contains(stem) ? k : columns[1];
      columns[2] = WEIGHTS.contains(word) ? k : columns[2];
    }
    return columns[0] < 0 || columns[1] < 0 ? new int[] {-1, -1, -1} : columns;
  }

  // Words above numbers are a header. Above names, only words that never recur can be one.
  private boolean looksLikeHeader(List<Line> lines) {
    Line first = lines.get(0);
    if (first.fields.size() < 2
        || lines.size() < 2
        || isNumber(first, 0)
        || isNumber(first, 1)
        || isNumber(first, 2)) {
      return false;
    }
    boolean numbered = true;
    for (Line line : lines.subList(1, lines.size())) {
      if (line.fields.contains(first.fields.get(0)) || line.fields.contains(first.fields.get(1))) {
        return line.fields.equals(first.fields) && numbered && !line.equals(lines.get(1));
      }
      numbered &= isNumber(line, 0) && isNumber(line, 1);
    }
    String a = word(first.fields.get(0));
    String stem = a.substring(0, Math.max(0, a.length() - 1));
    boolean pair = isPair(a, word(first.fields.get(1)));
    boolean sameStyle = lines.get(1).fields.get(0).toLowerCase(Locale.ROOT).startsWith(stem);
    if (numbered || isNumber(lines.get(1), 2) || (pair && NUMBERED.contains(stem) && !sameStyle)) {
      return true;
    }
    throw error(
        first.number,
        "this row may be a header or an edge, since neither name occurs again; make the first row source"
            + separator
            + "target to say which");
  }

  private static String word(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }

  /** Headings such as node1 and node2, or i and j. */
  private static boolean isPair(String a, String b) {
    return (a + " " + b).matches("(.*)(1 \\1[2]|a \\1b)|i j|u v");
  }

  private static boolean isNumber(Line line, int column) {
    return column < line.fields.size()
        && !Double.isNaN(Decimal.parse(line.fields.get(column).replace(',', '.')));
  }

  SettingException error(int line, String message) {
    return new SettingException(file + ":" + line + ": " + message);
  }
}
