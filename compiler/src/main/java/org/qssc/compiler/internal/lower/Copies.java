package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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

/**
 * Holds values while statements change what they were made from, by passing them to a function that
 * does nothing.
 */
final class Copies {
  private final UserFunction holder;
  private final List<Expr> arguments = new ArrayList<>();
  private final int site;

  Copies(int site) {
    this.site = site;
    holder = new UserFunction("copy", site);
  }

  /** An array that reads its own target is first copied. */
  static List<Stmt> assign(Tensor target, Tensor value, Stmt.Store store, int site) {
    Variable variable = target.sample().variable();
    if (value.rank() == 0
        || store == Stmt.Store.DEFERRED
        || !(value.sample().reads(Expr.ALGEBRAIC)
            || value.sample().contains(expr -> expr.op == Op.REF && expr.refersTo(variable)))) {
      return Assignments.of(target, value, store, site);
    }
    Copies copies = new Copies(site);
    return List.of(
        copies.around(
            Assignments.of(
                target, copies.hold(Types.require(target.type(), value, site)), store, site)));
  }

  /** The fields of a record need no copies unless they read each other. */
  static List<Stmt> assignAll(
      List<Tensor> targets, List<Tensor> values, Stmt.Store store, int site) {
    Set<Variable> assigned =
        new HashSet<>(Lists.map(targets, target -> target.sample().variable()));
    boolean entangled =
        values.stream()
            .map(Tensor::sample)
            .anyMatch(
                value ->
                    value.reads(Expr.ALGEBRAIC | Expr.RANDOM)
                        || value.contains(
                            part ->
                                part.op == Op.CALL
                                    || (part.op == Op.REF && assigned.contains(part.variable()))));
    Copies copies = new Copies(site);
    List<Stmt> code = new ArrayList<>();
    for (int k = 0; k < targets.size(); k++) {
      Tensor value = Types.require(targets.get(k).type(), values.get(k), site);
      code.addAll(
          Assignments.of(targets.get(k), entangled ? copies.hold(value) : value, store, site));
    }
    return entangled ? List.of(copies.around(code)) : code;
  }

  /** The copy, as the statements given to {@link #around} read it. */
  Tensor hold(Tensor value) {
    Variable held = holder.declareInput("value", value.type(), value.rank(), null, site);
    arguments.add(Exprs.argument(value, site));
    return new Tensor(
        value.type(),
        value.sizes(),
        position -> Expr.of(Op.RESULT, held.type, held, 0, site, position));
  }

  Stmt around(List<Stmt> body) {
    // The statements of another call see only that call's results.
    Stmt.each(
        body,
        stmt -> {
          if (stmt instanceof Stmt.With with) {
            Stmt.visit(with.body(), this::refuseCopyIn);
          }
        });
    return new Stmt.With(Expr.of(Op.CALL, ValueType.REAL, holder, 0, site, arguments), body);
  }

  private void refuseCopyIn(Expr root) {
    if (root.contains(expr -> expr.op == Op.RESULT && holder.inputs.contains(expr.variable()))) {
      throw new Refusal(site, "this loop assigns the vector that it runs over; run it over a copy");
    }
  }
}
