package org.qssc.compiler.internal.syntax;

import java.util.ArrayList;
import java.util.List;

/** Takes a name apart at the dots that stand outside quotes. */
public final class DottedName {
  private DottedName() {}

  /** A leading dot gives an empty first part. */
  public static List<String> parts(String name) {
    List<String> parts = new ArrayList<>();
    boolean quoted = false;
    int from = 0;
    for (int at = 0; at < name.length(); at++) {
      char c = name.charAt(at);
      quoted ^= c == '\'';
      if (c == '\\') {
        at++;
      } else if (c == '.' && !quoted) {
        parts.add(name.substring(from, at));
        from = at + 1;
      }
    }
    parts.add(name.substring(from));
    return parts;
  }
}
