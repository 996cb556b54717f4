package org.qssc.compiler.internal.causalize;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.internal.meta.FamilyInfo;

/** Finds how an expression depends on a loop's unknowns between events. */
final class Linearity {
  /** In rising order; a sum has the greatest degree of its terms. */
  enum Degree {
    STEADY,
    MOVING,
    LINEAR,
    LINEAR_MOVING,
    CURVED
  }

  private final Predicate<Expr> isUnknown;
  private final Predicate<Expr> moves;
  private final List<Map<Expr, Degree>> known = List.of(new HashMap<>(), new HashMap<>());

  /** Both predicates take a reference; the second tells whether it changes between events. */
  Linearity(Predicate<Expr> isUnknown, Predicate<Expr> moves) {
    this.isUnknown = isUnknown;
    this.moves = moves;
  }

  /** The flags of {@code FamilyInfo} for an equation of a loop. */
  int flags(Expr expr, boolean events) {
    Degree degree = of(expr, events);
    return degree == Degree.CURVED
        ? FamilyInfo.IMPLICIT_CURVE
        : degree == Degree.LINEAR_MOVING ? FamilyInfo.MOVING_MATRIX : 0;
  }

  Degree of(Expr expr, boolean events) {
    if (expr.isConstant() || expr.op == Op.PRE || (events && expr.isHeld())) {
      return Degree.STEADY;
    }
    Map<Expr, Degree> done = known.get(events ? 1 : 0);
    Degree degree = done.get(expr);
    if (degree == null) {
      degree =
          combine(
              expr,
              Lists.map(
                  Exprs.element(expr).operands,
                  operand -> of(operand, events && expr.passesEvents())),
              events);
      done.put(expr, degree);
    }
    return degree;
  }

  private Degree combine(Expr expr, List<Degree> parts, boolean events) {
    Degree most = parts.stream().max(Comparator.naturalOrder()).orElse(Degree.STEADY);
    Degree curved = isFree(most) ? most : Degree.CURVED;
    return switch (expr.op) {
      case TIME -> Degree.MOVING;
      case REF, DER ->
          product(
              curved,
              isUnknown.test(expr)
                  ? Degree.LINEAR
                  : moves.test(expr) ? Degree.MOVING : Degree.STEADY);
      case ADD, SUBTRACT, NEGATE, NO_EVENT, SUM -> most;
      case MULTIPLY -> product(parts.get(0), parts.get(1));
      case DIVIDE, IF, PICK -> {
        Degree factor = parts.get(expr.op == Op.DIVIDE ? 1 : 0);
        yield isFree(factor) ? product(factor, most) : Degree.CURVED;
      }
      case MIN, MAX -> events ? most : curved;
      default -> events && expr.refersTo(MathFunction.ABS) ? most : curved;
    };
  }

  private static boolean isFree(Degree degree) {
    return degree == Degree.STEADY || degree == Degree.MOVING;
  }

  private static Degree product(Degree a, Degree b) {
    if (a.compareTo(b) > 0) {
      return product(b, a);
    }
    return !isFree(a)
        ? Degree.CURVED
        : a == Degree.MOVING && b == Degree.LINEAR ? Degree.LINEAR_MOVING : b;
  }
}
