package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.compiler.internal.syntax.Term;

/**
 * Lowers an algorithm section: its when-clauses become clauses, and the statements outside them
 * equations.
 */
final class Algorithms {
  private final Lowering lowering;

  Algorithms(Lowering lowering) {
    this.lowering = lowering;
  }

  void lower(List<Item> section, Scope scope) {
    refuseReadingAhead(section);
    lowering.whens.beginAlgorithm();
    List<Item> rest = extractClauses(section, scope, Domain.SINGLE);
    if (rest.isEmpty()) {
      return;
    }
    int site = rest.get(0).site();
    List<Stmt> statements = new Statements(lowering, List.of()).block(rest, scope);
    if (!new Unrolling(lowering, site).toEquations(statements)) {
      warnOfLostEvents(statements);
      AlgorithmFunction function =
          new AlgorithmFunction(statements, variable -> before(variable, statements, site), site);
      if (function.assigned().isEmpty()) {
        lowering.model.keepCalling(function.effect(), Domain.SINGLE, site);
      }
      for (Variable variable : function.assigned()) {
        List<Loop> loops = Loop.over(variable.shape(), site);
        lowering.model.equations.add(
            new Equation(
                Domain.SINGLE.inside(loops),
                Exprs.ref(variable, Loop.indices(loops), site),
                function.after(variable).at(Loop.indices(loops)),
                site));
      }
    }
  }

  private Tensor before(Variable variable, List<Stmt> statements, int site) {
    Tensor whole = variable.whole(site);
    return Stmt.targets(statements).stream().anyMatch(target -> target.refersTo(variable))
        ? whole.map(whole.type(), element -> Unrolling.firstValue(element, lowering.model))
        : whole;
  }

  /** Inside loops, Modelica itself makes none. */
  private void warnOfLostEvents(List<Stmt> statements) {
    for (Stmt stmt : statements) {
      if (!(stmt instanceof Stmt.For || stmt instanceof Stmt.While)) {
        Stmt.expressions(stmt).stream()
            .filter(Expr::makesEvents)
            .forEach(
                expr ->
                    lowering.log.warn(
                        expr.site,
                        "this makes no events, since its algorithm assigns an array of open size; a short pulse may be missed. Give it a variable in an equation"));
        warnOfLostEvents(Stmt.children(stmt));
      }
    }
  }

  /**
   * A clause reads each variable's final value, which is not what it would see before a later
   * assignment.
   */
  private static void refuseReadingAhead(List<Item> section) {
    Set<String> assignedLater = new HashSet<>();
    for (int k = section.size() - 1; k >= 0; k--) {
      Usage usage = new Usage(section.get(k));
      for (String name :
          holdsClause(section.get(k)) ? presentValues(section.get(k)) : Set.<String>of()) {
        if (assignedLater.contains(name)) {
          throw new Refusal(
              section.get(k).site(),
              "this when-clause reads "
                  + name
                  + ", which its algorithm assigns further down; move the clause after that assignment");
        }
      }
      assignedLater.addAll(usage.defined);
    }
  }

  /** The names that stand outside pre(). */
  private static Set<String> presentValues(Item item) {
    Map<String, Integer> mentions = new TreeMap<>();
    Item.eachTerm(
        List.of(item),
        term -> {
          if (term instanceof Term.Name name) {
            mentions.merge(name.path(), 1, Integer::sum);
          } else if (term instanceof Term.Call call
              && call.function().equals("pre")
              && call.arguments().size() == 1
              && call.arguments().get(0) instanceof Term.Name name) {
            mentions.merge(name.path(), -1, Integer::sum);
          }
        });
    mentions.values().removeIf(count -> count == 0);
    return mentions.keySet();
  }

  /** Returns the items that are left. */
  private List<Item> extractClauses(List<Item> items, Scope scope, Domain domain) {
    List<Item> rest = new ArrayList<>();
    for (Item item : items) {
      if (!holdsClause(item)) {
        if (!Usage.isIdle(item)) {
          rest.add(item);
        }
        continue;
      }
      lowering.log.attempt(
          () -> {
            if (item instanceof Item.When when) {
              lowering.whens.add(when, scope.at(Scope.Place.WHEN_STATEMENT), domain);
            } else if (item instanceof Item.For loop) {
              Expressions.Iterating iterating = lowering.whens.staticLoop(loop, scope);
              List<Item> body =
                  extractClauses(loop.body(), iterating.scope(), domain.inside(iterating.loop()));
              rest.addAll(
                  body.isEmpty()
                      ? List.of()
                      : List.of(new Item.For(loop.site(), loop.iteration(), body)));
            } else if (item instanceof Item.If branch) {
              Expr condition = lowering.expressions.condition(branch.condition(), scope);
              if (!condition.isStatic()) {
                throw new Refusal(
                    branch.site(),
                    "a when-clause cannot stand in an if whose condition varies; put the if inside the when-clause");
              }
              List<Item> then = extractClauses(branch.then(), scope, domain.where(condition));
              List<Item> otherwise =
                  extractClauses(branch.otherwise(), scope, domain.where(Exprs.not(condition)));
              rest.addAll(
                  then.isEmpty() && otherwise.isEmpty()
                      ? List.of()
                      : List.of(new Item.If(branch.site(), branch.condition(), then, otherwise)));
            }
          });
    }
    return rest;
  }

  static boolean holdsClause(Item item) {
    List<Item> inner =
        item instanceof Item.For loop
            ? loop.body()
            : item instanceof Item.If branch
                ? Lists.concat(branch.then(), branch.otherwise())
                : List.of();
    return item instanceof Item.When || inner.stream().anyMatch(Algorithms::holdsClause);
  }
}
