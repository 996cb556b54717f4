package org.qssc.compiler.internal.optimize;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Role;

/** Finds how each family varies between events, as the flags of {@code FamilyInfo}. */
final class Traits {
  static final int VARYING = FamilyInfo.READS_STATES | FamilyInfo.READS_TIME;

  private final Map<Variable, Integer> ofVariable = new HashMap<>();
  private final Set<Variable> driven = new HashSet<>();

  /** Works out the algebraic variables first; their traits only grow, so this ends. */
  Traits(List<Family> families) {
    for (Family.Derivative derivative : Lists.only(Family.Derivative.class, families)) {
      if (derivative.value().reads(Expr.STATE | Expr.REAL_ALGEBRAIC)) {
        driven.add(derivative.target().variable());
      }
    }
    List<Family.Algebraic> algebraics = Lists.only(Family.Algebraic.class, families);
    Map<Variable, List<Integer>> readers = new HashMap<>();
    Set<Integer> pending = new LinkedHashSet<>();
    for (Family.Algebraic family : algebraics) {
      int position = pending.size();
      pending.add(position);
      family
          .value()
          .walk(
              expr -> {
                if (expr.isRef(Role.ALGEBRAIC)) {
                  readers.computeIfAbsent(expr.variable(), key -> new ArrayList<>()).add(position);
                }
                return expr.reads(Expr.ALGEBRAIC);
              });
    }
    while (!pending.isEmpty()) {
      Integer position = pending.iterator().next();
      pending.remove(position);
      Family.Algebraic family = algebraics.get(position);
      Variable variable = family.target().variable();
      int before = ofVariable.getOrDefault(variable, 0);
      int after = before | of(family.value());
      if (after != before) {
        ofVariable.put(variable, after);
        pending.addAll(readers.getOrDefault(variable, List.of()));
      }
    }
  }

  int of(Expr expr) {
    if (!expr.reads(Expr.STATE | Expr.TIME | Expr.ALGEBRAIC)) {
      return 0;
    }
    int all = 0;
    int varyingOperands = 0;
    int last = 0;
    for (Expr operand : expr.operands) {
      last = of(operand);
      all |= last;
      varyingOperands += last == 0 ? 0 : 1;
    }
    int curved =
        all == 0
            ? 0
            : FamilyInfo.NONLINEAR | (expr.isRough() || expr.op == Op.REF ? FamilyInfo.ROUGH : 0);
    boolean periodic =
        expr.refersTo(MathFunction.SIN)
            || expr.refersTo(MathFunction.COS)
            || expr.refersTo(MathFunction.TAN);
    curved |= (all & FamilyInfo.READS_CLOCK) != 0 || (all != 0 && periodic) ? FamilyInfo.FORCED : 0;
    curved |= periodic && (all & FamilyInfo.READS_STATES) != 0 ? FamilyInfo.READS_ANGLE : 0;
    return all
        | switch (expr.op) {
          case TIME -> FamilyInfo.READS_TIME;
          case REF ->
              curved
                  | (expr.isRef(Role.STATE)
                      ? FamilyInfo.READS_STATES
                          | (driven.contains(expr.variable()) ? 0 : FamilyInfo.READS_CLOCK)
                      : ofVariable.getOrDefault(expr.variable(), 0));
          case ADD, SUBTRACT, NEGATE, NO_EVENT, IF, PICK, SUM, RUNNING_SUM, ARRAY, PRE -> 0;
          case MULTIPLY -> varyingOperands > 1 ? curved : 0;
          case DIVIDE -> last != 0 ? curved : 0;
          default -> curved;
        };
  }

  static boolean isProportional(Family.Derivative derivative, int flags) {
    return ((flags & FamilyInfo.NONLINEAR) != 0 || derivative.value().reads(Expr.DISCRETE))
        && vanishesWith(derivative.target(), derivative.value());
  }

  private static boolean vanishesWith(Expr factor, Expr expr) {
    if (!expr.reads(Expr.STATE) || expr.equals(factor)) {
      return expr.is(0) || expr.equals(factor);
    }
    return switch (expr.op) {
      case ADD, SUBTRACT ->
          vanishesWith(factor, expr.operand(0)) && vanishesWith(factor, expr.operand(1));
      case MULTIPLY ->
          vanishesWith(factor, expr.operand(0)) || vanishesWith(factor, expr.operand(1));
      case DIVIDE, NEGATE, NO_EVENT -> vanishesWith(factor, expr.operand(0));
      case POWER ->
          expr.operand(1).isConstant()
              && expr.operand(1).value >= 1
              && vanishesWith(factor, expr.operand(0));
      case IF -> vanishesWith(factor, expr.operand(1)) && vanishesWith(factor, expr.operand(2));
      default -> false;
    };
  }
}
