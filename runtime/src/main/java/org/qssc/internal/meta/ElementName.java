package org.qssc.internal.meta;

import java.util.ArrayList;
import java.util.List;
import org.qssc.SettingException;
import org.qssc.internal.util.Decimal;

/** A variable or one of its elements as a user writes it: x, u[1,3]. */
public record ElementName(String text, String variable, int[] subscripts) {
  public static ElementName parse(String written) {
    String text = written.strip();
    int open = text.indexOf('[', text.lastIndexOf('\'') + 1);
    if (open < 0) {
      return new ElementName(text, text, new int[0]);
    }
    if (!text.endsWith("]")) {
      throw malformed(text);
    }
    String[] parts = text.substring(open + 1, text.length() - 1).split(",", -1);
    int[] subscripts = new int[parts.length];
    for (int k = 0; k < parts.length; k++) {
      double number = Decimal.parse(parts[k].strip());
      subscripts[k] = (int) number;
      if (subscripts[k] != number) {
        throw malformed(text);
      }
    }
    return new ElementName(text, text.substring(0, open).strip(), subscripts);
  }

  private static SettingException malformed(String text) {
    return new SettingException(
        text + " is not a name with whole-number subscripts, such as x[2] or u[1,3]");
  }

  /** Splits at the commas that stand outside brackets, braces and quotes. */
  public static List<String> split(String list) {
    List<String> items = new ArrayList<>();
    int depth = 0;
    int from = 0;
    boolean quoted = false;
    for (int at = 0; at < list.length(); at++) {
      char c = list.charAt(at);
      quoted ^= c == '\'' || c == '"';
      if (!quoted) {
        depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
        if (c == ',' && depth == 0) {
          items.add(list.substring(from, at).strip());
          from = at + 1;
        }
      }
    }
    items.add(list.substring(from).strip());
    return items;
  }
}
