package org.qssc.compiler.internal.ir;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds what an expression divides by, where that may pass through 0 between events. */
public final class Divisors {
  /** Their signs are digits of one number, which a double holds exactly for this many. */
  private static final int MOST = 32;

  private Divisors() {}

  public static List<Expr> of(Expr root) {
    Set<Expr> found = new LinkedHashSet<>();
    collect(root, Exprs.TRUE, found, new HashSet<>());
    return found.stream().limit(MOST).toList();
  }

  /** It differs between two points if a divisor has other signs at them. */
  public static Expr signature(Expr root) {
    Expr signature = Exprs.ZERO;
    for (Expr divisor : of(root)) {
      signature =
          Exprs.add(
              Exprs.multiply(signature, Exprs.real(3)),
              Exprs.apply(MathFunction.SIGNUM, divisor, divisor.site));
    }
    return signature;
  }

  private static void collect(Expr expr, Expr guard, Set<Expr> found, Set<Expr> seen) {
    if (!expr.mayBeContinuous()
        || expr.op.isReduction()
        || expr.op == Op.ARRAY
        || expr.op == Op.PICK
        || !seen.add(expr)) {
      return;
    }
    if (expr.op == Op.IF) {
      collect(expr.operand(1), Exprs.and(guard, expr.operand(0)), found, seen);
      collect(expr.operand(2), Exprs.and(guard, Exprs.not(expr.operand(0))), found, seen);
      return;
    }
    if (expr.op == Op.DIVIDE) {
      addFactors(expr.operand(1), guard, found);
    } else if (expr.op == Op.POWER && expr.operand(1).isConstant() && expr.operand(1).value <= -1) {
      addFactors(expr.operand(0), guard, found);
    } else if (expr.refersTo(MathFunction.TAN)) {
      addFactors(Exprs.apply(MathFunction.COS, expr.operand(0), expr.site), guard, found);
    }
    expr.operands.forEach(operand -> collect(operand, guard, found, seen));
  }

  // A square keeps its sign, but its base does not.
  private static void addFactors(Expr divisor, Expr guard, Set<Expr> found) {
    if (divisor.op == Op.MULTIPLY) {
      divisor.operands.forEach(factor -> addFactors(factor, guard, found));
    } else if (divisor.op == Op.POWER
        && divisor.operand(1).isConstant()
        && divisor.operand(1).value >= 1) {
      addFactors(divisor.operand(0), guard, found);
    } else if (divisor.mayBeContinuous()) {
      found.add(Exprs.choose(guard, divisor, Exprs.ZERO));
    }
  }
}
