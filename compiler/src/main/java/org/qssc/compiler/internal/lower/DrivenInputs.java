package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/**
 * Gives each input a clause that takes up the next piece of its signal. Without a table, that is
 * never due.
 */
final class DrivenInputs {
  private DrivenInputs() {}

  static Family.Clause clause(Variable input, ModelDraft model) {
    int site = input.site;
    List<Loop> loops = Loop.over(input.shape(), site);
    Domain domain = Domain.SINGLE.inside(loops);
    Expr element = Exprs.ref(input, Loop.indices(loops), site);
    BiFunction<Intrinsic, Expr, Expr> signal =
        (intrinsic, time) ->
            Exprs.runtime(
                intrinsic,
                site,
                Exprs.integer(model.number(input)),
                Attributes.offset(loops),
                time);
    Expr due =
        companion(
            input,
            "the next row of ",
            domain,
            signal.apply(Intrinsic.INPUT_NEXT, Exprs.TIME),
            model);
    Expr value = signal.apply(Intrinsic.INPUT_VALUE, due);
    List<Stmt> body =
        new ArrayList<>(
            List.of(
                new Stmt.Assign(
                    element,
                    input.type == ValueType.BOOLEAN ? Exprs.equal(value, Exprs.ONE) : value,
                    Stmt.Store.EVENT)));
    if (input.role == Role.STATE) {
      Expr slope =
          companion(
              input,
              "the slope of ",
              domain,
              signal.apply(Intrinsic.INPUT_SLOPE, Exprs.TIME),
              model);
      model.equations.add(new Equation(domain, Exprs.derivative(element), slope, site));
      body.add(new Stmt.Assign(slope, signal.apply(Intrinsic.INPUT_SLOPE, due), Stmt.Store.EVENT));
    }
    body.add(new Stmt.Assign(due, signal.apply(Intrinsic.INPUT_NEXT, due), Stmt.Store.EVENT));
    return Family.Clause.implicit(
        domain, Exprs.binary(Op.LESS_EQUAL, due, Exprs.TIME, site), body, site);
  }

  private static Expr companion(
      Variable input, String what, Domain domain, Expr start, ModelDraft model) {
    Variable variable =
        Variable.declared(
            new Variable.Signature(
                what + input.name, Role.DISCRETE, ValueType.REAL, input.shape(), input.site),
            VariableInfo.HIDDEN | VariableInfo.STEPWISE,
            new Variable.Attributes("", "", 1, true, 0, Double.NaN, 0),
            new Tensor(ValueType.REAL, input.shape(), position -> domain.at(start, position)));
    return Exprs.ref(model.add(variable), Loop.indices(domain.loops()), input.site);
  }
}
