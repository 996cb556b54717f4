package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.c.CBuild;
import org.qssc.compiler.internal.flatten.Decisions;
import org.qssc.compiler.internal.flatten.Declaration;
import org.qssc.compiler.internal.flatten.FlatClass;
import org.qssc.compiler.internal.flatten.Symbols;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.internal.meta.ModelInfo;

/** Turns a flat class into a checked {@link FlatModel}, and holds the parts that do it. */
public final class Lowering {
  final Log log;
  final Symbols symbols;
  final ModelDraft model = new ModelDraft();
  final Expressions expressions;
  final Declarations declarations;
  final Calls calls;
  final Functions functions;
  final Whens whens;
  final Connections connections;

  /**
   * Whether short loops are written out, since the equations of components seldom keep one part
   * through a loop.
   */
  final boolean hasComponents;

  /** Whether Real inputs are states that can follow straight lines, and not discrete. */
  private boolean rampsInputs;

  boolean hasDelays;

  Lowering(FlatClass flat, Map<String, String> settings, ClassLoader classPath, Log log) {
    this.log = log;
    symbols = flat.symbols();
    hasComponents = flat.variables().stream().anyMatch(variable -> variable.is(Declaration.NESTED));
    expressions = new Expressions(this);
    declarations = new Declarations(this, new Usage(flat), new Presets(settings, model));
    calls = new Calls(this);
    functions = new Functions(this, classPath);
    whens = new Whens(this);
    connections = new Connections(this);
  }

  /**
   * Settings that name constants are applied; the others become the model's presets. A model that
   * takes a Real input for a discrete value, as in change(u), needs {@code rampsInputs} off.
   */
  public static FlatModel lower(
      FlatClass flat,
      Map<String, String> settings,
      ClassLoader classPath,
      boolean rampsInputs,
      boolean buildsC,
      Log log) {
    Lowering lowering = new Lowering(flat, settings, classPath, log);
    lowering.rampsInputs = rampsInputs;
    return lowering.lowerModel(flat, buildsC);
  }

  boolean rampsInputs() {
    return rampsInputs;
  }

  private FlatModel lowerModel(FlatClass flat, boolean buildsC) {
    Equations equations = new Equations(this, Scope.of(Scope.Place.EQUATION), model.equations);
    Equations initialEquations =
        new Equations(this, Scope.of(Scope.Place.INITIAL), model.initialEquations);
    declarations.declareAll(flat.variables(), equations);
    for (Definition.Section section : flat.sections()) {
      if (!section.algorithm()) {
        section
            .items()
            .forEach(section.initial() ? initialEquations::equation : equations::equation);
      } else if (section.initial()) {
        model.initialAlgorithm.addAll(
            new Statements(this, List.of()).block(section.items(), Scope.of(Scope.Place.INITIAL)));
      } else {
        log.attempt(
            () -> new Algorithms(this).lower(section.items(), Scope.of(Scope.Place.ALGORITHM)));
      }
    }
    log.attempt(() -> new Annotations(this).read(flat.experiment()));
    log.stopIfErrors();
    log.attempt(() -> connections.finish(flat.variables()));
    if (hasComponents) {
      VanishingFactors.drop(model);
    }
    for (int k = 0; k < symbols.decisions().size(); k++) {
      keep(symbols.decisions().get(k));
    }
    log.stopIfErrors();
    if (!functions.externals.c.functions.isEmpty()) {
      model.flags |= ModelInfo.CALLS_C;
      model.string(buildsC ? CBuild.of(functions.externals.c.functions).encode() : "");
    }
    List<Family.Clause> clauses =
        Lists.concat(
            Lists.map(model.inputs(), input -> DrivenInputs.clause(input, model)), whens.ordered());
    FlatModel lowered =
        model.finish(
            flat.name(), log.sources(), hasDelays ? Delays.replace(model, clauses) : clauses);
    SizeLimit.enforce(lowered, log);
    return lowered;
  }

  private void keep(Decisions.Decision decision) {
    List<Loop> loops = new ArrayList<>();
    Expr condition =
        expressions.condition(
            decision.condition(),
            expressions.iterateAll(decision.around(), Scope.of(Scope.Place.DECLARATION), loops));
    model.assume(
        loops, decision.holds() ? condition : Exprs.not(condition), decision.condition().site());
  }
}
