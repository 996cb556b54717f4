package org.qssc.internal.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and clock times as seconds. */
final class Dates {
  static final double DAY = 86_400;
  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";

  /** Two-digit years from this one on are of the last century, as in POSIX. */
  private static final int PIVOT_YEAR = 69;

  private static final Pattern FORM =
      Pattern.compile(
          "(?:(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(\\d{1,4}|[a-z]{3,9})([-/. ]) ?(\\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ] ?(\\d{1,4}))?,?[ t]?"
              + "(?:(\\d{1,4}):(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))?[ \u202F]?([ap]m)? ?(?:z|utc|gmt|([-+])(\\d\\d):?(\\d\\d)?)?)?",
          Pattern.CASE_INSENSITIVE);

  private Dates() {}

  static boolean isDate(String cell) {
    return !Double.isNaN(seconds(cell, true)) || !Double.isNaN(seconds(cell, false));
  }

  /** NaN if it is none. {@code dayFirst} decides 01/02/2024. */
  static double seconds(String cell, boolean dayFirst) {
    Matcher parts = FORM.matcher(cell);
    if (!parts.matches() || (parts.group(1) == null && parts.group(5) == null)) {
      return Double.NaN;
    }
    return (parts.group(1) == null ? 0 : DAY * day(parts, dayFirst))
        + (parts.group(5) == null ? 0 : clock(parts));
  }

  private static double day(Matcher parts, boolean dayFirst) {
    int a = number(parts.group(1));
    int b = number(parts.group(3));
    int c = number(parts.group(4));
    boolean monthFirst =
        isName(parts.group(1))
            || (!dayFirst && !isName(parts.group(3)) && !parts.group(2).equals("."));
    int year = parts.group(4).length() > 2 ? c : c + (c < PIVOT_YEAR ? 2000 : 1900);
    try {
      return (double)
          (a > 31
                  ? LocalDate.of(a, b, c)
                  : LocalDate.of(year, monthFirst ? a : b, monthFirst ? b : a))
              .toEpochDay();
    } catch (DateTimeException noSuchDay) {
      return Double.NaN;
    }
  }

  private static boolean isName(String part) {
    return Character.isLetter(part.charAt(0));
  }

  private static int number(@Nullable String part) {
    if (part == null || !isName(part)) {
      return part == null ? 0 : Integer.parseInt(part);
    }
    int month = MONTHS.indexOf(part.substring(0, 3).toLowerCase(Locale.ROOT));
    return month % 3 == 0 ? month / 3 + 1 : 0;
  }

  private static double clock(Matcher parts) {
    int hour = number(parts.group(5));
    if (parts.group(8) != null) {
      hour = hour % 12 + (parts.group(8).equalsIgnoreCase("pm") ? 12 : 0);
    }
    int zone =
        ("-".equals(parts.group(9)) ? -1 : 1)
            * (60 * number(parts.group(10)) + number(parts.group(11)));
    return 60.0 * (60 * hour + number(parts.group(6)) - zone)
        + (parts.group(7) == null ? 0 : Double.parseDouble(parts.group(7).replace(',', '.')));
  }
}
