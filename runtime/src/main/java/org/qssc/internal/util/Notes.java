package org.qssc.internal.util;

import java.io.PrintStream;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Warnings and remarks for the user. Each is kept once, however many paths or threads raise it. */
public final class Notes {
  /** Of each kind, so that no flood of one hides another. */
  private static final int MOST = 200;

  /** One warning is given for so many parts of the work. */
  private static final int MOST_PARTS = 5;

  private enum Kind {
    WARNINGS,
    NOTES,
    PRINTS
  }

  private final int[] counts = new int[Kind.values().length];

  private final Set<String> seen = new LinkedHashSet<>();
  private final Map<String, Integer> partsNamed = new HashMap<>();
  private final @Nullable PrintStream echo;

  /** For a part of the work: the notes of the whole, and the line that names the part. */
  private final @Nullable Notes whole;

  private final String part;

  public Notes(@Nullable PrintStream echo) {
    this(echo, null, "");
  }

  private Notes(@Nullable PrintStream echo, @Nullable Notes whole, String part) {
    this.echo = echo;
    this.whole = whole;
    this.part = part;
  }

  /** These notes, with a text added to each warning that the whole has not had without it. */
  public Notes about(String text) {
    return new Notes(null, this, text);
  }

  private synchronized void addOfPart(Kind kind, String note, String text) {
    if (kind != Kind.WARNINGS || seen.contains(note)) {
      add(kind, note);
    } else if (counts[kind.ordinal()] <= MOST && !seen.contains(note + text)) {
      int parts = partsNamed.merge(note, 1, Integer::sum);
      add(
          kind,
          note
              + (parts <= MOST_PARTS
                  ? text
                  : "\nThe same came up elsewhere too; those places are left out"));
    }
  }

  public void add(String note) {
    add(note.contains("warning: ") ? Kind.WARNINGS : Kind.NOTES, note);
  }

  /** What a model prints. */
  public void print(String text) {
    add(Kind.PRINTS, "note: the model prints: " + text);
  }

  private synchronized void add(Kind kind, String note) {
    if (whole != null) {
      whole.addOfPart(kind, note, part);
      return;
    }
    if (counts[kind.ordinal()] > MOST || seen.contains(note)) {
      return;
    }
    String shown =
        ++counts[kind.ordinal()] > MOST
            ? "note: further "
                + kind.name().toLowerCase(Locale.ROOT)
                + " are left out after "
                + MOST
            : note;
    seen.add(shown);
    if (echo != null) {
      echo.println(shown);
    }
  }

  public synchronized List<String> all() {
    return List.copyOf(seen);
  }
}
