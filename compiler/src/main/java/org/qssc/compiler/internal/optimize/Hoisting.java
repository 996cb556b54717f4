package org.qssc.compiler.internal.optimize;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.ValueType;

/** Takes arithmetic on parameters out of the equations, to be done once before the run. */
final class Hoisting {
  final List<Stmt> code = new ArrayList<>();

  /** By expression; one of arrays is filed as it reads at {@link #position}. */
  private final Map<Expr, Variable> slots = new HashMap<>();

  private final List<Index> position = new ArrayList<>();

  /** Arithmetic on scalar parameters, which cannot fail. */
  static boolean isScalar(Expr expr) {
    return isArithmetic(expr, List.of(), List.of());
  }

  /** Its arrays have these sizes, and are read at these subscripts. */
  private static boolean isArithmetic(Expr expr, List<Expr> subscripts, List<Expr> sizes) {
    return expr.isStatic()
        && switch (expr.op) {
          case CONSTANT, SIZE -> true;
          case REF ->
              expr.operands.isEmpty()
                  || (expr.operands.equals(subscripts) && expr.variable().sizes.equals(sizes));
          case ADD,
              SUBTRACT,
              MULTIPLY,
              DIVIDE,
              NEGATE,
              POWER,
              APPLY,
              ATAN2,
              MIN,
              MAX,
              LESS,
              LESS_EQUAL,
              EQUAL,
              IF ->
              expr.operands.stream().allMatch(operand -> isArithmetic(operand, subscripts, sizes));
          default -> false;
        };
  }

  Expr hoist(Expr expr) {
    // Subscripts keep their shape, from which the emitter tells elements apart.
    if (expr.operands.isEmpty() || expr.op == Op.REF) {
      return expr;
    }
    if (isScalar(expr)) {
      return Exprs.ref(slot(expr, List.of()), List.of(), expr.site);
    }
    Expr element =
        expr.isStatic()
                && expr.reads(Expr.INDEX)
                && expr.type == ValueType.REAL
                && expr.op != Op.NEGATE
            ? expr.find(part -> part.op == Op.REF && !part.operands.isEmpty())
            : null;
    if (element == null || !isArithmetic(expr, element.operands, element.variable().sizes)) {
      return expr.map(this::hoist);
    }
    List<Loop> loops = new ArrayList<>();
    for (Expr size : element.variable().shape()) {
      if (position.size() == loops.size()) {
        position.add(new Index("k"));
      }
      loops.add(new Loop(position.get(loops.size()), Exprs.ONE, Exprs.ONE, size, expr.site));
    }
    return Exprs.ref(
        slot(atPosition(expr, Loop.indices(loops)), loops), element.operands, expr.site);
  }

  private static Expr atPosition(Expr expr, List<Expr> indices) {
    return expr.op == Op.REF && !expr.operands.isEmpty()
        ? expr.with(indices)
        : expr.map(operand -> atPosition(operand, indices));
  }

  private Variable slot(Expr value, List<Loop> loops) {
    return slots.computeIfAbsent(
        value,
        absent -> {
          Variable slot =
              Variable.hidden(
                  "hoisted" + (code.size() + 1),
                  Role.PARAMETER,
                  value.type,
                  Lists.map(loops, Loop::to),
                  Sources.NOWHERE);
          code.addAll(
              Stmt.inside(
                  loops,
                  List.of(
                      new Stmt.Assign(
                          Exprs.ref(slot, Loop.indices(loops), value.site),
                          value,
                          Stmt.Store.DIRECT))));
          return slot;
        });
  }
}
