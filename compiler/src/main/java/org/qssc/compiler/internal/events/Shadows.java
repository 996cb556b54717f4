package org.qssc.compiler.internal.events;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Log;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.VariableInfo;

/**
 * Gives pre() of a discrete variable that an equation defines something to read: a copy that an
 * implicit clause keeps up to date.
 */
final class Shadows {
  private final Map<Variable, Variable> shadows = new LinkedHashMap<>();

  List<Variable> variables() {
    return List.copyOf(shadows.values());
  }

  /** The families reading the copies, and then the clauses that keep those. */
  List<Family> addTo(List<Family> given, Log log) {
    List<Family> families =
        Lists.map(given, family -> family.map(root -> root.rewrite(this::redirect)));
    for (Family family : families) {
      for (Expr value : family.values()) {
        Expr continuous =
            value.find(
                expr ->
                    expr.op == Op.PRE
                        && expr.operand(0).op == Op.REF
                        && expr.operand(0).variable().role != Role.DISCRETE);
        if (continuous != null) {
          log.error(
              continuous.site,
              "pre() of the continuous variable "
                  + continuous.operand(0).variable().name
                  + " can only stand inside a when-clause; drop it here, or declare the variable discrete");
        }
      }
    }
    log.stopIfErrors();
    List<Family> trackers = new ArrayList<>();
    for (Family.Algebraic family : Lists.only(Family.Algebraic.class, families)) {
      Variable shadow = shadows.get(family.target().variable());
      if (shadow != null) {
        Expr copy = Exprs.ref(shadow, family.target().operands, family.site());
        Family.Clause tracker =
            Family.Clause.implicit(
                family.domain(),
                Exprs.not(Exprs.binary(Op.EQUAL, copy, family.target(), family.site())),
                List.of(new Stmt.Assign(copy, family.target(), Stmt.Store.EVENT)),
                family.site());
        trackers.add(tracker.flagged(FamilyInfo.TRACKING));
      }
    }
    return Lists.concat(families, trackers);
  }

  private Expr redirect(Expr expr) {
    if (expr.op != Op.PRE
        || !expr.operand(0).isRef(Role.ALGEBRAIC)
        || !expr.operand(0).variable().has(VariableInfo.STEPWISE)) {
      return expr;
    }
    Variable shadow =
        shadows.computeIfAbsent(
            expr.operand(0).variable(),
            variable -> variable.companion(variable.name, Role.DISCRETE, variable.value));
    return expr.with(List.of(Exprs.ref(shadow, expr.operand(0).operands, expr.site)));
  }
}
