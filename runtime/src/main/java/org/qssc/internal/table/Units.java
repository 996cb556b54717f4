package org.qssc.internal.table;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.qssc.internal.util.Notes;

/**
 * Tells where a column's unit is evidently not its variable's. Spellings that it does not know
 * pass.
 */
public final class Units {
  private static final Pattern PREFIXED =
      Pattern.compile(
          "([pnumcdhkMG]?)((?:m|g|s|A|V|Wh?|J|N|Pa|Hz|F|H|Ohm|mol|l|L|bar)(?:[/.].*)?)");

  /** By quantity, its units, each with its spellings between bars. */
  private static final List<List<String>> KIN =
      List.of(
          List.of("K", "degC|°C|C", "degF|°F|F"),
          List.of("s|sec", "min", "h|hr", "d|day|days"),
          List.of("m/s", "km/h|kph", "mph"),
          List.of("rad", "deg|°"),
          List.of("rad/s", "rpm|rev/min|1/min", "Hz"),
          List.of("Pa", "bar", "mbar", "psi"),
          List.of("J", "Wh", "kWh"),
          List.of("1|-", "%"));

  private Units() {}

  public static void warnOfConflict(
      String file, String variable, String given, String declared, Notes notes) {
    if (differ(given, declared)) {
      notes.add(
          "warning: "
              + file
              + " gives "
              + variable
              + " in "
              + given
              + ", and the model has it in "
              + declared
              + ". The numbers are taken as they stand; convert the column");
    }
  }

  private static boolean differ(String one, String other) {
    for (List<String> units : KIN) {
      int first = indexOf(units, one);
      int second = indexOf(units, other);
      if (first >= 0 && second >= 0) {
        return first != second;
      }
    }
    Matcher first = PREFIXED.matcher(one.replaceAll("[µμ]", "u"));
    Matcher second = PREFIXED.matcher(other.replaceAll("[µμ]", "u"));
    return first.matches()
        && second.matches()
        && first.group(2).equalsIgnoreCase(second.group(2))
        && !first.group(1).equals(second.group(1));
  }

  private static int indexOf(List<String> units, String spelling) {
    return IntStream.range(0, units.size())
        .filter(k -> List.of(units.get(k).split("\\|")).contains(spelling))
        .findFirst()
        .orElse(-1);
  }
}
