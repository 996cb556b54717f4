package org.qssc.internal.meta;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The text of a model and its packages. A site is an offset into all of it, file after file. */
public final class Sources {
  /** The site of what has no place. */
  public static final int NOWHERE = -1;

  private static final int CONTEXT = 60;

  private final List<String> names = new ArrayList<>();
  private final List<String> texts = new ArrayList<>();
  private int length;

  /** Adds a file and returns the site of its first character. */
  public int add(String name, String text) {
    names.add(name);
    texts.add(text);
    int first = length;
    length += text.length() + 1;
    return first;
  }

  public List<String> names() {
    return names;
  }

  public List<String> texts() {
    return texts;
  }

  private record Spot(String name, String text, int offset) {
    int lineStart() {
      return text.lastIndexOf('\n', offset - 1) + 1;
    }

    int line() {
      int line = 1;
      for (int at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
        line++;
      }
      return line;
    }
  }

  private Spot spot(int site) {
    int offset = site;
    int file = 0;
    while (offset > texts.get(file).length()) {
      offset -= texts.get(file++).length() + 1;
    }
    return new Spot(names.get(file), texts.get(file), offset);
  }

  /** file:line:column */
  public String place(int site) {
    if (site == NOWHERE) {
      return names.get(0);
    }
    Spot spot = spot(site);
    return spot.name + ":" + spot.line() + ":" + (spot.offset - spot.lineStart() + 1);
  }

  /** A message with its place, then the source line and a mark under the column. */
  public String describe(int site, String severity, String message) {
    String head = place(site) + ": " + severity + ": " + message;
    if (site == NOWHERE) {
      return head;
    }
    Spot spot = spot(site);
    int lineEnd = spot.text.indexOf('\n', spot.offset);
    int from = Math.max(spot.lineStart(), spot.offset - CONTEXT);
    int to = Math.min(lineEnd < 0 ? spot.text.length() : lineEnd, from + 2 * CONTEXT);
    StringBuilder text = new StringBuilder(head).append("\n  ");
    for (int at = from; at < to; at++) {
      char c = spot.text.charAt(at);
      text.append(Character.isISOControl(c) ? ' ' : c);
    }
    return text.append("\n  ").append(" ".repeat(spot.offset - from)).append('^').toString();
  }

  /**
   * Some sites by their lines, as in "lines 3, 7"; in another file than the first site's, with its
   * name.
   */
  public String lines(Collection<Integer> sites) {
    Set<String> lines = new LinkedHashSet<>();
    String file = null;
    for (int site : new TreeSet<>(sites)) {
      if (site != NOWHERE) {
        Spot spot = spot(site);
        file = file == null ? spot.name : file;
        lines.add((spot.name.equals(file) ? "" : spot.name + ":") + spot.line());
      }
    }
    return (lines.size() == 1 ? "line " : "lines ") + String.join(", ", lines);
  }
}
