package org.qssc.compiler.internal.causalize;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;

/**
 * Start values, passed along aliases: an unknown without one takes that of another that equals it
 * or its negative.
 */
final class Guesses {
  private record Alias(Expr other, boolean negated) {}

  private final Map<Expr, List<Alias>> aliases = new LinkedHashMap<>();
  private final Map<Expr, Expr> inherited = new HashMap<>();

  Guesses(List<Equation> equations) {
    equations.stream()
        .filter(equation -> equation.domain().equals(Domain.SINGLE))
        .forEach(this::note);
    ArrayDeque<Expr> known =
        new ArrayDeque<>(aliases.keySet().stream().filter(Guesses::hasOwn).toList());
    while (!known.isEmpty()) {
      Expr from = known.remove();
      for (Alias alias : aliases.getOrDefault(from, List.of())) {
        if (!isGiven(alias.other)) {
          inherited.put(alias.other, alias.negated ? Exprs.negate(of(from)) : of(from));
          known.add(alias.other);
        }
      }
    }
  }

  private void note(Equation equation) {
    Map<Expr, Integer> terms = new LinkedHashMap<>();
    if (collect(equation.left(), 1, terms)
        && collect(equation.right(), -1, terms)
        && terms.size() == 2) {
      List<Expr> pair = List.copyOf(terms.keySet());
      boolean negated = terms.values().stream().distinct().count() == 1;
      for (int k = 0; k < 2; k++) {
        aliases
            .computeIfAbsent(pair.get(k), absent -> new ArrayList<>())
            .add(new Alias(pair.get(1 - k), negated));
      }
    }
  }

  private static boolean collect(Expr expr, int sign, Map<Expr, Integer> terms) {
    return switch (expr.op) {
      case ADD, SUBTRACT ->
          collect(expr.operand(0), sign, terms)
              && collect(expr.operand(1), expr.op == Op.ADD ? sign : -sign, terms);
      case NEGATE -> collect(expr.operand(0), -sign, terms);
      case REF, DER ->
          expr.type == ValueType.REAL
              && expr.mayBeContinuous()
              && terms.size() < 2
              && terms.put(expr, sign) == null;
      default -> expr.is(0);
    };
  }

  private static boolean hasOwn(Expr reference) {
    return reference.op == Op.REF && reference.variable().value != null;
  }

  boolean isGiven(Expr reference) {
    return hasOwn(reference) || inherited.containsKey(reference);
  }

  /** What a scalar without a start value has from its aliases, or null. */
  @Nullable Expr inherited(Expr reference) {
    return inherited.get(reference);
  }

  /** A variable that is stored has its start value there, or what the user set in its place. */
  Expr of(Expr reference) {
    Tensor start = reference.op == Op.REF ? reference.variable().value : null;
    if (inherited.containsKey(reference)) {
      return inherited.get(reference);
    }
    return reference.op == Op.REF && !reference.isRef(Role.ALGEBRAIC)
        ? reference
        : start == null ? Exprs.ZERO : start.at(reference.operands);
  }
}
