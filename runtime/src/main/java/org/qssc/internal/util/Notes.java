package org.qssc.internal.util;

import java.io.PrintStream;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Warnings and remarks for the user. Each is kept once, however many paths or threads raise it. */
public final class Notes {
  private static final int MOST = 200;

  private final Set<String> seen = new LinkedHashSet<>();
  private final @Nullable PrintStream echo;

  public Notes(@Nullable PrintStream echo) {
    this.echo = echo;
  }

  public synchronized void add(String note) {
    if (seen.size() < MOST && seen.add(note) && echo != null) {
      echo.println(note);
    }
  }

  public synchronized List<String> all() {
    return List.copyOf(seen);
  }
}
