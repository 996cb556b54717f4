package org.qssc.compiler.internal.resolve;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.qssc.SettingException;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.DottedName;
import org.qssc.compiler.internal.syntax.SourceFile;
import org.qssc.internal.util.TextFile;

/** Finds the model that a file or a library's folder is run for. */
public final class Resolver {
  public static final Set<String> MODEL_KINDS = Set.of("model", "class", "block");

  private Resolver() {}

  /** A library is a folder with package.mo, or that file. */
  public static boolean isLibrary(Path given) {
    return Files.isDirectory(given)
        ? Files.isRegularFile(given.resolve("package.mo"))
        : given.endsWith("package.mo") && Files.isRegularFile(given);
  }

  public static ModelSource inLibrary(Path given, String model, List<Path> packagePath, Log log) {
    Path folder = Files.isDirectory(given) ? given : folderOf(given);
    if (model.isEmpty()) {
      throw new SettingException(
          given + " is a library; name the class to run, as in --model Library.Examples.First");
    }
    Path root = root(folder);
    Libraries libraries = new Libraries(searched(folderOf(root), packagePath), log);
    libraries.open(root);
    return new ModelSource(
        libraries, Definition.holding(List.of()), "", DottedName.parts(model), false);
  }

  /** Without a name, the model that is named {@code stem}, or else the last. */
  public static ModelSource inFile(
      Path file, SourceFile source, String stem, String model, List<Path> packagePath, Log log) {
    Libraries libraries = new Libraries(searched(folderOf(file), packagePath), log);
    source.classes().forEach(libraries::noteUses);
    if (!source.within().isEmpty() && isLibrary(folderOf(file))) {
      libraries.open(root(folderOf(file)));
    }
    Definition top = Definition.holding(source.classes());
    String relative =
        model.startsWith(source.within() + ".")
            ? model.substring(source.within().length() + 1)
            : model;
    List<String> path = DottedName.parts(relative);
    if (top.classNames().contains(path.get(0))) {
      return new ModelSource(libraries, top, source.within(), path, true);
    }
    Map<List<String>, Definition> models = new LinkedHashMap<>();
    findModels(top, List.of(), models);
    List<List<String>> named =
        models.keySet().stream()
            .filter(
                candidate ->
                    candidate
                        .get(candidate.size() - 1)
                        .replace("'", "")
                        .equals(model.isEmpty() ? stem : model))
            .toList();
    if (!model.isEmpty()) {
      return new ModelSource(
          libraries,
          top,
          source.within(),
          named.size() == 1 ? named.get(0) : DottedName.parts(model),
          named.size() == 1);
    }
    if (models.isEmpty()) {
      throw log.fatal(
          source.classes().isEmpty() ? 0 : source.classes().get(0).site,
          "this file holds no model; write 'model Name ... end Name;'");
    }
    List<List<String>> candidates = named.isEmpty() ? List.copyOf(models.keySet()) : named;
    List<String> chosen = candidates.get(candidates.size() - 1);
    if (models.size() > 1) {
      log.note(
          Objects.requireNonNull(models.get(chosen)).site,
          "the file holds " + models.size() + " models; this is the one that runs");
    }
    return new ModelSource(libraries, top, source.within(), chosen, true);
  }

  private static void findModels(
      Definition holder, List<String> path, Map<List<String>, Definition> models) {
    for (String name : holder.classNames()) {
      Definition inner = Objects.requireNonNull(holder.inner(name));
      if (MODEL_KINDS.contains(inner.kind) && !inner.is("partial")) {
        models.put(Lists.append(path, name), inner);
      } else if (inner.kind.equals("package")) {
        findModels(inner, Lists.append(path, name), models);
      }
    }
  }

  public static Path folderOf(Path file) {
    Path parent = file.getParent();
    return parent != null && !file.endsWith("..") && !file.endsWith(".")
        ? parent
        : Files.isDirectory(file) ? file.resolve("..").normalize() : Path.of("");
  }

  /** The outermost folder of the library that a package belongs to. */
  private static Path root(Path folder) {
    Path root = folder;
    while (root.toAbsolutePath().normalize().getNameCount() > 0 && isLibrary(folderOf(root))) {
      root = folderOf(root);
    }
    return root;
  }

  private static List<Path> searched(Path beside, List<Path> packagePath) {
    List<Path> folders = Lists.concat(List.of(beside), packagePath);
    for (String name :
        Objects.requireNonNullElse(System.getenv("MODELICAPATH"), "")
            .split(File.pathSeparator, -1)) {
      if (!name.isBlank()) {
        folders.add(TextFile.path(name));
      }
    }
    return folders;
  }
}
