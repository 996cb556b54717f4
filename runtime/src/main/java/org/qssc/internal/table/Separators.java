package org.qssc.internal.table;

import java.util.List;
import java.util.regex.Pattern;

/**
 * Finds what separates a table's cells, from its first lines together, since a title may stand
 * above them.
 */
final class Separators {
  /** As a separator: any run of blanks. */
  static final char BLANKS = ' ';

  /** "1 2 0,5" is three numbers, and not the two cells "1 2 0" and "5". */
  private static final Pattern BLANKS_AND_DECIMAL_COMMAS =
      Pattern.compile("(?!.*(\\D,|,\\D|:))(.*\\d +[-+]?\\d.*|\\S+ +\\S+ +-?\\d+,\\d+)");

  private static final Pattern ENCLOSED = Pattern.compile("\"[^\"]*\"|\\{.*}");

  private Separators() {}

  static char of(List<String> lines) {
    int[] votes = new int[5];
    String marks = "\t;|," + BLANKS;
    for (int k = 0; k < lines.size(); k++) {
      String line = ENCLOSED.matcher(lines.get(k)).replaceAll("0").strip();
      int first = 0;
      while (first < votes.length - 1 && !separates(marks.charAt(first), line)) {
        first++;
      }
      // A title comes first, and may hold any of them.
      votes[first] += line.indexOf(marks.charAt(first)) < 0 ? 0 : k + 1;
    }
    int best = 0;
    for (int k = 1; k < votes.length; k++) {
      best = votes[k] > votes[best] ? k : best;
    }
    return votes[best] == 0 ? ',' : marks.charAt(best);
  }

  private static boolean separates(char mark, String line) {
    return line.indexOf(mark) >= 0
        && !(mark == ',' && BLANKS_AND_DECIMAL_COMMAS.matcher(line).matches());
  }
}
