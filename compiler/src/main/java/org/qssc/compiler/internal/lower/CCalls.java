package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.qssc.compiler.internal.c.CFunction;
import org.qssc.compiler.internal.flatten.Declaration;
import org.qssc.compiler.internal.flatten.FlatFunction;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.code.Foreign;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;

/** Lowers the bodies of C functions, and gathers what is to be built. */
final class CCalls {
  final List<CFunction> functions = new ArrayList<>();
  private final Lowering lowering;
  private final Map<UserFunction, Integer> numbers = new HashMap<>();

  CCalls(Lowering lowering) {
    this.lowering = lowering;
  }

  List<Stmt> body(
      FlatFunction flat, Definition.External external, UserFunction function, Scope scope) {
    int site = external.site();
    if (!external.function().matches("[A-Za-z_]\\w*")) {
      throw new Refusal(site, "'" + external.function() + "' is not the name of a C function");
    }
    List<Term> written = external.arguments();
    Term result = external.result();
    boolean returns =
        written == null
            ? function.outputs.size() == 1 && function.outputs.get(0).rank() == 0
            : result != null;
    List<Tensor> values =
        written == null
            ? byDefault(flat, scope, returns, site)
            : Lists.map(
                result == null ? written : Lists.append(written, result),
                term -> lowering.expressions.lower(term, scope));
    List<CFunction.Argument> arguments = new ArrayList<>();
    List<Stmt> code = new ArrayList<>(List.of(Stmt.call(Intrinsic.C_BEGIN, site)));
    List<Stmt> results = new ArrayList<>();
    for (Tensor value : values) {
      CFunction.Argument argument = describe(value, flat, function, site);
      code.add(
          Stmt.call(
              Intrinsic.C_ARGUMENT,
              site,
              Exprs.integer(argument.kind() + (argument.isWritten() ? Foreign.WRITTEN : 0))));
      List<Loop> loops = Loop.over(value.sizes(), site);
      code.addAll(
          Stmt.inside(
              loops, List.of(Stmt.call(Intrinsic.C_PUT, site, value.at(Loop.indices(loops))))));
      if (argument.isWritten()) {
        results.add(Stmt.call(Intrinsic.C_SELECT, site, Exprs.integer(arguments.size())));
        results.addAll(fetch(value, site));
      }
      arguments.add(argument);
    }
    CFunction.Argument last = arguments.isEmpty() ? null : arguments.get(arguments.size() - 1);
    if (returns && (last == null || last.isArray() || !last.isWritten())) {
      throw new Refusal(
          site, "a C function returns one number to an output; pass an array as an argument");
    }
    FlatFunction.Linkage linkage = flat.linkage();
    int destructor =
        linkage.destructor().isEmpty()
            ? -1
            : numbers.getOrDefault(lowering.functions.function(linkage.destructor()), -1);
    numbers.put(function, functions.size());
    code.add(
        Stmt.call(
            Intrinsic.C_CALL,
            site,
            Exprs.integer(functions.size()),
            Exprs.integer(
                linkage.impure()
                    ? Foreign.IMPURE
                    : linkage.pure() ? Foreign.PURE : Foreign.UNDECLARED),
            Exprs.integer(destructor)));
    functions.add(new CFunction(external.function(), site, arguments, returns, linkage));
    function.callsC = true;
    function.mayKeepState = !linkage.pure();
    function.keepsState = linkage.impure() || (!linkage.pure() && function.inputs.isEmpty());
    return Lists.concat(code, results);
  }

  /** All variables in their order, each array with its sizes after it, and a lone result last. */
  private static List<Tensor> byDefault(FlatFunction flat, Scope scope, boolean returns, int site) {
    List<Tensor> values = new ArrayList<>();
    List<Tensor> result = new ArrayList<>();
    for (Declaration declaration : flat.variables()) {
      Tensor value = Objects.requireNonNull(scope.locals().get(declaration.name()));
      (returns && declaration.is("output") ? result : values).add(value);
      for (int d = 0; d < value.rank(); d++) {
        values.add(
            Tensor.of(
                Expr.of(
                    Op.SIZE, ValueType.INTEGER, value.sample().variable(), d, site, List.of())));
      }
    }
    return Lists.concat(values, result);
  }

  private static CFunction.Argument describe(
      Tensor value, FlatFunction flat, UserFunction function, int site) {
    Expr sample = value.sample();
    if (sample.contains(part -> part.op == Op.CALL)) {
      throw new Refusal(
          site,
          "an argument of a C function cannot call a function; give its value to a protected variable");
    }
    boolean isVariable = sample.isRef(Role.LOCAL);
    Declaration declaration =
        flat.variables().stream()
            .filter(own -> isVariable && own.name().equals(sample.variable().name))
            .findFirst()
            .orElse(null);
    int kind =
        declaration != null && declaration.is(Declaration.OBJECT)
            ? Foreign.OBJECT
            : value.type() == ValueType.REAL
                ? Foreign.REAL
                : value.type() == ValueType.STRING ? Foreign.STRING : Foreign.INTEGER;
    return new CFunction.Argument(
        kind,
        value.rank() > 0,
        isVariable
            && !function.inputs.contains(sample.variable())
            && (value.rank() > 0
                || declaration == null
                || declaration.binding() == null
                || declaration.is("output")),
        sample.op == Op.SIZE);
  }

  private static List<Stmt> fetch(Tensor target, int site) {
    Expr next =
        Expr.of(
            Op.RUNTIME,
            target.type() == ValueType.BOOLEAN ? ValueType.INTEGER : target.type(),
            Intrinsic.C_GET,
            0,
            site,
            List.of());
    List<Loop> loops = Loop.over(target.sizes(), site);
    return Stmt.inside(
        loops,
        List.of(
            new Stmt.Assign(
                target.at(Loop.indices(loops)),
                target.type() == ValueType.BOOLEAN
                    ? Exprs.not(Exprs.equal(next, Exprs.ZERO))
                    : next,
                Stmt.Store.DIRECT)));
  }
}
