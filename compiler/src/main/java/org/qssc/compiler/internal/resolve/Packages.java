package org.qssc.compiler.internal.resolve;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.SourceParser;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.util.TextFile;

/** Loads packages from files named after them. */
public final class Packages {
  final Log log;
  final Predicate<String> isBuiltInMember;
  private final List<Path> folders;
  private final Map<String, Optional<Namespace>> loaded = new HashMap<>();

  Packages(List<Path> folders, Predicate<String> isBuiltInMember, Log log) {
    this.isBuiltInMember = isBuiltInMember;
    this.folders = folders;
    this.log = log;
  }

  static boolean isBuiltIn(String path) {
    return Set.of("math", "network", "file", "Modelica").contains(path.split("\\.", 2)[0]);
  }

  /** The namespace of a file's top level. */
  Namespace file(List<Definition> definitions) {
    return new Namespace(Definition.holding(Sources.NOWHERE, "", definitions), null, this);
  }

  @Nullable Namespace load(String name) {
    if (isBuiltIn(name) || name.startsWith("'")) {
      return null;
    }
    return loaded.computeIfAbsent(name, this::read).orElse(null);
  }

  private Optional<Namespace> read(String name) {
    for (Path folder : folders) {
      for (Path file :
          List.of(folder.resolve(name + ".mo"), folder.resolve(name).resolve("package.mo"))) {
        if (Files.isRegularFile(file)) {
          return Optional.of(
              file(
                  SourceParser.parse(
                      file.toString(), TextFile.read(file, SourceParser.MAX_MEGABYTES), log)));
        }
      }
    }
    return Optional.empty();
  }
}
