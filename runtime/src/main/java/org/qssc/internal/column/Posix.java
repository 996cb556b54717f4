package org.qssc.internal.column;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites a POSIX extended regular expression as Java's. They differ inside brackets. */
final class Posix {
  private static final Pattern PIECE =
      Pattern.compile("\\\\.|\\[(\\^?)(]?(?:\\[:\\w+:]|[^\\]])*+)]");
  private static final Pattern MEMBER = Pattern.compile("\\[:(\\w)(\\w*):]|[\\[\\]\\\\&^]");

  private Posix() {}

  static String toJava(String expression) {
    return PIECE
        .matcher(expression)
        .replaceAll(
            piece ->
                Matcher.quoteReplacement(
                    piece.group(2) == null
                        ? piece.group()
                        : "[" + piece.group(1) + members(piece.group(2)) + "]"));
  }

  private static String members(String list) {
    return MEMBER
        .matcher(list)
        .replaceAll(
            member ->
                Matcher.quoteReplacement(
                    member.group(1) == null
                        ? "\\" + member.group()
                        : "\\p{"
                            + (member.group(1).toUpperCase(Locale.ROOT) + member.group(2))
                                .replace("Xdigit", "XDigit")
                            + "}"));
  }
}
