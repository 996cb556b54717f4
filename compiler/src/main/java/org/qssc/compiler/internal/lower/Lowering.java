package org.qssc.compiler.internal.lower;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.syntax.Definition;

/**
 * Turns the definitions of a file into a checked {@link FlatModel}, and holds the parts that do it.
 */
public final class Lowering {
  private static final Set<String> MODEL_KINDS = Set.of("model", "class", "block");

  final Log log;
  final FlatModel model;
  final Expressions expressions;
  final Declarations declarations;
  final Calls calls;
  final Functions functions;
  final Whens whens;
  final List<Stmt> initialChecks = new ArrayList<>();

  private Lowering(Namespace home, Map<String, String> settings, ClassLoader classPath, Log log) {
    this.log = log;
    model = new FlatModel(home.definition.name.replace("'", ""), log.sources());
    expressions = new Expressions(this);
    declarations = new Declarations(this, home, settings);
    calls = new Calls(this);
    functions = new Functions(this, classPath);
    whens = new Whens(this);
  }

  /** Settings that name constants are applied; the others become the model's presets. */
  public static FlatModel lower(
      List<Definition> file,
      String stem,
      List<Path> packageFolders,
      Map<String, String> settings,
      ClassLoader classPath,
      Log log) {
    List<Namespace> models = new ArrayList<>();
    findModels(new Packages(packageFolders, log).file(file), models);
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
    Map<String, String> remaining = new LinkedHashMap<>(settings);
    return new Lowering(home, remaining, classPath, log).lowerModel(home, remaining);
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

  private FlatModel lowerModel(Namespace home, Map<String, String> settings) {
    Definition definition = home.definition;
    if (definition.alias != null || definition.external != null) {
      log.error(
          definition.site,
          "a model defined by another class or by external code is not supported; write its equations out");
    }
    home.check();
    Equations equations =
        new Equations(this, Scope.of(home, Scope.Place.EQUATION), model.equations);
    Equations initialEquations =
        new Equations(this, Scope.of(home, Scope.Place.INITIAL), model.initialEquations);
    declarations.declareAll(equations);
    for (Definition.Section section : definition.sections) {
      if (!section.algorithm()) {
        section
            .items()
            .forEach(section.initial() ? initialEquations::equation : equations::equation);
      } else if (section.initial()) {
        model.initialization =
            Lists.concat(
                model.initialization,
                new Statements(this, List.of())
                    .block(section.items(), Scope.of(home, Scope.Place.INITIAL)));
      } else {
        log.attempt(
            () ->
                new Algorithms(this).lower(section.items(), Scope.of(home, Scope.Place.ALGORITHM)));
      }
    }
    model.initialChecks = initialChecks;
    List<String> presets = new ArrayList<>();
    settings.forEach((name, value) -> Collections.addAll(presets, name, value));
    log.attempt(() -> new Annotations(this, home).read(definition, presets));
    log.stopIfErrors();
    model.families.addAll(whens.ordered());
    return model;
  }
}
