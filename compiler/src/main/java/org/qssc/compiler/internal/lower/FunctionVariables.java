package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.flatten.Declaration;
import org.qssc.compiler.internal.flatten.FlatFunction;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;

/** Declares the variables of a function, each after those that its sizes and binding read. */
final class FunctionVariables {
  /** Checks the inputs' sizes, and gives the other variables their room and first values. */
  final List<Stmt> prologue = new ArrayList<>();

  private final Expressions expressions;
  private final UserFunction function;
  private final Map<String, Declaration> declarations = new LinkedHashMap<>();
  private final Map<String, Variable> declared = new HashMap<>();
  private final Set<String> begun = new HashSet<>();
  private Scope scope = Scope.of(Scope.Place.FUNCTION);

  FunctionVariables(Expressions expressions, FlatFunction flat, UserFunction function) {
    this.expressions = expressions;
    this.function = function;
    flat.variables().forEach(variable -> declarations.put(variable.name(), variable));
    List<Declaration> inputs =
        flat.variables().stream().filter(variable -> variable.is("input")).toList();
    inputs.forEach(this::declare);
    flat.variables().forEach(this::declare);
    function.inputs.clear();
    inputs.forEach(input -> function.inputs.add(declare(input)));
    inputs.forEach(this::checkSizes);
    flat.variables().stream()
        .filter(variable -> variable.is("output"))
        .forEach(output -> function.addOutput(declare(output)));
  }

  Scope scope() {
    return scope;
  }

  private Variable declare(Declaration declaration) {
    Variable variable = declared.get(declaration.name());
    if (variable == null) {
      if (!begun.add(declaration.name())) {
        throw new Refusal(
            declaration.site(), "the declaration of " + declaration.name() + " depends on itself");
      }
      List<Term> read =
          declaration.is("input") && declaration.binding() == null
              ? new ArrayList<>()
              : Lists.map(declaration.around(), Term.Iteration::range);
      read.addAll(declaration.is("input") ? List.of() : declaration.dimensions());
      if (declaration.binding() != null) {
        read.add(declaration.binding());
      }
      read.forEach(
          root ->
              Term.each(
                  root,
                  term -> {
                    Declaration other =
                        term instanceof Term.Name name ? declarations.get(name.path()) : null;
                    if (other != null && !begun.contains(other.name())) {
                      declare(other);
                    }
                  }));
      variable = declaration.is("input") ? input(declaration) : local(declaration);
      declared.put(declaration.name(), variable);
      scope = scope.with(declaration.name(), variable.whole(declaration.site()));
    }
    return variable;
  }

  private @Nullable Tensor value(Declaration declaration, Shape shape) {
    Term binding = declaration.binding();
    return binding == null
        ? null
        : Types.require(
            declaration.type(), expressions.lower(binding, shape.scope), binding.site());
  }

  /** A default is evaluated by the caller, so it may read the model's parameters. */
  private Variable input(Declaration declaration) {
    Tensor byDefault = null;
    if (declaration.binding() != null
        && declaration.around().stream().noneMatch(index -> index.range() instanceof Term.Blank)) {
      Shape shape = new Shape(expressions, declaration, scope.at(Scope.Place.DECLARATION));
      Tensor own = Objects.requireNonNull(value(declaration, shape));
      byDefault = declaration.around().isEmpty() ? own : shape.spread(own, shape.sizes(own));
    }
    return function.declareInput(
        declaration.name(), declaration.type(), declaration.rank(), byDefault, declaration.site());
  }

  private void checkSizes(Declaration declaration) {
    List<Expr> shape = declare(declaration).shape();
    for (int d = 0; d < declaration.dimensions().size() && declaration.around().isEmpty(); d++) {
      Term dimension = declaration.dimensions().get(d);
      if (!(dimension instanceof Term.Blank)) {
        prologue.add(
            new Stmt.Evaluate(
                Assignments.commonSize(
                    shape.get(d), expressions.whole(dimension, scope), declaration.site())));
      }
    }
  }

  private Variable local(Declaration declaration) {
    int site = declaration.site();
    Shape shape = new Shape(expressions, declaration, scope);
    Tensor own = value(declaration, shape);
    Variable variable =
        function.declare(declaration.name(), declaration.type(), shape.sizes(own), site);
    if (variable.rank() > 0) {
      prologue.add(new Stmt.Allocate(variable, variable.sizes));
    }
    if (own != null) {
      Tensor value = declaration.around().isEmpty() ? own : shape.spread(own, variable.sizes);
      prologue.addAll(Assignments.of(variable.whole(site), value, Stmt.Store.DIRECT, site));
      function.settled.put(variable, value);
    }
    return variable;
  }
}
