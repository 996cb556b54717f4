package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qssc.compiler.internal.flatten.FlatFunction;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.ValueType;

/** Lowers a function when it is first called. */
final class Functions {
  /** A longer formula stays a call, so that calls of calls cannot swell. */
  private static final int MOST_INLINED = 200;

  private final Lowering lowering;
  final Externals externals;
  private final Map<String, Optional<UserFunction>> done = new HashMap<>();
  private final Map<String, FlatFunction> flattened = new HashMap<>();

  Functions(Lowering lowering, ClassLoader classPath) {
    this.lowering = lowering;
    externals = new Externals(lowering, classPath);
  }

  UserFunction function(String name) {
    FlatFunction flat = flat(name);
    if (!done.containsKey(name)) {
      done.put(name, Optional.empty());
      lowering.log.attempt(() -> define(name, flat));
    }
    return done.getOrDefault(name, Optional.empty())
        .orElseThrow(
            () ->
                new Refusal(
                    flat.site(),
                    lowering.log.hasErrors()
                        ? ""
                        : "the declarations of " + flat.name() + " call the function itself"));
  }

  private FlatFunction flat(String name) {
    return flattened.computeIfAbsent(name, lowering.symbols::function);
  }

  private void define(String name, FlatFunction flat) {
    UserFunction function = new UserFunction(flat.name(), flat.site());
    FunctionVariables variables = new FunctionVariables(lowering.expressions, flat, function);
    // From here on, recursive calls find the signature.
    done.put(name, Optional.of(function));
    List<Stmt> body = new ArrayList<>();
    if (flat.external() != null) {
      body.addAll(externals.call(flat, flat.external(), function, variables.scope()));
    }
    body.addAll(new Statements(lowering, function.inputs).block(flat.body(), variables.scope()));
    Stmt.targets(body).forEach(target -> function.settled.remove(target.variable()));
    List<Stmt> whole = Lists.concat(variables.prologue, body);
    function.finish(
        lowering.log.hasErrors()
            ? whole
            : new Outputs(function, lowering.model).guard(variables.prologue, body));
    addDerivatives(function, flat);
    if ((flat.inline() || lowering.hasComponents) && function.formulas.isEmpty()) {
      offerFormula(function);
    }
  }

  /**
   * One assignment for each output can stand in the caller's equation, which may then be solved for
   * what it reads.
   */
  private static void offerFormula(UserFunction function) {
    List<Stmt.Evaluate> checks = Lists.only(Stmt.Evaluate.class, function.body);
    List<Stmt.Assign> assignments = Lists.only(Stmt.Assign.class, function.body);
    int outputs = function.outputs.size();
    if (function.draws
        || function.callsC
        || function.asserts
        || function.body.size() != checks.size() + outputs
        || function.variables.size() != function.inputs.size() + outputs
        || assignments.stream().map(Stmt.Assign::target).distinct().count() != outputs
        || !assignments.stream().allMatch(assignment -> isPlain(assignment, function))) {
      return;
    }
    checks.forEach(check -> function.sizeChecks.add(check.expr()));
    assignments.forEach(
        assignment ->
            function.formulas.put(
                assignment.target().variable(),
                function.rough
                    ? Expr.of(Op.NO_EVENT, ValueType.REAL, function.site, assignment.value())
                    : assignment.value()));
  }

  private static boolean isPlain(Stmt.Assign assignment, UserFunction function) {
    return assignment.target().type == ValueType.REAL
        && assignment.target().operands.isEmpty()
        && assignment.value().size <= MOST_INLINED
        && !assignment
            .value()
            .contains(part -> part.op == Op.REF && function.outputs.contains(part.variable()));
  }

  /**
   * A body is differentiated exactly, so an annotation matters only where it says something else.
   */
  private void addDerivatives(UserFunction function, FlatFunction flat) {
    for (FlatFunction.Derivative annotation : flat.derivatives()) {
      if ((annotation.ignored().isEmpty() && !function.callsC) || !function.formulas.isEmpty()) {
        continue;
      }
      UserFunction derivative = function(annotation.function());
      List<Integer> moving = new ArrayList<>();
      List<Integer> steady = new ArrayList<>();
      for (int k = 0; k < function.inputs.size(); k++) {
        Variable input = function.inputs.get(k);
        if (input.type == ValueType.REAL && !annotation.ignored().contains(input.name)) {
          (annotation.steady().contains(input.name) ? steady : moving).add(k);
        }
      }
      // A higher derivative adds only those of the derivatives that the last one added.
      int added = derivative.inputs.size() - function.inputs.size();
      if (added < 0
          || added > moving.size()
          || (annotation.order() == 1 && added != moving.size())
          || derivative.outputs.size()
              != function.outputs.stream()
                  .filter(output -> output.type == ValueType.REAL)
                  .count()) {
        throw new Refusal(
            derivative.site,
            derivative.name
                + " does not have the inputs and outputs of a derivative of "
                + function.name);
      }
      lowering.model.flags |= ModelInfo.USES_CALCULUS;
      function.derivatives.add(
          new UserFunction.Derivative(
              derivative, Lists.from(moving, moving.size() - added), steady));
    }
  }
}
