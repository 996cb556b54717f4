package org.qssc.internal.meta;

import java.util.ArrayList;
import java.util.List;
import org.qssc.SettingException;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.IntList;

/**
 * A variable or one of its elements as a user writes it: x, u[1,3], c[2].v. The variable is its
 * name without subscripts.
 */
public record ElementName(String text, String variable, int[] subscripts) {
  public static ElementName parse(String written) {
    String text = written.strip();
    IntList subscripts = new IntList();
    for (int open = nextBracket(text, 0); open >= 0; open = nextBracket(text, open + 1)) {
      int close = text.indexOf(']', open);
      if (close < 0 || (close + 1 < text.length() && text.charAt(close + 1) != '.')) {
        throw malformed(text);
      }
      for (String part : text.substring(open + 1, close).split(",", -1)) {
        double number = Decimal.parse(part.strip());
        if ((int) number != number) {
          throw malformed(text);
        }
        subscripts.add((int) number);
      }
    }
    return new ElementName(text, bare(text), subscripts.toArray());
  }

  /** The position of the next [ outside quotes, or −1. */
  public static int nextBracket(String name, int from) {
    boolean quoted = false;
    for (int at = from; at < name.length(); at++) {
      quoted ^= name.charAt(at) == '\'';
      if (name.charAt(at) == '[' && !quoted) {
        return at;
      }
    }
    return -1;
  }

  /** A name without its subscripts. */
  public static String bare(String name) {
    int open = nextBracket(name, 0);
    int close = open < 0 ? -1 : name.indexOf(']', open);
    return close < 0 ? name : name.substring(0, open).strip() + bare(name.substring(close + 1));
  }

  /** Subscripts go where the name has colons for them, as in c[:].v, and the rest at its end. */
  public static String of(String variable, int[] subscripts) {
    StringBuilder name = new StringBuilder();
    int used = 0;
    int from = 0;
    for (int open = nextBracket(variable, 0);
        open >= 0 && variable.startsWith("[:", open);
        open = nextBracket(variable, from)) {
      for (int at = from, close = variable.indexOf(']', open); at <= close; from = ++at) {
        if (at > open && variable.charAt(at) == ':' && used < subscripts.length) {
          name.append(subscripts[used++]);
        } else {
          name.append(variable.charAt(at));
        }
      }
    }
    name.append(variable, from, variable.length());
    for (int d = used; d < subscripts.length; d++) {
      name.append(d == used ? '[' : ',').append(subscripts[d]);
    }
    return used < subscripts.length ? name + "]" : name.toString();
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
        depth += "[{(".indexOf(c) >= 0 ? 1 : "]})".indexOf(c) >= 0 ? -1 : 0;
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
