package org.qssc.compiler.internal.optimize;

import java.util.List;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.report.Log;
import org.qssc.internal.meta.VariableInfo;

/** Refuses continuous values where only discrete ones make sense. */
final class Discreteness {
  private Discreteness() {}

  static void require(
      List<OptimizedFamily> families, List<Expr> equalities, Traits traits, Log log) {
    for (Expr equality : equalities) {
      if (traits.of(equality) != 0) {
        log.error(
            equality.site,
            "continuous values cannot be compared with == or <>, which no solver could catch; use <, >, <= or >=");
      }
    }
    log.stopIfErrors();
    for (OptimizedFamily family : families) {
      if (family.has(Traits.VARYING)) {
        refuseIfDiscrete(family.written(), log);
      }
    }
    log.stopIfErrors();
  }

  private static void refuseIfDiscrete(Family family, Log log) {
    if (family instanceof Family.Algebraic algebraic
        && algebraic.target().variable().has(VariableInfo.STEPWISE)) {
      log.error(
          family.site(),
          algebraic.target().variable().name
              + " is discrete, but this equation makes it vary continuously; drop 'discrete', or assign it in a when-clause");
    } else if (family instanceof Family.Clause) {
      log.error(
          family.site(),
          "this condition compares continuous values inside a loop whose bounds vary, so its events cannot be located; loop over a fixed range");
    }
  }
}
