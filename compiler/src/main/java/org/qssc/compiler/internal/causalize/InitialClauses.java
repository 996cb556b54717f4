package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;

/** The branches of when-clauses that initial() makes part of the initial system. */
final class InitialClauses {
  private InitialClauses() {}

  /** Gives each such branch a clause of its own, which the runtime runs while the start settles. */
  static List<Family.Clause> split(FlatModel model) {
    if (!model.header().has(ModelInfo.USES_INITIAL)) {
      return model.clauses();
    }
    Variable initial = model.variables().all().get(Frame.INITIAL);
    List<Family.Clause> clauses = new ArrayList<>();
    for (Family.Clause clause : model.clauses()) {
      int first = 0;
      while (first < clause.values().size() && !holdsAtStart(clause.values().get(first), initial)) {
        first++;
      }
      if (first == clause.values().size() || clause.has(FamilyInfo.LEVEL_TRIGGERED)) {
        clauses.add(clause);
        continue;
      }
      clauses.add(
          new Family.Clause(
              clause.domain(),
              List.of(initial.whole(clause.site()).at()),
              List.of(0),
              List.of(clause.bodies().get(clause.branches().get(first))),
              clause.flags() | FamilyInfo.START,
              clause.site()));
      if (!clause.values().stream().allMatch(condition -> condition.refersTo(initial))) {
        clauses.add(clause.flagged(FamilyInfo.CONTINUES));
      }
    }
    return clauses;
  }

  private static boolean holdsAtStart(Expr condition, Variable initial) {
    boolean either = condition.op == Op.IF && condition.operand(1).equals(Exprs.TRUE);
    return condition.refersTo(initial)
        || (either
            && (holdsAtStart(condition.operand(0), initial)
                || holdsAtStart(condition.operand(2), initial)));
  }

  /**
   * What a body makes of each discrete variable, as equations; nothing for a variable that takes
   * more than that.
   */
  static Map<Variable, Optional<List<Assigned>>> equations(List<Family.Clause> clauses) {
    Map<Variable, Optional<List<Assigned>>> results = new LinkedHashMap<>();
    for (Family.Clause clause : clauses) {
      if (clause.has(FamilyInfo.START)) {
        collect(clause.bodies().get(0), clause.domain(), clause.has(FamilyInfo.EQUATION), results);
      }
    }
    return results;
  }

  private static void collect(
      List<Stmt> block,
      Domain domain,
      boolean equations,
      Map<Variable, Optional<List<Assigned>>> results) {
    for (Stmt stmt : block) {
      if (stmt instanceof Stmt.Assign assign && assign.target().isRef(Role.DISCRETE)) {
        add(assign, domain, equations, results);
      } else if (stmt instanceof Stmt.For loop && loop.loop().isStatic()) {
        collect(loop.body(), domain.inside(loop.loop()), equations, results);
      } else if (stmt instanceof Stmt.If branch && branch.condition().isStatic()) {
        collect(branch.then(), domain.where(branch.condition()), equations, results);
        collect(
            branch.otherwise(), domain.where(Exprs.not(branch.condition())), equations, results);
      } else {
        Stmt.targets(List.of(stmt)).stream()
            .filter(target -> target.isRef(Role.DISCRETE))
            .forEach(target -> results.put(target.variable(), Optional.empty()));
      }
    }
  }

  private static void add(
      Stmt.Assign assign,
      Domain domain,
      boolean equations,
      Map<Variable, Optional<List<Assigned>>> results) {
    Expr target = assign.target();
    // In an algorithm, a variable holds its earlier value until it is assigned.
    Expr value =
        equations
            ? assign.value()
            : assign
                .value()
                .rewrite(
                    expr ->
                        expr.equals(target) ? Expr.of(Op.PRE, expr.type, expr.site, expr) : expr);
    Optional<List<Assigned>> known =
        results.computeIfAbsent(target.variable(), absent -> Optional.of(new ArrayList<>()));
    boolean again =
        !equations
            && known.stream()
                .flatMap(List::stream)
                .anyMatch(other -> other.unknown().equals(target));
    if (again || value.reads(Expr.RANDOM) || !target.operands.stream().allMatch(Expr::isStatic)) {
      results.put(target.variable(), Optional.empty());
    } else {
      known.ifPresent(
          list -> list.add(new Assigned(new Equation(domain, target, value, target.site), target)));
    }
  }
}
