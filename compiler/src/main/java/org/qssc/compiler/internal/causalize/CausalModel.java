package org.qssc.compiler.internal.causalize;

import java.util.List;
import java.util.stream.Collectors;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Listing;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.ModelHeader;
import org.qssc.compiler.internal.ir.Start;
import org.qssc.compiler.internal.ir.Variables;
import org.qssc.compiler.internal.report.Log;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;

/**
 * A model in which each equation is solved for its unknown, or is a residual of a loop.
 *
 * @param algebraics block by block, each after those that it reads
 */
public record CausalModel(
    ModelHeader header,
    Variables variables,
    Start start,
    List<Family.Algebraic> algebraics,
    List<Family.Derivative> derivatives,
    List<Family.Clause> clauses) {
  public CausalModel {
    algebraics = List.copyOf(algebraics);
    derivatives = List.copyOf(derivatives);
    clauses = List.copyOf(clauses);
  }

  public static CausalModel of(FlatModel flat, Log log) {
    WhenDefinitions.refuseDoubled(flat.clauses(), log);
    Draft draft = new Draft(flat, log);
    Shadows shadows = new Shadows(draft);
    FlatModel model = shadows.redirect(Calculus.expand(flat, draft.tangents));
    Reduction.Result reduced = Calculus.withoutSlopes(Reduction.of(model, draft), model);
    Guesses guesses = new Guesses(Lists.map(reduced.equations(), Assigned::equation));
    boolean homotopy = model.header().has(ModelInfo.USES_CALCULUS);
    List<Solution> solutions =
        Blocks.solve(
            Lists.map(
                reduced.equations(),
                equation -> homotopy ? equation.map(Calculus::actual) : equation),
            true,
            guesses,
            draft);
    List<Family.Clause> clauses =
        Lists.concat(InitialClauses.split(model), Lists.map(reduced.sets(), StateSet::clause));
    Initialization initialization =
        new Initialization(model, reduced, solutions, clauses, guesses, draft);
    Families families = new Families(solutions, clauses, model.bounds(), draft);
    log.stopIfErrors();
    families.build(initialization::guess);
    clauses =
        Lists.concat(
            ClauseOrder.of(
                Lists.map(clauses, clause -> clause.map(families.holders::rename)),
                families.algebraics),
            shadows.trackers(families.algebraics, !clauses.isEmpty()));
    List<Family.Algebraic> bounds =
        Lists.map(
            model.bounds(),
            bound ->
                new Family.Algebraic(
                    bound.domain(),
                    bound.left(),
                    families.holders.rename(bound.right()),
                    FamilyInfo.CHECKED | FamilyInfo.VALUE_ONLY,
                    Exprs.ZERO,
                    bound.site()));
    describe(reduced, draft);
    return new CausalModel(
        model
            .header()
            .with(
                draft.strings,
                draft.remarks,
                model.header().has(ModelInfo.USES_INITIAL | ModelInfo.USES_PRE)
                    ? ModelInfo.SETTLES_INITIAL
                    : 0),
        draft
            .allVariables()
            .withTwins(families.twins)
            .withInitialized(initialization.defined, initialization.late),
        initialization.start,
        Lists.concat(families.algebraics, bounds),
        families.derivatives,
        clauses);
  }

  private static void describe(Reduction.Result reduced, Draft draft) {
    if (!reduced.constraints().isEmpty()) {
      draft.remarks.add(
          "differentiated: "
              + draft.log.sources().lines(Lists.map(reduced.constraints(), Assigned::site)));
      draft.remarks.add(
          "defined by constraints, and so no states: "
              + reduced.constraints().stream()
                  .map(Assigned::unknown)
                  .filter(unknown -> unknown.isRef(Role.STATE))
                  .map(Expr::toString)
                  .collect(Collectors.joining(", ")));
    }
    reduced
        .sets()
        .forEach(
            set ->
                draft.remarks.add(
                    "chosen during the run: " + set.size() + " of " + set.candidates()));
  }

  /** The clauses, the algebraic equations and the derivatives. */
  public List<Family> families() {
    return Lists.concat(Lists.<Family>concat(clauses, algebraics), derivatives);
  }

  @Override
  public String toString() {
    return new Listing()
        .variables(variables)
        .statements("start", start.code())
        .families("initial system", start.equations())
        .families("algebraic", algebraics)
        .families("derivatives", derivatives)
        .families("clauses", clauses)
        .toString();
  }
}
