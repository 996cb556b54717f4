package org.qssc.compiler.internal.c;

import java.io.File;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes the one file of C that holds a model's includes and its calls. Line marks lead errors back
 * to the model.
 */
final class CSource {
  static final Pattern MARK = Pattern.compile("qssc function (\\d+)");

  private static final Pattern WAY_UP = Pattern.compile("#include *[<\"](\\.\\./.*/([^/]+))[>\"]");

  private CSource() {}

  static String of(List<CFunction> functions, Set<String> undeclared) {
    StringBuilder text =
        new StringBuilder("#include <stddef.h>\n#include \"ModelicaUtilities.h\"\n");
    Set<String> seen = new HashSet<>();
    for (int k = 0; k < functions.size(); k++) {
      text.append(mark(k));
      CFunction function = functions.get(k);
      for (String include : function.linkage().includes()) {
        // A file without guards must come only once, in whatever company it is named.
        boolean onlyFiles =
            include.lines().allMatch(line -> line.isBlank() || line.strip().startsWith("#include"));
        (onlyFiles ? include.lines() : Stream.of(include))
            .map(part -> located(part.strip(), function))
            .filter(seen::add)
            .forEach(part -> text.append(part).append('\n'));
      }
    }
    if (functions.stream().allMatch(function -> function.linkage().includes().isEmpty())) {
      text.append("#include <math.h>\n#include <stdlib.h>\n#include <string.h>\n");
    }
    for (int k = 0; k < functions.size(); k++) {
      CFunction function = functions.get(k);
      text.append(
          undeclared.contains(function.name()) && seen.add(function.name())
              ? mark(k) + function.prototype() + "\n"
              : "");
    }
    text.append(
        "void qssc_dispatch(int qssc_function, void **qssc_at) { switch (qssc_function) {\n");
    for (int k = 0; k < functions.size(); k++) {
      text.append(mark(k))
          .append("case ")
          .append(k)
          .append(": ")
          .append(functions.get(k).call())
          .append(" break;\n");
    }
    return text + "}}\n";
  }

  private static String mark(int function) {
    return "#line 1 \"qssc function " + function + "\"\n";
  }

  /**
   * The C solver's models reach the file beside them by a way up from the folder in which that tool
   * builds.
   */
  private static String located(String include, CFunction function) {
    Matcher way = WAY_UP.matcher(include);
    return way.matches() && !isThere(way.group(1), function) && isThere(way.group(2), function)
        ? "#include \"" + way.group(2) + "\""
        : include;
  }

  private static boolean isThere(String file, CFunction function) {
    return function.linkage().includeFolders().stream()
        .anyMatch(folder -> new File(folder.toFile(), file).isFile());
  }
}
