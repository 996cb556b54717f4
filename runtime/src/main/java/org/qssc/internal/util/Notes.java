package org.qssc.internal.util;

import java.io.PrintStream;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Warnings and remarks for the user. Each is kept once, however many paths or threads raise it. */
public final class Notes {
  /** Of each kind, so that no flood of one hides another. */
  private static final int MOST = 200;

  private enum Kind {
    WARNINGS,
    NOTES,
    PRINTS
  }

  private final int[] counts = new int[Kind.values().length];

  private final Set<String> seen = new LinkedHashSet<>();
  private final @Nullable PrintStream echo;

  public Notes(@Nullable PrintStream echo) {
    this.echo = echo;
  }

  public void add(String note) {
    add(note.contains("warning: ") ? Kind.WARNINGS : Kind.NOTES, note);
  }

  /** What a model prints. */
  public void print(String text) {
    add(Kind.PRINTS, "note: the model prints: " + text);
  }

  private synchronized void add(Kind kind, String note) {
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
