package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;

/** Statements as a function, from all that they read of the model to all that they assign. */
final class AlgorithmFunction {
  private final UserFunction function;
  private final Function<Variable, Tensor> before;
  private final List<Variable> assigned;
  private final List<Tensor> arguments = new ArrayList<>(List.of(Tensor.of(Exprs.TIME)));
  private final Map<Variable, Variable> present = new HashMap<>();

  /** The inputs that stand for pre() and der() of variables. */
  private final Map<Op, Map<Variable, Variable>> timed = new EnumMap<>(Op.class);

  private final Variable time;
  private final Invocation invocation;

  /** The function gives a variable's value where the statements begin. */
  AlgorithmFunction(List<Stmt> statements, Function<Variable, Tensor> before, int site) {
    this.before = before;
    function = new UserFunction("the algorithm", site);
    assigned = Stmt.targets(statements).stream().map(Expr::variable).distinct().toList();
    time = function.declareInput("time", ValueType.REAL, 0, null, site);
    List<Stmt> body = new ArrayList<>();
    for (Variable variable : assigned) {
      Variable first = input(variable, before.apply(variable), site);
      Variable output = function.declare(variable.name, variable.type, first.shape(), site);
      function.addOutput(output);
      present.put(variable, output);
      body.addAll(
          variable.rank() == 0 ? List.of() : List.of(new Stmt.Allocate(output, output.sizes)));
      body.addAll(Assignments.of(output.whole(site), first.whole(site), Stmt.Store.DIRECT, site));
    }
    function.finish(Lists.concat(body, Stmt.map(statements, this::localize, this::localize)));
    if (assigned.isEmpty()) {
      function.addOutput(function.declare("", ValueType.REAL, List.of(), site));
    }
    invocation = new Invocation(function, arguments, Map.of(), 0, site);
  }

  List<Variable> assigned() {
    return assigned;
  }

  Tensor after(Variable variable) {
    return invocation.value(assigned.indexOf(variable));
  }

  /** The call, where the statements only check. */
  Expr effect() {
    return invocation.effect();
  }

  private Variable input(Variable variable, Tensor value, int site) {
    arguments.add(value);
    return function.declareInput(variable.name, variable.type, variable.rank(), null, site);
  }

  /**
   * Rewrites what is read of the model in terms of the function's variables, and adds the inputs
   * that this takes.
   */
  private Expr localize(Expr expr) {
    if (expr.op == Op.SLOPED || expr.op == Op.HOMOTOPY) {
      return localize(expr.operand(0));
    }
    boolean isTimed = expr.op == Op.PRE || expr.op == Op.DER;
    if (expr.op == Op.SAMPLE || expr.op == Op.DELAY || (isTimed && expr.operand(0).op != Op.REF)) {
      throw new Refusal(
          expr.site,
          "sample, delay and der of an expression, cannot stand in an algorithm with while-loops or loops of open length; give the value a variable in an equation");
    }
    Expr read = isTimed ? expr.operand(0) : expr;
    if (read.op != Op.REF || read.isRef(Role.CONSTANT) || read.isRef(Role.LOCAL)) {
      return expr.op == Op.TIME ? time.whole(expr.site).at() : expr.map(this::localize);
    }
    Variable input =
        (isTimed ? timed.computeIfAbsent(expr.op, absent -> new HashMap<>()) : present)
            .computeIfAbsent(
                read.variable(),
                variable ->
                    input(
                        variable,
                        isTimed
                            ? variable
                                .whole(expr.site)
                                .map(variable.type, element -> expr.with(List.of(element)))
                            : before.apply(variable),
                        expr.site));
    return Exprs.ref(input, Lists.map(read.operands, this::localize), expr.site);
  }
}
