package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Assumptions;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.ModelHeader;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.ir.Variables;
import org.qssc.internal.meta.Experiment;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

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
  final Arithmetic defaults = new Arithmetic();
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
  private final Map<Variable, Integer> numbers = new HashMap<>();
  private final Map<String, Integer> strings = new LinkedHashMap<>(Map.of("", 0));
  private final Set<Expr> assumed = new HashSet<>();
  private final List<Stmt> assumptions = new ArrayList<>();

  ModelDraft() {
    // They come first, and so take the slots that Frame reserves for them.
    initial = add(phase("initial()"));
    terminal = add(phase("terminal()"));
  }

  private static Variable phase(String name) {
    return Variable.hidden(name, Role.DISCRETE, ValueType.BOOLEAN, List.of(), Sources.NOWHERE);
  }

  Variable add(Variable variable) {
    numbers.put(variable, variables.size());
    variables.add(variable);
    return variable;
  }

  List<Variable> inputs() {
    return variables.stream().filter(variable -> variable.has(VariableInfo.INPUT)).toList();
  }

  int number(Variable variable) {
    return Objects.requireNonNull(numbers.get(variable));
  }

  /** Equal texts have one handle, so that == can compare those. */
  Expr string(String text) {
    strings.putIfAbsent(text, strings.size());
    return Exprs.constant(ValueType.STRING, strings.getOrDefault(text, 0));
  }

  /** Makes the compiled model refuse parameters under which a condition fails. */
  void assume(Expr condition, int site) {
    assume(List.of(), condition, site);
  }

  void assume(List<Loop> loops, Expr condition, int site) {
    if (!condition.isConstant() && assumed.add(condition)) {
      assumptions.addAll(
          Stmt.inside(
              condition.reads(Expr.INDEX) ? loops : List.of(),
              require(condition, Assumptions.message(condition), site)));
    }
  }

  List<Stmt> require(Expr condition, String message, int site) {
    return Stmt.when(
        condition, List.of(), List.of(Stmt.call(Intrinsic.REFUSE, site, string(message))));
  }

  /**
   * A constant in place of what follows from parameters, which must then keep to it; the same if it
   * is not known.
   */
  Expr fix(Expr expr, int site) {
    double value = expr.isStatic() ? defaults.byDefault(expr) : Double.NaN;
    if (Double.isNaN(value)) {
      return expr;
    }
    assume(Exprs.equal(expr, Exprs.constant(expr.type, value)), site);
    return Exprs.constant(expr.type, value);
  }

  Tensor withDefaultSizes(Tensor tensor) {
    return new Tensor(
        tensor.type(),
        Lists.map(
            tensor.sizes(),
            size ->
                Double.isNaN(defaults.byDefault(size))
                    ? size
                    : Exprs.integer(defaults.byDefault(size))),
        tensor.element());
  }

  /** Has a call made whenever its arguments may have changed, for the sake of its asserts. */
  void keepCalling(Expr call, Domain domain, int site) {
    bounds.add(
        new Equation(
            domain,
            new Slots(domain, this, site)
                .open("the result of this call", Role.ALGEBRAIC, ValueType.REAL),
            Expr.of(Op.NO_EVENT, ValueType.REAL, site, call),
            site));
  }

  FlatModel finish(String name, Sources sources, List<Family.Clause> clauses) {
    return new FlatModel(
        new ModelHeader(
            name, sources, List.copyOf(strings.keySet()), experiment, columns, List.of(), flags),
        new Variables(variables),
        equations,
        clauses,
        bounds,
        new FlatModel.InitialSection(
            initialAlgorithm, initialEquations, Lists.concat(assumptions, initialChecks)));
  }
}
