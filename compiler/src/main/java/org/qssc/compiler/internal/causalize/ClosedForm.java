package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Linear;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Op;

/**
 * Solves a torn linear block with one or two tears by Cramer's rule, where that loses no digits.
 */
final class ClosedForm {
  private static final int MOST_SIZE = 400;

  /**
   * A follower that is more sensitive to a tear than this would lose more digits than a
   * factorization does.
   */
  private static final double MOST_GAIN = 1e4;

  /** A determinant below this share of its terms is left to the factorization to judge. */
  private static final double CANCELLED = 1e-6;

  private final List<Expr> tears;
  private final boolean events;
  private final Map<Expr, Expr> inTears = new HashMap<>();

  private ClosedForm(List<Expr> tears, boolean events) {
    this.tears = tears;
    this.events = events;
  }

  /** The tears' solutions, or null. */
  static @Nullable List<Solution> of(Tearing tearing, boolean events, Arithmetic arithmetic) {
    return tearing.residuals.size() > 2
        ? null
        : new ClosedForm(Lists.map(tearing.residuals, Solution::unknown), events)
            .solve(tearing, arithmetic);
  }

  private @Nullable List<Solution> solve(Tearing tearing, Arithmetic arithmetic) {
    for (Solution follower : tearing.followers) {
      Expr value = substitute(follower.value(), events);
      List<Expr> row = coefficients(value);
      if (row == null
          || !row.subList(0, tears.size()).stream()
              .allMatch(gain -> Math.abs(arithmetic.byDefault(gain)) <= MOST_GAIN)) {
        return null;
      }
      inTears.put(follower.unknown(), value);
    }
    List<List<Expr>> rows = new ArrayList<>();
    for (Solution residual : tearing.residuals) {
      List<Expr> row = coefficients(substitute(residual.value(), events));
      if (row == null) {
        return null;
      }
      rows.add(row);
    }
    Expr determinant =
        tears.isEmpty() ? Exprs.ONE : tears.size() == 1 ? rows.get(0).get(0) : minor(rows, 0, 1);
    if (determinant.is(0)
        || Math.abs(arithmetic.byDefault(determinant))
            <= CANCELLED * arithmetic.byDefault(magnitude(determinant))
        || (!determinant.isStatic() && !tearing.followers.isEmpty())) {
      return null;
    }
    List<Solution> solutions = new ArrayList<>();
    for (int k = 0; k < tears.size(); k++) {
      Expr numerator =
          tears.size() == 1
              ? Exprs.negate(rows.get(0).get(1))
              : k == 0 ? minor(rows, 1, 2) : minor(rows, 2, 0);
      Solution residual = tearing.residuals.get(k);
      solutions.add(
          new Solution(
              residual.domain(),
              tears.get(k),
              Exprs.divide(numerator, determinant),
              0,
              residual.site()));
    }
    return solutions;
  }

  private static Expr minor(List<List<Expr>> rows, int a, int b) {
    return Exprs.subtract(
        Exprs.times(rows.get(0).get(a), rows.get(1).get(b)),
        Exprs.times(rows.get(0).get(b), rows.get(1).get(a)));
  }

  /** What a value would be if nothing in it cancelled. */
  private static Expr magnitude(Expr expr) {
    return switch (expr.op) {
      case ADD, SUBTRACT -> Exprs.add(magnitude(expr.operand(0)), magnitude(expr.operand(1)));
      case MULTIPLY, DIVIDE -> expr.map(ClosedForm::magnitude);
      case NEGATE -> magnitude(expr.operand(0));
      default -> Exprs.apply(MathFunction.ABS, expr, expr.site);
    };
  }

  private Expr substitute(Expr expr, boolean withEvents) {
    Expr value = inTears.get(expr);
    return value != null
        ? value
        : expr.op == Op.PRE || expr.op == Op.DER || (withEvents && expr.isHeld())
            ? expr
            : expr.map(operand -> substitute(operand, withEvents && expr.passesEvents()));
  }

  /** Of each tear, and then the rest. */
  private @Nullable List<Expr> coefficients(Expr expr) {
    List<Expr> row = new ArrayList<>();
    Expr rest = expr;
    for (Expr tear : tears) {
      Linear linear =
          rest.size > MOST_SIZE
              ? null
              : Linear.split(rest, tear::equals, atom -> Exprs.ONE, events);
      if (linear == null) {
        return null;
      }
      row.add(linear.part());
      rest = linear.rest();
    }
    return Lists.append(row, rest);
  }
}
