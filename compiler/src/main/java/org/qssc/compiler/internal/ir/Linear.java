package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An expression as part + rest, where the part is linear in some atoms and the rest is free of
 * them.
 */
public record Linear(Expr part, Expr rest) {
  /** Each atom is replaced as given; null if the expression is not linear in them. */
  public static @Nullable Linear split(
      Expr expr, Predicate<Expr> isAtom, UnaryOperator<Expr> replacement) {
    return split(expr, isAtom, replacement, false);
  }

  /** With {@code events}, what only changes at events counts as constant, whatever it reads. */
  public static @Nullable Linear split(
      Expr expr, Predicate<Expr> isAtom, UnaryOperator<Expr> replacement, boolean events) {
    if (isAtom.test(expr)) {
      return new Linear(replacement.apply(expr), Exprs.ZERO);
    }
    if (expr.op == Op.PRE || expr.op == Op.DER || (events && expr.isHeld())) {
      return new Linear(Exprs.ZERO, expr);
    }
    List<Linear> parts = new ArrayList<>();
    List<Integer> holders = new ArrayList<>();
    for (Expr operand : expr.operands) {
      Linear linear = split(operand, isAtom, replacement, events && expr.passesEvents());
      if (linear == null) {
        return null;
      }
      if (!linear.rest.equals(operand)) {
        holders.add(parts.size());
      }
      parts.add(linear);
    }
    return holders.isEmpty() ? new Linear(Exprs.ZERO, expr) : combine(expr, parts, holders);
  }

  private static @Nullable Linear combine(Expr expr, List<Linear> parts, List<Integer> holders) {
    int first = holders.get(0);
    Linear held = parts.get(first);
    return switch (expr.op) {
      case ADD, SUBTRACT, NEGATE, NO_EVENT -> across(expr, parts, 0);
      case IF, PICK -> first == 0 ? null : across(expr, parts, 1);
      case SUM -> first < 3 ? null : across(expr, parts, 3);
      case MULTIPLY, DIVIDE ->
          holders.size() > 1 || (expr.op == Op.DIVIDE && first == 1)
              ? null
              : new Linear(scaled(expr, first, held.part), scaled(expr, first, held.rest));
      default -> null;
    };
  }

  /** Splits the operands from {@code first} on, and keeps those before it. */
  private static Linear across(Expr expr, List<Linear> parts, int first) {
    return new Linear(
        with(expr, first, Lists.map(Lists.from(parts, first), Linear::part)),
        with(expr, first, Lists.map(Lists.from(parts, first), Linear::rest)));
  }

  static Expr with(Expr expr, int first, List<Expr> operands) {
    return operands.stream().allMatch(operand -> operand.is(0))
        ? Exprs.ZERO
        : expr.with(Lists.concat(expr.operands.subList(0, first), operands));
  }

  private static Expr scaled(Expr product, int position, Expr factor) {
    return factor.is(0)
        ? Exprs.ZERO
        : product.with(
            position == 0
                ? List.of(factor, product.operand(1))
                : List.of(product.operand(0), factor));
  }
}
