package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;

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
      asFunction(statements, site);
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
          holdsClause(section.get(k)) ? new TreeSet<>(usage.mentioned) : Set.<String>of()) {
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

  private static boolean holdsClause(Item item) {
    List<Item> inner =
        item instanceof Item.For loop
            ? loop.body()
            : item instanceof Item.If branch
                ? Lists.concat(branch.then(), branch.otherwise())
                : List.of();
    return item instanceof Item.When || inner.stream().anyMatch(Algorithms::holdsClause);
  }

  /** The general way: a function from all that the statements read to all that they assign. */
  private void asFunction(List<Stmt> statements, int site) {
    UserFunction function = new UserFunction("the algorithm", site);
    Set<Variable> assigned =
        new LinkedHashSet<>(Lists.map(Stmt.targets(statements), Expr::variable));
    List<Tensor> arguments = new ArrayList<>(List.of(Tensor.of(Exprs.TIME)));
    Variable time = function.declareInput("time", ValueType.REAL, 0, null, site);
    Map<Variable, Variable> inner = new HashMap<>();
    List<Stmt> body = new ArrayList<>();
    for (Variable variable : assigned) {
      Variable first =
          function.declareInput(variable.name, variable.type, variable.rank(), null, site);
      arguments.add(
          new Tensor(
              variable.type,
              variable.shape(),
              position ->
                  Unrolling.firstValue(Exprs.ref(variable, position, site), lowering.model)));
      Variable output = function.declare(variable.name, variable.type, first.shape(), site);
      function.addOutput(output);
      inner.put(variable, output);
      body.addAll(
          variable.rank() == 0 ? List.of() : List.of(new Stmt.Allocate(output, output.sizes)));
      body.addAll(Assignments.of(output.whole(site), first.whole(site), Stmt.Store.DIRECT, site));
    }
    UnaryOperator<Expr> localize =
        root ->
            root.rewrite(
                expr -> {
                  if (expr.op == Op.PRE || expr.op == Op.DER || expr.op == Op.SAMPLE) {
                    throw new Refusal(
                        expr.site,
                        "pre, der and sample cannot stand in an algorithm with while-loops or loops of open length; give the value a variable in an equation");
                  }
                  if (expr.op != Op.REF || expr.isRef(Role.CONSTANT) || expr.isRef(Role.LOCAL)) {
                    return expr.op == Op.TIME ? time.whole(site).at() : expr;
                  }
                  return Exprs.ref(
                      inner.computeIfAbsent(
                          expr.variable(),
                          read -> {
                            arguments.add(read.whole(site));
                            return function.declareInput(
                                read.name, read.type, read.rank(), null, site);
                          }),
                      expr.operands,
                      expr.site);
                });
    function.finish(Lists.concat(body, Stmt.map(statements, localize, localize)));
    if (assigned.isEmpty()) {
      function.addOutput(function.declare("", ValueType.REAL, List.of(), site));
    }
    Invocation invocation = new Invocation(function, arguments, Map.of(), 0, site);
    if (assigned.isEmpty()) {
      lowering.model.keepCalling(invocation.effect(), Domain.SINGLE, site);
    }
    int position = 0;
    for (Variable variable : assigned) {
      List<Loop> loops = Loop.over(variable.shape(), site);
      lowering.model.equations.add(
          new Equation(
              Domain.SINGLE.inside(loops),
              Exprs.ref(variable, Loop.indices(loops), site),
              invocation.value(position++).at(Loop.indices(loops)),
              site));
    }
  }
}
