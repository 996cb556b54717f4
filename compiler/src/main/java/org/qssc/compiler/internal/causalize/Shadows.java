package org.qssc.compiler.internal.causalize;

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
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.VariableInfo;

/**
 * Gives pre() of a discrete variable that an equation defines something to read: a copy that an
 * implicit clause keeps up to date.
 */
final class Shadows {
  private final Draft draft;
  private final Map<Variable, Variable> shadows = new HashMap<>();

  Shadows(Draft draft) {
    this.draft = draft;
  }

  FlatModel redirect(FlatModel model) {
    if (!model.header().has(ModelInfo.USES_PRE)) {
      return model;
    }
    FlatModel redirected = model.map(root -> root.rewrite(this::redirect));
    redirected.equations().forEach(equation -> refuseContinuous(Isolation.residual(equation)));
    redirected.clauses().forEach(clause -> clause.values().forEach(this::refuseContinuous));
    draft.log.stopIfErrors();
    return redirected;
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
            variable ->
                draft.add(
                    variable.companion(
                        "pre(" + variable.name + ")", Role.DISCRETE, variable.value)));
    return expr.with(List.of(Exprs.ref(shadow, expr.operand(0).operands, expr.site)));
  }

  private void refuseContinuous(Expr value) {
    Expr continuous =
        value.find(
            expr ->
                expr.op == Op.PRE
                    && expr.operand(0).op == Op.REF
                    && expr.operand(0).variable().role != Role.DISCRETE);
    if (continuous != null) {
      draft.log.error(
          continuous.site,
          "pre() of the continuous variable "
              + continuous.operand(0).variable().name
              + " can only stand inside a when-clause; drop it here, or declare the variable discrete");
    }
  }

  /** They wait for all other clauses, since a value may be passing through until those have run. */
  List<Family.Clause> trackers(List<Family.Algebraic> equations, boolean afterOthers) {
    List<Family.Clause> trackers = new ArrayList<>();
    for (Family.Algebraic family : equations) {
      Variable shadow = shadows.get(family.target().variable());
      if (shadow != null) {
        Expr copy = Exprs.ref(shadow, family.target().operands, family.site());
        trackers.add(
            Family.Clause.implicit(
                    family.domain(),
                    Exprs.not(Exprs.equal(copy, family.target())),
                    List.of(new Stmt.Assign(copy, family.target(), Stmt.Store.EVENT)),
                    family.site())
                .flagged(
                    FamilyInfo.TRACKING
                        | (afterOthers && trackers.isEmpty() ? FamilyInfo.NEW_RANK : 0)));
      }
    }
    return trackers;
  }
}
