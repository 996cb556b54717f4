package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.resolve.Namespace;
import org.qssc.compiler.internal.syntax.Definition;

/** Turns a class into a checked {@link FlatModel}, and holds the parts that do it. */
public final class Lowering {

  final Log log;
  final ModelDraft model = new ModelDraft();
  final Expressions expressions;
  final Declarations declarations;
  final Calls calls;
  final Functions functions;
  final Whens whens;

  private Lowering(Namespace home, Map<String, String> settings, ClassLoader classPath, Log log) {
    this.log = log;

    expressions = new Expressions(this);
    declarations = new Declarations(this, home, settings);
    calls = new Calls(this);
    functions = new Functions(this, classPath);
    whens = new Whens(this);
  }

  /** Settings that name constants are applied; the others become the model's presets. */
  public static FlatModel lower(
      Namespace home, Map<String, String> settings, ClassLoader classPath, Log log) {
    Map<String, String> remaining = new LinkedHashMap<>(settings);
    return new Lowering(home, remaining, classPath, log).lowerModel(home, remaining);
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
        model.initialAlgorithm.addAll(
            new Statements(this, List.of())
                .block(section.items(), Scope.of(home, Scope.Place.INITIAL)));
      } else {
        log.attempt(
            () ->
                new Algorithms(this).lower(section.items(), Scope.of(home, Scope.Place.ALGORITHM)));
      }
    }

    List<String> presets = new ArrayList<>();
    settings.forEach((name, value) -> Collections.addAll(presets, name, value));
    log.attempt(() -> new Annotations(this, home).read(definition, presets));
    log.stopIfErrors();
    FlatModel flat = model.finish(definition.name.replace("'", ""), log.sources(), whens.ordered());
    SizeLimit.enforce(flat, log);
    return flat;
  }
}
