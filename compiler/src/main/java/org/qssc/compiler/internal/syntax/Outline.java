package org.qssc.compiler.internal.syntax;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * What is worth parsing of a library's text: one class, without the annotations that qssc ignores,
 * and without the classes of a package, which are only located. What is kept stays on its line.
 */
final class Outline {
  private static final Set<String> KEPT_ANNOTATIONS =
      Set.of(
          "experiment",
          "derivative",
          "Inline",
          "uses",
          "version",
          "conversion",
          "Include",
          "IncludeDirectory",
          "Library",
          "LibraryDirectory");
  private static final Set<String> KINDS =
      Set.of(
          "class",
          "model",
          "block",
          "type",
          "package",
          "connector",
          "function",
          "record",
          "operator");
  private static final Set<String> CLASS_PREFIXES =
      Set.of("encapsulated", "partial", "expandable", "pure", "impure", "final");

  /** A stretch of a file's text, and the line on which it begins. */
  record Span(int from, int to, int line) {}

  final Map<String, Span> classes = new LinkedHashMap<>();

  private final String text;
  private final char[] chars;
  private final int limit;
  private final StringBuilder kept = new StringBuilder();

  // The token in hand runs from start to at; all before copied is dealt with.
  private int start;
  private int at;
  private int copied;
  private int line;
  private int keptLine;
  private int copiedLine;

  Outline(String text, char[] chars, Span span) {
    this.text = text;
    this.chars = chars;
    limit = span.to;
    at = span.from;
    copied = span.from;
    line = span.line;
    keptLine = line;
    copiedLine = line;
    scan();
  }

  String text() {
    return kept.toString();
  }

  private void scan() {
    String kind = "";
    boolean elementBegins = false;
    int depth = 0;
    while (next()) {
      String word = word();
      if (word.equals("annotation")) {
        annotation();
        elementBegins = false;
      } else if (kind.isEmpty() && KINDS.contains(word)) {
        kind = word;
        elementBegins = kind.equals("package") && next();
      } else if (elementBegins
          && depth == 0
          && (KINDS.contains(word) || CLASS_PREFIXES.contains(word))) {
        elementBegins = cutClass();
      } else {
        char c = chars[start];
        depth += c == '(' ? 1 : c == ')' ? -1 : 0;
        elementBegins =
            kind.equals("package")
                && (c == ';'
                    || (c == '"' && elementBegins)
                    || word.equals("public")
                    || word.equals("protected"));
      }
    }
    copyTo(limit, line);
  }

  /** Returns false, having passed only prefixes, if no class begins here. */
  private boolean cutClass() {
    int from = start;
    int fromLine = line;
    boolean isClass = false;
    while (KINDS.contains(word()) || CLASS_PREFIXES.contains(word())) {
      isClass |= KINDS.contains(word());
      next();
    }
    if (!isClass || word().equals("extends")) {
      return false;
    }
    String name = text.substring(start, at);
    skipClass(name);
    copyTo(from, fromLine);
    drop();
    classes.put(name, new Span(from, at, fromLine));
    return true;
  }

  /** From a class's name to its last semicolon. A class inside it may have the same name. */
  private void skipClass(String name) {
    int open = next() && chars[start] == '=' ? 0 : 1;
    int depth = 0;
    int before = start;
    int beforeEnd = at;
    while (next() && (open > 0 || depth > 0 || chars[start] != ';')) {
      depth += chars[start] == '(' ? 1 : chars[start] == ')' ? -1 : 0;
      if (open > 0 && depth == 0 && at - start == name.length() && text.startsWith(name, start)) {
        String previous = text.substring(before, beforeEnd);
        open += previous.equals("end") ? -1 : KINDS.contains(previous) && !isShort() ? 1 : 0;
      }
      before = start;
      beforeEnd = at;
    }
  }

  private boolean isShort() {
    int after = at;
    while (after < limit && chars[after] <= ' ') {
      after++;
    }
    return after < limit && chars[after] == '=';
  }

  /** Its brackets stay, with the entries that qssc reads. */
  private void annotation() {
    if (!next() || chars[start] != '(') {
      return;
    }
    copyTo(at, line);
    boolean any = false;
    while (next() && chars[start] != ')') {
      boolean keep = KEPT_ANNOTATIONS.contains(text.substring(start, at));
      if (keep) {
        kept.append(any ? "," : "");
        copied = start;
        copiedLine = line;
        any = true;
      }
      skipEntry();
      if (keep) {
        copyTo(start, line);
      }
      if (start == limit || chars[start] == ')') {
        break;
      }
    }
    kept.append(')');
    drop();
  }

  private void skipEntry() {
    for (int depth = 0; next() && (depth > 0 || (chars[start] != ',' && chars[start] != ')')); ) {
      char c = chars[start];
      depth += c == '(' || c == '{' || c == '[' ? 1 : c == ')' || c == '}' || c == ']' ? -1 : 0;
    }
  }

  private void drop() {
    copied = at;
    copiedLine = line;
  }

  /** Lines that were dropped are made up for only before text that a message could point at. */
  private void copyTo(int end, int endLine) {
    String piece = text.substring(copied, end);
    String bare = piece.strip();
    if (bare.isEmpty()
        || bare.equals(";")
        || (end == limit && bare.replace(';', ' ').strip().startsWith("end "))) {
      kept.append(bare.isEmpty() ? " " : bare);
      keptLine += (int) bare.chars().filter(c -> c == '\n').count();
    } else {
      kept.append("\n".repeat(Math.max(0, copiedLine - keptLine))).append(piece);
      keptLine = Math.max(keptLine, copiedLine) + endLine - copiedLine;
    }
    copied = end;
    copiedLine = endLine;
  }

  private String word() {
    return start < limit && chars[start] >= 'a' && chars[start] <= 'z'
        ? text.substring(start, at)
        : "";
  }

  /** Moves to the next word, quoted text or other character. Returns false at the end. */
  private boolean next() {
    while (at < limit) {
      start = at;
      char c = chars[at++];
      if (c == '\n') {
        line++;
      } else if (c == '/' && at < limit && (chars[at] == '/' || chars[at] == '*')) {
        skipComment();
      } else if (c == '"' || c == '\'') {
        skipQuoted(c);
        return true;
      } else if (c > ' ') {
        while (isWordPart(c) && at < limit && isWordPart(chars[at])) {
          at++;
        }
        return true;
      }
    }
    start = limit;
    return false;
  }

  private static boolean isWordPart(char c) {
    return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z') || c == '_';
  }

  private void skipComment() {
    boolean block = chars[at] == '*';
    int close = text.indexOf(block ? "*/" : "\n", at + (block ? 1 : 0));
    for (int end = close < 0 ? limit : Math.min(limit, close + (block ? 2 : 0)); at < end; at++) {
      line += chars[at] == '\n' ? 1 : 0;
    }
  }

  private void skipQuoted(char quote) {
    int next = at;
    for (boolean escaped = false; next < limit && (escaped || chars[next] != quote); next++) {
      line += chars[next] == '\n' ? 1 : 0;
      escaped = !escaped && chars[next] == '\\';
    }
    at = Math.min(limit, next + 1);
  }
}
