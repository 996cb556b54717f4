package org.qssc.internal.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A table's headings, which match a name exactly or else without regard to letter case and to a
 * unit in brackets.
 */
public record Headings(List<String> all) {
  /** What stands in the brackets of x[1,2] or der(x) is no unit. */
  private static final Pattern UNIT =
      Pattern.compile(
          "(.+?)(?:\\s*\\[(?![\\d, ]+]$)([^\\[]*)]|\\s+\\[(1)]|(?<!der|mean|sd|start|q[\\d.]{1,20})\\s*\\(([^(]*)\\)|\\s*/\\s*(s|ms|min|h|d))");

  /** Names that differ only in Unicode composition or in the kind of blank are the same. */
  public static String normal(String name) {
    for (int at = 0; at < name.length(); at++) {
      if (name.charAt(at) > 127) {
        return Normalizer.normalize(name, Normalizer.Form.NFC).replaceAll("\\p{Zs}", " ").strip();
      }
    }
    return name;
  }

  /** Without its unit. */
  public static String name(String heading) {
    Matcher parts = UNIT.matcher(heading);
    return parts.matches() ? parts.group(1) : heading;
  }

  public static String unit(String heading) {
    return heading.substring(name(heading).length()).replaceAll("^\\s*[\\[(/]\\s*|[\\])]$", "");
  }

  private static String loose(String name) {
    return normal(name).replace("'", "").replace(" ", "").toLowerCase(Locale.ROOT);
  }

  /** The columns that fit best; more than one is for the caller to refuse. */
  public List<Integer> matching(String name) {
    List<Integer> found = new ArrayList<>();
    for (int care = 0; care < 3 && found.isEmpty(); care++) {
      for (int column = 0; column < all.size(); column++) {
        String heading = care == 0 ? all.get(column) : name(all.get(column));
        if (care < 2 ? heading.equals(name) : loose(heading).equals(loose(name))) {
          found.add(column);
        }
      }
    }
    return found;
  }
}
