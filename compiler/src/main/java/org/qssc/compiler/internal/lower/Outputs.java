package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.List;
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
import org.qssc.internal.meta.ValueType;

/** Keeps an output that a call leaves unassigned from passing for 0. */
final class Outputs {
  private final UserFunction function;
  private final ModelDraft model;

  Outputs(UserFunction function, ModelDraft model) {
    this.function = function;
    this.model = model;
  }

  /**
   * A lone scalar output that is left out ends the run. Any other Real is NaN, which does so where
   * it is used.
   */
  List<Stmt> guard(List<Stmt> prologue, List<Stmt> body) {
    if (function.outputs.isEmpty()) {
      // A call that is made for its effect still needs something to give.
      function.addOutput(function.declare("", ValueType.REAL, List.of(), function.site));
      return Lists.concat(prologue, body);
    }
    List<Stmt> code = new ArrayList<>(prologue);
    List<Variable> bound = Lists.map(Stmt.targets(prologue), Expr::variable);
    List<Variable> assigned = Lists.map(Stmt.targets(body), Expr::variable);
    for (Variable output : function.outputs) {
      if (bound.contains(output)
          || output.sizes.contains(Exprs.ZERO)
          || (output.rank() == 0 && isAlwaysAssigned(output, body))) {
        continue;
      }
      if (!assigned.contains(output) && function.outputs.size() == 1) {
        throw new Refusal(output.site, function.name + " never assigns its output " + output.name);
      }
      if (isRead(output, body)) {
        continue;
      }
      if (function.outputs.size() == 1 && output.rank() == 0) {
        return Lists.concat(code, tracked(output, body));
      }
      if (output.type == ValueType.REAL) {
        code.addAll(
            Assignments.of(
                output.whole(output.site),
                new Tensor(output.type, output.shape(), position -> Exprs.real(Double.NaN)),
                Stmt.Store.DIRECT,
                output.site));
      } else if (!assigned.contains(output)) {
        throw new Refusal(output.site, function.name + " never assigns its output " + output.name);
      }
    }
    return Lists.concat(code, body);
  }

  private static boolean isAlwaysAssigned(Variable output, List<Stmt> block) {
    for (Stmt stmt : block) {
      if (stmt instanceof Stmt.Assign assign
          ? assign.target().refersTo(output)
          : stmt instanceof Stmt.If branch
              ? isAlwaysAssigned(output, branch.then())
                  && isAlwaysAssigned(output, branch.otherwise())
              : stmt instanceof Stmt.With with && isAlwaysAssigned(output, with.body())) {
        return true;
      }
      if (Stmt.jumps(stmt)) {
        return false;
      }
    }
    return false;
  }

  /** Such an output is a sum or a count that begins at 0, as all of a function's variables do. */
  private static boolean isRead(Variable output, List<Stmt> body) {
    List<Expr> read = new ArrayList<>();
    Stmt.visit(body, read::add);
    return read.stream()
        .anyMatch(root -> root.contains(expr -> expr.op == Op.REF && expr.refersTo(output)));
  }

  private List<Stmt> tracked(Variable output, List<Stmt> body) {
    Expr given =
        function
            .declare("assigned", ValueType.BOOLEAN, List.of(), output.site)
            .whole(output.site)
            .at();
    List<Stmt> check =
        model.require(
            given,
            function.name + " returns without having assigned its output " + output.name,
            output.site);
    List<Stmt> marked =
        Stmt.expand(
            body,
            assign ->
                assign.target().refersTo(output)
                    ? List.of(assign, new Stmt.Assign(given, Exprs.TRUE, Stmt.Store.DIRECT))
                    : List.of(assign));
    return Lists.concat(beforeReturns(marked, check), check);
  }

  private static List<Stmt> beforeReturns(List<Stmt> block, List<Stmt> check) {
    List<Stmt> code = new ArrayList<>();
    for (Stmt stmt : block) {
      code.addAll(stmt instanceof Stmt.Jump jump && jump.isReturn() ? check : List.of());
      code.add(
          stmt instanceof Stmt.If branch
              ? new Stmt.If(
                  branch.condition(),
                  beforeReturns(branch.then(), check),
                  beforeReturns(branch.otherwise(), check))
              : stmt instanceof Stmt.For loop
                  ? new Stmt.For(loop.loop(), beforeReturns(loop.body(), check))
                  : stmt instanceof Stmt.While loop
                      ? new Stmt.While(
                          loop.condition(), beforeReturns(loop.body(), check), loop.site())
                      : stmt);
    }
    return code;
  }
}
