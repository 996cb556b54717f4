package org.qssc.compiler.internal.analysis;

import java.util.List;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.report.Log;
import org.qssc.internal.model.FamilyKind;
import org.qssc.internal.model.VariableInfo;

/** Takes a checked model to its dependency-graph form, one pass after another. */
public final class Analysis {
  /** The nodes of one equation, with nothing shared. */
  private static final int MAX_SIZE = 2_000_000;

  private Analysis() {}

  public static Placement analyse(FlatModel model, Log log) {
    for (Equation equation : Lists.concat(model.equations, model.initialEquations)) {
      limitSize(List.of(equation.left(), equation.right()), equation.site(), log);
    }
    for (Family clause : model.families) {
      limitSize(clause.values, clause.site, log);
      clause.bodies.forEach(
          body -> Stmt.visit(body, expr -> limitSize(List.of(expr), clause.site, log)));
    }
    log.stopIfErrors();
    WhenDefinitions.refuseDoubled(model, log);
    Causality.solve(model, log);
    NoiseTerms.separate(model, log);
    Initialization.order(model, log);
    Shadows.add(model, log);
    List<Expr> equalities = Watching.addWatchers(model);
    Traits traits = Optimizer.optimize(model);
    requireDiscrete(model, equalities, traits, log);
    DirectClauses.mark(model);
    StructuralParameters.mark(model);
    return new Placement(model);
  }

  private static void limitSize(List<Expr> exprs, int site, Log log) {
    if (exprs.stream().anyMatch(expr -> expr.size > MAX_SIZE)) {
      log.error(
          site,
          "written out, this has more than "
              + MAX_SIZE
              + " operations, which is the limit; give its parts variables of their own");
    }
  }

  private static void requireDiscrete(
      FlatModel model, List<Expr> equalities, Traits traits, Log log) {
    for (Expr equality : equalities) {
      if (traits.of(equality) != 0) {
        log.error(
            equality.site,
            "continuous values cannot be compared with == or <>, which no solver could catch; use <, >, <= or >=");
      }
    }
    log.stopIfErrors();
    for (Family family : model.families) {
      boolean stepwise =
          family.kind == FamilyKind.ALGEBRAIC
              && family.target.variable().has(VariableInfo.STEPWISE);
      if ((stepwise || family.kind == FamilyKind.CLAUSE) && family.has(Traits.VARYING)) {
        log.error(
            family.site,
            stepwise
                ? family.target.variable().name
                    + " is discrete, but this equation makes it vary continuously; drop 'discrete', or assign it in a when-clause"
                : "this condition compares continuous values inside a loop whose bounds vary, so its events cannot be located; loop over a fixed range");
      }
    }
    log.stopIfErrors();
  }
}
