package org.qssc.compiler.internal.lower;

import java.util.List;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.report.Log;

/** Refuses an expression that would swamp the later stages. */
final class SizeLimit {
  /** The nodes of one equation, with nothing shared. */
  private static final int MAX_SIZE = 2_000_000;

  private SizeLimit() {}

  static void enforce(FlatModel model, Log log) {
    for (Equation equation : Lists.concat(model.equations(), model.initial().equations())) {
      check(List.of(equation.left(), equation.right()), equation.site(), log);
    }
    for (Family.Clause clause : model.clauses()) {
      check(clause.values(), clause.site(), log);
      clause
          .bodies()
          .forEach(body -> Stmt.visit(body, expr -> check(List.of(expr), clause.site(), log)));
    }
    log.stopIfErrors();
  }

  private static void check(List<Expr> exprs, int site, Log log) {
    if (exprs.stream().anyMatch(expr -> expr.size > MAX_SIZE)) {
      log.error(
          site,
          "written out, this has more than "
              + MAX_SIZE
              + " operations, which is the limit; give its parts variables of their own");
    }
  }
}
