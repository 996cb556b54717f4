package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.List;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.ModelHeader;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.ir.Variables;
import org.qssc.internal.meta.Experiment;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.ValueType;

/** What lowering has gathered so far. */
final class ModelDraft {
  final List<Equation> equations = new ArrayList<>();
  final List<Equation> initialEquations = new ArrayList<>();
  final List<Stmt> initialAlgorithm = new ArrayList<>();
  final List<Stmt> initialChecks = new ArrayList<>();
  final List<Equation> columns = new ArrayList<>();
  final List<Equation> bounds = new ArrayList<>();
  final Variable initial;
  final Variable terminal;
  Experiment experiment =
      new Experiment(
          "",
          Double.NaN,
          Double.NaN,
          Double.NaN,
          new double[0],
          new double[0],
          Double.NaN,
          Double.NaN,
          0,
          List.of());

  /** See {@code ModelInfo}. */
  int flags;

  private final List<Variable> variables = new ArrayList<>();
  private final List<String> strings = new ArrayList<>(List.of(""));

  ModelDraft() {
    // They come first, and so take the slots that Frame reserves for them.
    initial = add(phase("initial()"));
    terminal = add(phase("terminal()"));
  }

  private static Variable phase(String name) {
    return Variable.hidden(name, Role.DISCRETE, ValueType.BOOLEAN, List.of(), Sources.NOWHERE);
  }

  Variable add(Variable variable) {
    variables.add(variable);
    return variable;
  }

  Expr string(String text) {
    strings.add(text);
    return Exprs.constant(ValueType.STRING, strings.size() - 1);
  }

  FlatModel finish(String name, Sources sources, List<Family.Clause> clauses) {
    return new FlatModel(
        new ModelHeader(name, sources, strings, experiment, columns, List.of(), flags),
        new Variables(variables),
        equations,
        clauses,
        bounds,
        new FlatModel.InitialSection(initialAlgorithm, initialEquations, initialChecks));
  }
}
