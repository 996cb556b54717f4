package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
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
import org.qssc.compiler.internal.syntax.Term;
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
    UnaryOperator<Expr> localize = new Localizer(function, arguments, inner, time);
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

  /**
   * Rewrites what statements read of the model in terms of a function's variables, and adds the
   * inputs that this takes.
   */
  private static final class Localizer implements UnaryOperator<Expr> {
    private final UserFunction function;
    private final List<Tensor> arguments;
    private final Map<Variable, Variable> present;
    private final Map<Op, Map<Variable, Variable>> others = new EnumMap<>(Op.class);
    private final Variable time;

    Localizer(
        UserFunction function,
        List<Tensor> arguments,
        Map<Variable, Variable> present,
        Variable time) {
      this.function = function;
      this.arguments = arguments;
      this.present = present;
      this.time = time;
    }

    @Override
    public Expr apply(Expr expr) {
      boolean timed = expr.op == Op.PRE || expr.op == Op.DER;
      if (expr.op == Op.SAMPLE || expr.op == Op.DELAY || (timed && expr.operand(0).op != Op.REF)) {
        throw new Refusal(
            expr.site,
            "sample, delay and der of an expression, cannot stand in an algorithm with while-loops or loops of open length; give the value a variable in an equation");
      }
      Expr read = timed ? expr.operand(0) : expr;
      if (read.op != Op.REF || read.isRef(Role.CONSTANT) || read.isRef(Role.LOCAL)) {
        return expr.op == Op.TIME ? time.whole(expr.site).at() : expr.map(this);
      }
      Variable input =
          (timed ? others.computeIfAbsent(expr.op, absent -> new HashMap<>()) : present)
              .computeIfAbsent(
                  read.variable(),
                  variable -> {
                    Tensor whole = variable.whole(expr.site);
                    arguments.add(
                        timed
                            ? whole.map(whole.type(), element -> expr.with(List.of(element)))
                            : whole);
                    return function.declareInput(
                        variable.name, variable.type, variable.rank(), null, expr.site);
                  });
      return Exprs.ref(input, Lists.map(read.operands, this), expr.site);
    }
  }
}
