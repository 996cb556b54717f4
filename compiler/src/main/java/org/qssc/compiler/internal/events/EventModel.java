package org.qssc.compiler.internal.events;

import java.util.List;
import org.qssc.compiler.internal.causalize.CausalModel;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Listing;
import org.qssc.compiler.internal.ir.ModelHeader;
import org.qssc.compiler.internal.ir.Start;
import org.qssc.compiler.internal.ir.Variables;
import org.qssc.compiler.internal.report.Log;

/**
 * A model in which nothing jumps or bends between events: whatever could is the level of a watcher.
 *
 * @param families algebraic ones stand in the order of their blocks, clauses in that of firing
 * @param equalities comparisons with ==, which are wrong if an operand turns out to be continuous
 */
public record EventModel(
    ModelHeader header,
    Variables variables,
    Start start,
    List<Family> families,
    List<Expr> equalities) {
  public EventModel {

    families = List.copyOf(families);
    equalities = List.copyOf(equalities);
  }

  public static EventModel of(CausalModel causal, Log log) {
    List<Family> families = NoiseTerms.separate(causal.families(), log);
    Watching watching = new Watching();
    families = watching.addTo(families);
    return new EventModel(
        causal.header(), causal.variables(), causal.start(), families, watching.equalities());
  }

  @Override
  public String toString() {
    return new Listing().variables(variables).families("families", families).toString();
  }
}
