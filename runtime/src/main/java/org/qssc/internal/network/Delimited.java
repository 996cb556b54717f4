package org.qssc.internal.network;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits a line of a table into trimmed fields, honouring double quotes. */
public final class Delimited {
  /** As a separator: any run of blanks. */
  public static final char BLANKS = ' ';

  private Delimited() {}

  /** The fields, without empty ones at the end; null if a quote is never closed. */
  public static @Nullable List<String> split(String line, char separator) {
    List<String> fields = new ArrayList<>();
    StringBuilder field = new StringBuilder();
    boolean quoted = false;
    for (int at = 0; at < line.length(); at++) {
      char c = line.charAt(at);
      if (c == '"' && quoted && line.startsWith("\"", at + 1)) {
        field.append(line.charAt(at++));
      } else if (c == '"' && (quoted || field.length() == 0)) {
        quoted = !quoted;
      } else if (!quoted && (separator == BLANKS ? isBlank(c) : c == separator)) {
        if (separator != BLANKS || field.length() > 0) {
          fields.add(trimmed(field));
        }
      } else if (field.length() > 0 || !isBlank(c)) {
        field.append(c);
      }
    }
    fields.add(trimmed(field));
    while (!fields.isEmpty() && fields.get(fields.size() - 1).isEmpty()) {
      fields.remove(fields.size() - 1);
    }
    return quoted ? null : fields;
  }

  private static String trimmed(StringBuilder field) {
    int end = field.length();
    while (end > 0 && isBlank(field.charAt(end - 1))) {
      end--;
    }
    String text = field.substring(0, end);
    field.setLength(0);
    return text;
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\u00A0';
  }
}
