package org.qssc.compiler.internal.optimize;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.Role;

/**
 * A condition without which a rate does not depend on a part of it: that the node's own element of
 * an array lies from low to high, or else outside.
 */
record Gate(Variable array, double low, double high, boolean outside) {
  static Gate alwaysOpen(Variable array) {
    return new Gate(array, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);
  }

  /** The gate before one operand of an expression, if it has one of its own. */
  static @Nullable Gate before(Expr expr, int operand, Expr node) {
    if (expr.op == Op.MULTIPLY) {
      return ofFactor(expr.operand(1 - operand), node);
    }
    return expr.op == Op.IF && operand > 0 ? of(expr.operand(0), operand == 1, node) : null;
  }

  private static @Nullable Gate ofFactor(Expr factor, Expr node) {
    if (factor.op == Op.MULTIPLY) {
      Gate first = ofFactor(factor.operand(0), node);
      return first != null ? first : ofFactor(factor.operand(1), node);
    }
    if (factor.op == Op.SUBTRACT
        && factor.operand(0).isConstant()
        && isOwn(factor.operand(1), node)) {
      return new Gate(
          factor.operand(1).variable(), factor.operand(0).value, factor.operand(0).value, true);
    }
    return isOwn(factor, node) ? of(factor, true, node) : null;
  }

  private static @Nullable Gate of(Expr condition, boolean holds, Expr node) {
    if (isOwn(condition, node)) {
      return new Gate(condition.variable(), 0, 0, holds);
    }
    if (condition.op == Op.IF && condition.operand(1).is(0) && condition.operand(2).is(1)) {
      return of(condition.operand(0), !holds, node);
    }
    if (condition.op != Op.EQUAL && condition.op != Op.LESS && condition.op != Op.LESS_EQUAL) {
      return null;
    }
    boolean first = isOwn(condition.operand(0), node);
    Expr element = condition.operand(first ? 0 : 1);
    Expr bound = condition.operand(first ? 1 : 0);
    if (!isOwn(element, node) || !bound.isConstant() || !Double.isFinite(bound.value)) {
      return null;
    }
    if (condition.op == Op.EQUAL) {
      return new Gate(element.variable(), bound.value, bound.value, !holds);
    }
    // a < b is the opposite of b <= a.
    boolean strict = condition.op == Op.LESS;
    return first != strict
        ? new Gate(element.variable(), Double.NEGATIVE_INFINITY, bound.value, holds == strict)
        : new Gate(element.variable(), bound.value, Double.POSITIVE_INFINITY, holds == strict);
  }

  private static boolean isOwn(Expr expr, Expr node) {
    return expr.isRef(Role.DISCRETE) && expr.operands.equals(List.of(node));
  }
}
