package org.qssc.tests;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The named parts of a command, all of which run if none is named. */
public final class Parts {
  private final Map<String, Runnable> parts = new LinkedHashMap<>();

  public Parts add(String name, Runnable part) {
    parts.put(name, part);
    return this;
  }

  public void run(List<String> names) {
    if (!parts.keySet().containsAll(names)) {
      System.err.println("the parts are " + String.join(", ", parts.keySet()));
      System.exit(2);
    }
    parts.forEach(
        (name, part) -> {
          if (names.isEmpty() || names.contains(name)) {
            System.out.println("\n## " + name);
            part.run();
          }
        });
  }
}
