package org.qssc.compiler.internal.resolve;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.syntax.Definition;

/** Finds the model that a file is run for. The classes that it names are read on demand. */
public final class Resolver {
  private static final Set<String> MODEL_KINDS = Set.of("model", "class", "block");

  private Resolver() {}

  /**
   * Of several models, the one named {@code stem}, or else the last. The predicate knows the
   * qualified names that need no file.
   */
  public static Namespace model(
      List<Definition> file,
      String stem,
      List<Path> packageFolders,
      Predicate<String> isBuiltInMember,
      Log log) {
    List<Namespace> models = new ArrayList<>();
    findModels(new Packages(packageFolders, isBuiltInMember, log).file(file), models);
    if (models.isEmpty()) {
      log.error(
          file.isEmpty() ? 0 : file.get(0).site,
          "this file holds no model; write 'model Name ... end Name;'");
    }
    log.stopIfErrors();
    Namespace home = models.get(models.size() - 1);
    for (Namespace candidate : models) {
      home = candidate.definition.name.equals(stem) ? candidate : home;
    }
    if (models.size() > 1) {
      log.note(
          home.definition.site,
          "the file holds " + models.size() + " models; this is the one that runs");
    }
    return home;
  }

  private static void findModels(Namespace space, List<Namespace> models) {
    for (Namespace inner : space.classes()) {
      if (MODEL_KINDS.contains(inner.definition.kind)) {
        models.add(inner);
      } else if (inner.definition.kind.equals("package")) {
        findModels(inner, models);
      }
    }
  }
}
