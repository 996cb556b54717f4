package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.qssc.compiler.internal.ir.DependencyOrder;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;

/** Lowers when-clauses, and puts them in the order in which simultaneous ones run. */
final class Whens {
  /** A clause's mask travels in a double. */
  private static final int MAX_CONDITIONS = 52;

  private final Lowering lowering;
  private final List<Family.Clause> clauses = new ArrayList<>();
  private final List<Integer> equationPositions = new ArrayList<>();
  private int sectionStart;

  Whens(Lowering lowering) {
    this.lowering = lowering;
  }

  void beginAlgorithm() {
    sectionStart = clauses.size();
  }

  Expressions.Iterating staticLoop(Item.For loop, Scope scope) {
    Expressions.Iterating iterating = lowering.expressions.iterate(loop.iteration(), scope);
    if (!iterating.loop().isStatic()) {
      throw new Refusal(
          loop.iteration().range().site(),
          "the range of a loop around equations or when-clauses may read only parameters and constants");
    }
    return iterating;
  }

  /** The scope's place says whether it is an equation or a statement. */
  void add(Item.When when, Scope scope, Domain domain) {
    List<Expr> conditions = new ArrayList<>();
    List<Integer> branches = new ArrayList<>();
    List<List<Stmt>> bodies = new ArrayList<>();
    for (Item.Branch branch : when.branches()) {
      bodies.add(new Statements(lowering, List.of()).block(branch.body(), scope));
      int site = branch.condition().site();
      Tensor condition =
          gathered(
              Types.require(
                  ValueType.BOOLEAN,
                  lowering.expressions.lower(branch.condition(), scope.at(Scope.Place.CONDITION)),
                  site),
              site);
      List<List<Expr>> positions =
          condition.rank() > 1
              ? null
              : new Tensor(
                      condition.type(),
                      Lists.map(condition.sizes(), size -> lowering.model.fix(size, site)),
                      condition.element())
                  .positions(MAX_CONDITIONS - conditions.size());
      if (positions == null || conditions.size() == MAX_CONDITIONS) {
        throw new Refusal(
            site,
            "a when-clause takes up to "
                + MAX_CONDITIONS
                + " conditions, as scalars or vectors of constant size; give them a Boolean array of their own, or put a for-loop around the clause");
      }
      for (List<Expr> position : positions) {
        conditions.add(condition.at(position));
        branches.add(bodies.size() - 1);
      }
    }
    boolean isEquation = scope.place() == Scope.Place.WHEN_EQUATION;
    Family.Clause clause =
        new Family.Clause(
            domain,
            conditions,
            branches,
            bodies,
            isEquation
                ? FamilyInfo.EQUATION
                : clauses.size() > sectionStart ? FamilyInfo.CONTINUES : 0,
            when.site());
    if (isEquation) {
      equationPositions.add(clauses.size());

      if (!lowering.log.hasErrors()) {
        refuseUnbalanced(clause);
      }
    }
    clauses.add(clause);
  }

  /**
   * A Boolean array that is too long for a mask becomes one condition: that any element has just
   * risen.
   */
  private Tensor gathered(Tensor conditions, int site) {
    if (conditions.rank() != 1
        || conditions.sample().op != Op.REF
        || !(lowering.model.defaults.byDefault(conditions.sizes().get(0)) > MAX_CONDITIONS)) {
      return conditions;
    }
    lowering.model.flags |= ModelInfo.USES_PRE;
    Tensor risen =
        conditions.map(
            ValueType.INTEGER,
            element ->
                Exprs.choose(
                    Exprs.and(element, Exprs.not(Expr.of(Op.PRE, element.type, site, element))),
                    Exprs.ONE,
                    Exprs.ZERO));
    return Tensor.of(
        Exprs.binary(Op.LESS, Exprs.ZERO, ArrayForms.reduce(Op.SUM, risen, site), site));
  }

  /** An assert or terminate outside when-clauses, as an if-statement around its effect. */
  void addCheck(List<Stmt> effect, Domain domain, int site) {
    Expr condition = Exprs.TRUE;
    List<Stmt> body = effect;
    while (body.size() == 1
        && body.get(0) instanceof Stmt.If branch
        && branch.otherwise().isEmpty()) {
      condition = Exprs.and(condition, branch.condition());
      body = branch.then();
    }
    if (!body.stream()
        .allMatch(
            stmt -> stmt instanceof Stmt.Evaluate evaluate && evaluate.expr().op == Op.RUNTIME)) {
      throw new Refusal(
          site,
          "a call without a result can only stand in a when-clause, an initial section or a function");
    }
    if (!body.isEmpty()) {
      clauses.add(Family.Clause.implicit(domain, condition, body, site));
    }
  }

  /** Source order, except that a when-equation comes after those whose results it reads. */
  List<Family.Clause> ordered() {
    List<Family.Clause> equations = Lists.map(equationPositions, clauses::get);
    List<Integer> order =
        DependencyOrder.of(
            Lists.map(
                equations,
                clause ->
                    new DependencyOrder.Piece(
                        clause.bodies().stream().flatMap(List::stream).toList(),
                        List.of(),
                        false,
                        clause.site())));
    int flags = mayReadAhead(equations) ? FamilyInfo.ITERATED : 0;
    for (int k = 0; k < order.size(); k++) {
      clauses.set(equationPositions.get(k), equations.get(order.get(k)).flagged(flags));
    }
    return clauses;
  }

  /**
   * Whether a result may be read in a way that the order does not see: through an algebraic
   * variable, or within an array.
   */
  private static boolean mayReadAhead(List<Family.Clause> equations) {
    List<Stmt> all =
        equations.stream()
            .flatMap(clause -> clause.bodies().stream())
            .flatMap(List::stream)
            .toList();
    Set<Variable> assigned = defined(all);
    List<Expr> suspects = new ArrayList<>();
    Stmt.visit(
        all,
        root ->
            root.walk(
                expr -> {
                  if (expr.isRef(Role.ALGEBRAIC)
                      || (expr.op == Op.REF
                          && !expr.operands.isEmpty()
                          && assigned.contains(expr.variable()))) {
                    suspects.add(expr);
                  }
                  return expr.op != Op.PRE;
                }));
    return !assigned.isEmpty() && !suspects.isEmpty();
  }

  private static Set<Variable> defined(List<Stmt> body) {
    return Stmt.targets(body).stream()
        .filter(target -> target.isRef(Role.DISCRETE))
        .map(Expr::variable)
        .collect(Collectors.toSet());
  }

  private static void refuseUnbalanced(Family.Clause clause) {
    for (List<Stmt> body : clause.bodies()) {
      Set<Expr> seen = new HashSet<>();
      for (Stmt stmt : body) {
        if (stmt instanceof Stmt.Assign assign && !seen.add(assign.target())) {
          throw new Refusal(
              assign.target().site,
              assign.target().variable().name
                  + " has two equations in this when-equation; remove one, or move the clause to an algorithm section");
        }
      }
      if (!defined(body).equals(defined(clause.bodies().get(0)))) {
        throw new Refusal(
            clause.site(),
            "each branch of a when-equation must define the same variables; add v = pre(v) for those that stay, or move the clause to an algorithm section");
      }
    }
  }
}
