package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Role;

/** Makes the families of derivatives and algebraic variables from the solved equations. */
final class Families {
  final Holders holders = new Holders();
  final Map<Variable, Variable> twins = new LinkedHashMap<>();
  final List<Family.Derivative> derivatives = new ArrayList<>();
  final List<Family.Algebraic> algebraics = new ArrayList<>();

  private final Draft draft;
  private final List<Solution> solutions;

  /** Where equations define elements of differentiated variables, which are then no states. */
  private final RegionMap<Solution> dummies = new RegionMap<>();

  Families(
      List<Solution> solutions, List<Family.Clause> clauses, List<Equation> bounds, Draft draft) {
    this.solutions = solutions;
    this.draft = draft;
    solutions.stream()
        .filter(solution -> solution.unknown().isRef(Role.STATE))
        .forEach(
            solution -> dummies.add(Unknown.of(solution.unknown()), region(solution), solution));
    Set<Unknown> named = derivativesRead(clauses, bounds);
    Set<Variable> states = new HashSet<>();
    for (Solution solution : solutions) {
      Unknown unknown = Unknown.of(solution.unknown());
      boolean ofState = unknown.order() == 1 && unknown.variable().role == Role.STATE;
      if (ofState && !isDummy(solution)) {
        states.add(unknown.variable());
      }
      if (unknown.order() > 0 && (!ofState || solution.flags() != 0 || meetsDummy(solution))) {
        named.add(unknown);
      }
    }
    for (Solution solution : solutions) {
      Unknown unknown = Unknown.of(solution.unknown());
      Variable variable = unknown.variable();
      if (named.contains(unknown) && !holders.has(unknown)) {
        holders.put(
            unknown, draft.add(variable.companion(unknown.name(), Role.ALGEBRAIC, null)), false);
      } else if (solution.unknown().isRef(Role.STATE) && !holders.has(unknown)) {
        twins.put(variable, variable.companion(variable.name, Role.ALGEBRAIC, null));
        holders.put(unknown, twins.get(variable), states.contains(variable));
      }
    }
    clauses.forEach(
        clause ->
            clause.bodies().forEach(body -> Stmt.targets(body).forEach(this::refuseResetOfDummy)));
  }

  private Set<Unknown> derivativesRead(List<Family.Clause> clauses, List<Equation> bounds) {
    Set<Unknown> read = new HashSet<>();
    Consumer<Expr> collect =
        root ->
            root.walk(
                expr -> {
                  if (expr.op == Op.DER) {
                    read.add(Unknown.of(expr));
                  }
                  return expr.op != Op.DER && expr.reads(Expr.STATE | Expr.ALGEBRAIC);
                });
    solutions.forEach(solution -> collect.accept(solution.value()));
    bounds.forEach(bound -> collect.accept(bound.right()));
    for (Family.Clause clause : clauses) {
      clause.values().forEach(collect);
      clause.bodies().forEach(body -> Stmt.visit(body, collect));
    }
    return read;
  }

  private Region region(Solution solution) {
    return Region.of(solution.unknown(), solution.domain(), draft.arithmetic);
  }

  private List<RegionMap.Entry<Solution>> dummiesUnder(Solution slope) {
    Unknown variable = new Unknown(Unknown.of(slope.unknown()).variable(), 0);
    return dummies.has(variable) ? dummies.overlapping(variable, region(slope)) : List.of();
  }

  private boolean meetsDummy(Solution slope) {
    return !dummiesUnder(slope).isEmpty();
  }

  private boolean isDummy(Solution slope) {
    return dummiesUnder(slope).stream().anyMatch(dummy -> dummy.region().holds(region(slope)));
  }

  private void refuseResetOfDummy(Expr target) {
    if (target.isRef(Role.STATE)
        && !dummies
            .overlapping(Unknown.of(target), Region.of(target, Domain.SINGLE, draft.arithmetic))
            .isEmpty()) {
      draft.log.error(
          target.site,
          target.variable().name
              + " cannot be reset, since a constraint defines it; reset the states that it follows from");
    }
  }

  /** The function gives each solution that needs one its guess. */
  void build(Function<Solution, Expr> guess) {
    for (Solution solution : solutions) {
      Unknown unknown = Unknown.of(solution.unknown());
      Expr value = holders.rename(solution.value());
      if (unknown.order() == 0 || holders.has(unknown)) {
        Expr target = holders.target(solution.unknown());
        algebraics.add(
            new Family.Algebraic(
                solution.domain(),
                target,
                value,
                solution.flags() | (unknown.isStepwise() ? FamilyInfo.STEPWISE : 0),
                solution.needsGuess() ? guess.apply(solution) : Exprs.ZERO,
                solution.site()));
        value = target;
      }
      if (unknown.order() == 1 && unknown.variable().role == Role.STATE && !isDummy(solution)) {
        Expr state = solution.unknown().operand(0);
        derivatives.add(
            new Family.Derivative(
                meetsDummy(solution)
                    ? solution.domain().where(Exprs.not(holders.isHeld(state)))
                    : solution.domain(),
                state,
                value,
                Exprs.ZERO,
                solution.site()));
      }
    }
    derivatives.sort(Comparator.comparingInt(Family.Derivative::site));
  }
}
