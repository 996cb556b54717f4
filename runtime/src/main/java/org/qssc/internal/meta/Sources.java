package org.qssc.internal.meta;

import java.io.File;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qssc.internal.util.IntList;

/**
 * The text of a model and its packages. A site is an offset into all of it, text after text. Each
 * component sees its class through a view with sites of its own, so that a site also tells the
 * instance.
 */
public final class Sources {
  /** The site of what has no place. */
  public static final int NOWHERE = -1;

  private static final int CONTEXT = 60;

  /** Above the sites of any text. */
  private static final int FIRST_VIEW = 1 << 29;

  private final List<String> names = new ArrayList<>();
  private final List<String> texts = new ArrayList<>();
  private final IntList firstLines = new IntList();
  private final List<View> views = new ArrayList<>();
  private int length;
  private int viewsEnd = FIRST_VIEW;

  /**
   * The sites from {@code first} on stand for those from {@code original} on, in the component that
   * is declared at a site.
   */
  public record View(int first, int original, int declared, String component) {}

  /**
   * Adds a text that begins on some line of a file, and returns the site of its first character.
   */
  public int add(String name, String text, int firstLine) {
    names.add(name);
    texts.add(text);
    firstLines.add(firstLine);
    int first = length;
    length += text.length() + 1;
    return first;
  }

  /**
   * Returns the site that stands for {@code original}; that itself, once the sites have run out.
   */
  public int view(int original, int size, int declared, String component) {
    if (size > Integer.MAX_VALUE - viewsEnd) {
      return original;
    }
    add(new View(viewsEnd, original, declared, component));
    viewsEnd += size;
    return viewsEnd - size;
  }

  public Sources withoutFolders() {
    Sources bare = new Sources();
    for (int k = 0; k < names.size(); k++) {
      bare.add(new File(names.get(k)).getName(), texts.get(k), firstLines.get(k));
    }
    bare.views.addAll(views);
    return bare;
  }

  void add(View view) {
    views.add(view);
  }

  List<View> views() {
    return views;
  }

  int[] firstLines() {
    return firstLines.toArray();
  }

  private View viewOf(int site) {
    int low = 0;
    for (int high = views.size() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (views.get(middle).first <= site) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return views.get(low);
  }

  /**
   * The nearest site in the user's own file that leads to this one, or else the nearest in the
   * model's own class.
   */
  private int leading(int site) {
    int leading = site;
    while (leading >= FIRST_VIEW && viewOf(leading).original > texts.get(0).length()) {
      leading = viewOf(leading).declared;
    }
    return leading;
  }

  public List<String> names() {
    return names;
  }

  public List<String> texts() {
    return texts;
  }

  private record Spot(String name, String text, int firstLine, int offset) {
    int lineStart() {
      return text.lastIndexOf('\n', offset - 1) + 1;
    }

    int line() {
      int line = firstLine;
      for (int at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
        line++;
      }
      return line;
    }
  }

  private Spot spot(int site) {
    int offset = site < FIRST_VIEW ? site : site - viewOf(site).first + viewOf(site).original;
    int file = 0;
    while (offset > texts.get(file).length()) {
      offset -= texts.get(file++).length() + 1;
    }
    return new Spot(names.get(file), texts.get(file), firstLines.get(file), offset);
  }

  /** file:line:column */
  public String place(int site) {
    if (site == NOWHERE) {
      return names.get(0);
    }
    Spot spot = spot(site);
    return spot.name + ":" + spot.line() + ":" + (spot.offset - spot.lineStart() + 1);
  }

  /**
   * A message with its place, then the source line and a mark under the column. A library's line
   * comes after the user's.
   */
  public String describe(int site, String severity, String message) {
    int leading = leading(site);
    String head =
        place(leading)
            + ": "
            + severity
            + ": "
            + (site >= FIRST_VIEW ? "in " + viewOf(site).component + ": " : "")
            + message;
    if (site == NOWHERE) {
      return head;
    }
    return head
        + excerpt(leading)
        + (leading == site ? "" : "\n  at " + place(site) + excerpt(site));
  }

  private String excerpt(int site) {
    Spot spot = spot(site);
    int lineEnd = spot.text.indexOf('\n', spot.offset);
    int from = Math.max(spot.lineStart(), spot.offset - CONTEXT);
    int to = Math.min(lineEnd < 0 ? spot.text.length() : lineEnd, from + 2 * CONTEXT);
    StringBuilder text = new StringBuilder("\n  ");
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
    Set<Integer> ordered = new TreeSet<>();
    for (int site : sites) {
      ordered.add(leading(site));
    }
    for (int site : ordered) {
      if (site != NOWHERE) {
        Spot spot = spot(site);
        file = file == null ? spot.name : file;
        lines.add((spot.name.equals(file) ? "" : spot.name + ":") + spot.line());
      }
    }
    return (lines.size() == 1 ? "line " : "lines ") + String.join(", ", lines);
  }

  public String file(int site) {
    return spot(site).name;
  }

  /** The condition of a when-clause's branch as it is written, after its component's name. */
  public String condition(int site, int branch) {
    Spot spot = spot(site);
    Matcher when =
        Pattern.compile("(?s)//[^\\n]*+|/\\*.*?\\*/|\"[^\"]*+\"|\\b(?:else)?when\\b(.*?)\\bthen\\b")
            .matcher(spot.text)
            .region(spot.offset, spot.text.length());
    String condition =
        when.results()
            .filter(found -> found.group(1) != null)
            .skip(branch)
            .findFirst()
            .map(found -> found.group(1).strip().replaceAll("\\s+", " "))
            .orElse("");
    return (site >= FIRST_VIEW ? viewOf(site).component + ": " : "") + condition;
  }
}
