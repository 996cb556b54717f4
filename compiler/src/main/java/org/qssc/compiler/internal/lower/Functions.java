package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.resolve.Namespace;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Term;

/** Lowers a function when it is first called. */
final class Functions {
  private final Lowering lowering;
  private final Externals externals;
  private final Map<Namespace, Optional<UserFunction>> done = new HashMap<>();

  Functions(Lowering lowering, ClassLoader classPath) {
    this.lowering = lowering;
    externals = new Externals(lowering, classPath);
  }

  UserFunction function(Namespace namespace) {
    if (!done.containsKey(namespace)) {
      done.put(namespace, Optional.empty());
      namespace.check();
      lowering.log.attempt(() -> define(namespace));
    }
    return done.getOrDefault(namespace, Optional.empty())
        .orElseThrow(
            () ->
                new Refusal(
                    namespace.definition.site,
                    lowering.log.hasErrors()
                        ? ""
                        : "the declarations of "
                            + namespace.definition.name
                            + " call the function itself"));
  }

  private void define(Namespace namespace) {
    Definition definition = namespace.definition;
    if (definition.alias != null) {
      throw new Refusal(
          definition.site,
          "short function definitions are not supported; call "
              + definition.alias.type()
              + " directly");
    }
    UserFunction function = new UserFunction(definition.name, definition.site);
    List<Stmt> body = new ArrayList<>();
    Scope scope = Scope.of(namespace, Scope.Place.FUNCTION);
    for (boolean inputs : List.of(true, false)) {
      for (Definition.Component component : definition.components) {
        if (component.prefixes().contains("input") == inputs) {
          scope =
              scope.with(
                  component.name(),
                  declare(component, function, scope, body).whole(component.site()));
        }
      }
    }
    // From here on, recursive calls find the signature.
    done.put(namespace, Optional.of(function));
    if (definition.external != null) {
      body.add(externals.call(definition.external, function, scope));
    }
    for (Definition.Section section : definition.sections) {
      if (!section.algorithm() || section.initial()) {
        throw new Refusal(definition.site, "a function has an algorithm section, not equations");
      }
      body.addAll(new Statements(lowering, function.inputs).block(section.items(), scope));
    }
    List<Variable> assigned = Lists.map(Stmt.targets(body), Expr::variable);
    for (Variable output : function.outputs) {
      if (!assigned.contains(output) && !lowering.log.hasErrors()) {
        throw new Refusal(output.site, function.name + " never assigns its output " + output.name);
      }
    }
    function.finish(body);
  }

  private Variable declare(
      Definition.Component component, UserFunction function, Scope scope, List<Stmt> prologue) {
    int site = component.site();
    Types.Resolved resolved = Types.resolve(component, scope.namespace());
    Term binding = component.modifier().value();
    Tensor value =
        binding == null
            ? null
            : Types.require(
                resolved.type(), lowering.expressions.lower(binding, scope), binding.site());
    if (component.prefixes().contains("input")) {
      Variable input =
          function.declareInput(
              component.name(), resolved.type(), resolved.dimensions().size(), value, site);
      for (int d = 0; d < input.rank(); d++) {
        Term dimension = resolved.dimensions().get(d);
        if (!(dimension instanceof Term.Blank)) {
          Expr size =
              lowering.expressions.whole(dimension, scope.with(input.name, input.whole(site)));
          prologue.add(new Stmt.Evaluate(Assignments.commonSize(input.shape().get(d), size, site)));
        }
      }
      return input;
    }
    Variable variable =
        function.declare(
            component.name(),
            resolved.type(),
            lowering.expressions.sizes(resolved.dimensions(), value, scope),
            site);
    if (variable.rank() > 0) {
      prologue.add(new Stmt.Allocate(variable, variable.sizes));
    }
    if (value != null) {
      prologue.addAll(Assignments.of(variable.whole(site), value, Stmt.Store.DIRECT, site));
    }
    if (component.prefixes().contains("output")) {
      function.addOutput(variable);
    }
    return variable;
  }
}
