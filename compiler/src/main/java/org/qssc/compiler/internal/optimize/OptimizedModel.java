package org.qssc.compiler.internal.optimize;

import java.util.List;
import java.util.Set;
import org.qssc.compiler.internal.events.EventModel;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Listing;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.ModelHeader;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.ir.Variables;
import org.qssc.compiler.internal.report.Log;

/**
 * A model whose families know how they vary, and have the form in which they are evaluated.
 *
 * @param hoisted evaluates the parameter expressions that were taken out of the families, and the
 *     kept sums
 * @param summed the discrete arrays that those sums read
 */
public record OptimizedModel(
    ModelHeader header,
    Variables variables,
    List<Stmt> start,
    List<Stmt> hoisted,
    Set<Variable> summed,
    List<OptimizedFamily> families) {
  public OptimizedModel {
    start = List.copyOf(start);
    hoisted = List.copyOf(hoisted);
    summed = Set.copyOf(summed);
    families = List.copyOf(families);
  }

  public static OptimizedModel of(EventModel model, Log log) {
    NeighbourSums sums = new NeighbourSums(model.variables());
    Optimizer optimizer = new Optimizer(sums.applyTo(model.families()));
    List<OptimizedFamily> families = optimizer.families();
    Discreteness.require(families, model.equalities(), optimizer.traits(), log);
    List<Stmt> hoisted = optimizer.hoisted();
    return new OptimizedModel(
        model.header(),
        model
            .variables()
            .with(sums.variables())
            .with(Lists.map(Stmt.targets(hoisted), Expr::variable)),
        model.start().code(),
        Lists.concat(hoisted, sums.start()),
        sums.sources(),
        Lists.concat(
            DirectClauses.mark(families),
            Lists.map(
                model.start().equations(),
                family -> new OptimizedFamily(family, family, family, family.flags(), null))));
  }

  @Override
  public String toString() {
    return new Listing()
        .statements("hoisted", hoisted)
        .families("families", Lists.map(families, OptimizedFamily::evaluated))
        .toString();
  }
}
