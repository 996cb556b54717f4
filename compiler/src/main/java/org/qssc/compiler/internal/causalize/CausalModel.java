package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.List;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Listing;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.ModelHeader;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variables;
import org.qssc.compiler.internal.report.Log;

/**
 * A model in which each equation is solved for its unknown.
 *
 * @param start what gives the variables their values before the run, in order
 */
public record CausalModel(
    ModelHeader header,
    Variables variables,
    List<Stmt> start,
    List<Block> blocks,
    List<Family.Derivative> derivatives,
    List<Family.Clause> clauses) {
  public CausalModel {
    start = List.copyOf(start);
    blocks = List.copyOf(blocks);
    derivatives = List.copyOf(derivatives);
    clauses = List.copyOf(clauses);
  }

  public static CausalModel of(FlatModel flat, Log log) {
    WhenDefinitions.refuseDoubled(flat.clauses(), log);
    Causality.Solution solution = Causality.solve(flat, log);
    Initialization.Start start = Initialization.order(flat.initial(), solution, log);
    List<Family> families = solution.families();
    return new CausalModel(
        flat.header(),
        solution.variables().withInitialized(start.defined()),
        start.code(),
        BlockSorter.sort(Lists.only(Family.Algebraic.class, families)),
        Lists.only(Family.Derivative.class, families),
        Lists.only(Family.Clause.class, families));
  }

  /** The clauses, the blocks' equations and the derivatives. */
  public List<Family> families() {
    List<Family> all = new ArrayList<>(clauses);
    blocks.forEach(block -> all.addAll(block.equations()));
    all.addAll(derivatives);
    return all;
  }

  @Override
  public String toString() {
    Listing listing = new Listing().variables(variables).statements("start", start);
    blocks.forEach(
        block ->
            listing.families(block.recurrent() ? "recurrent block" : "block", block.equations()));
    return listing.families("derivatives", derivatives).families("clauses", clauses).toString();
  }
}
