package org.qssc.compiler.internal.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Log;
import org.qssc.internal.model.FamilyInfo;
import org.qssc.internal.model.FamilyKind;
import org.qssc.internal.model.ModelInfo;
import org.qssc.internal.model.Role;
import org.qssc.internal.model.VariableInfo;

/**
 * Gives pre() of a discrete variable that an equation defines something to read: a copy that an
 * implicit clause keeps up to date.
 */
final class Shadows {
  private final FlatModel model;
  private final Map<Variable, Variable> shadows = new HashMap<>();

  private Shadows(FlatModel model) {
    this.model = model;
  }

  static void add(FlatModel model, Log log) {
    if ((model.flags & ModelInfo.USES_PRE) == 0) {
      return;
    }
    Shadows shadows = new Shadows(model);
    for (Family family : model.families) {
      family.map(root -> root.rewrite(shadows::redirect));
      for (Expr value : family.values) {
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
    for (Family family : model.families(FamilyKind.ALGEBRAIC)) {
      Variable shadow = shadows.shadows.get(family.target.variable());
      if (shadow != null) {
        Expr copy = Exprs.ref(shadow, family.target.operands, family.site);
        Family tracker =
            Family.implicitClause(
                family.domain,
                Exprs.not(Exprs.binary(Op.EQUAL, copy, family.target, family.site)),
                List.of(new Stmt.Assign(copy, family.target, Stmt.Store.EVENT)),
                family.site);
        tracker.flags |= FamilyInfo.TRACKING;
        trackers.add(tracker);
      }
    }
    model.families.addAll(trackers);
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
            variable -> {
              Variable copy = model.add(variable.companion(variable.name, Role.DISCRETE));
              copy.value = variable.value;
              return copy;
            });
    return expr.with(List.of(Exprs.ref(shadow, expr.operand(0).operands, expr.site)));
  }
}
