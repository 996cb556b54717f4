package org.qssc.compiler.internal.analysis;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.model.FamilyInfo;
import org.qssc.internal.model.FamilyKind;
import org.qssc.internal.model.Role;

/** Finds how each family varies between events, as the flags of {@code FamilyInfo}. */
final class Traits {
  static final int VARYING = FamilyInfo.READS_STATES | FamilyInfo.READS_TIME;

  private final Map<Variable, Integer> ofVariable = new HashMap<>();
  private final Set<Variable> driven = new HashSet<>();

  /** Works out the algebraic variables first; their traits only grow, so this ends. */
  Traits(FlatModel model) {
    for (Family derivative : model.families(FamilyKind.DERIVATIVE)) {
      if (derivative.optimized.get(0).reads(Expr.STATE | Expr.REAL_ALGEBRAIC)) {
        driven.add(derivative.target.variable());
      }
    }
    Map<Variable, Set<Family>> readers = new HashMap<>();
    Set<Family> pending = new LinkedHashSet<>(model.families(FamilyKind.ALGEBRAIC));
    for (Family family : pending) {
      family
          .optimized
          .get(0)
          .walk(
              expr -> {
                if (expr.isRef(Role.ALGEBRAIC)) {
                  readers
                      .computeIfAbsent(expr.variable(), key -> new LinkedHashSet<>())
                      .add(family);
                }
                return expr.reads(Expr.ALGEBRAIC);
              });
    }
    while (!pending.isEmpty()) {
      Family family = pending.iterator().next();
      pending.remove(family);
      Variable variable = family.target.variable();
      int before = ofVariable.getOrDefault(variable, 0);
      int after = before | of(family.optimized.get(0));
      if (after != before) {
        ofVariable.put(variable, after);
        pending.addAll(readers.getOrDefault(variable, Set.of()));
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
}
