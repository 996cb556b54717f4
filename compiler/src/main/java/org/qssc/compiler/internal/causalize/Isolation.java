package org.qssc.compiler.internal.causalize;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Linear;
import org.qssc.internal.meta.ValueType;

/** Solves one equation for one unknown, where that can be done in closed form. */
final class Isolation {
  private Isolation() {}

  /** The value, and what it was divided by. */
  record Result(Expr value, Expr divisor) {}

  static @Nullable Result of(Equation equation, Expr unknown, boolean events) {
    Predicate<Expr> isUnknown = unknown::equals;
    Expr other =
        equation.left().equals(unknown)
            ? equation.right()
            : equation.right().equals(unknown) ? equation.left() : null;
    Linear outside =
        other == null ? null : Linear.split(other, isUnknown, atom -> Exprs.ONE, events);
    if (other != null
        && ((Unknown.of(unknown).isStepwise()
                && (unknown.type != ValueType.REAL || outside == null))
            || (outside != null && outside.rest().equals(other)))) {
      return new Result(unknown.type == ValueType.INTEGER ? Exprs.whole(other) : other, Exprs.ONE);
    }
    Linear linear = Linear.split(residual(equation), isUnknown, atom -> Exprs.ONE, events);
    if (linear == null || linear.part().is(0)) {
      return null;
    }
    return new Result(
        linear.part().is(-1)
            ? linear.rest()
            : Exprs.divide(Exprs.negate(linear.rest()), linear.part()),
        linear.part());
  }

  /**
   * In a loop a coefficient may be 0 without harm, so only one that cannot become 0 is divided by.
   */
  static @Nullable Expr safely(
      Equation equation, Expr unknown, boolean events, Arithmetic arithmetic) {
    Result result = of(equation, unknown, events);
    return result != null
            && result.divisor.isStatic()
            && Math.abs(arithmetic.byDefault(result.divisor)) > 0
        ? result.value
        : null;
  }

  static Expr residual(Equation equation) {
    return Exprs.subtract(equation.left(), equation.right());
  }
}
