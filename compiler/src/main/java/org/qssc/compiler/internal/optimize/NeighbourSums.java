package org.qssc.compiler.internal.optimize;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.ir.Variables;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;

/**
 * Keeps a rate's sum over a node's neighbours in a discrete array. A clause that changes a node
 * adds the difference to its neighbours' sums, so reading a rate no longer visits their neighbours
 * in turn.
 */
final class NeighbourSums {
  /** Up to this size, whole numbers add without rounding. */
  private static final double EXACT = 0x1p40;

  /**
   * Σ term(source[neighbor(graph, node, k)]) for each node.
   *
   * @param term it reads the source as {@code element}
   */
  private record Kept(Variable sums, Expr graph, Expr element, Expr term, Gate gate) {
    Variable source() {
      return element.variable();
    }

    Expr termOf(Expr node) {
      Expr other = Exprs.ref(source(), List.of(node), element.site);
      return term.rewrite(part -> part.equals(element) ? other : part);
    }

    Expr sumOf(Expr node) {
      return Exprs.ref(sums, List.of(node), element.site);
    }

    Loop edgesOf(Expr node) {
      return Loop.upTo(Exprs.runtime(Intrinsic.DEGREE, element.site, graph, node), element.site);
    }

    Expr neighbour(Expr node, Loop edges) {
      return Exprs.runtime(
          Intrinsic.NEIGHBOR, element.site, graph, node, Exprs.index(edges.index()));
    }
  }

  private final Variables declared;
  private final List<Kept> kept = new ArrayList<>();
  private final List<Variable> variables = new ArrayList<>();
  private final List<Stmt> start = new ArrayList<>();

  NeighbourSums(Variables declared) {
    this.declared = declared;
  }

  List<Variable> variables() {
    return variables;
  }

  /** Adds the sums up from the start values. */
  List<Stmt> start() {
    return start;
  }

  /** The families reading the arrays, and keeping them up to date. */
  List<Family> applyTo(List<Family> given) {
    List<Family> families =
        Lists.map(
            given,
            family ->
                family.kind() == FamilyKind.JUMP
                        && family.domain().guard().is(1)
                        && family.domain().loops().size() == 1
                    ? family.map(rate -> replace(rate, family.domain(), null))
                    : family);
    for (Kept sum : kept) {
      List<Expr> scratch =
          Lists.map(List.of("node", "before", "after"), name -> scratch(name, sum.element.site));
      families.replaceAll(
          family ->
              family instanceof Family.Clause clause
                  ? clause.withBodies(
                      Lists.map(
                          clause.bodies(),
                          body -> Stmt.expand(body, assign -> follow(assign, sum, scratch))))
                  : family);
    }
    return families;
  }

  private Expr scratch(String name, int site) {
    Variable variable = Variable.hidden(name, Role.DISCRETE, ValueType.REAL, List.of(), site);
    variables.add(variable);
    return variable.whole(site).at();
  }

  // Under a condition on parameters, the sum may not exist for every member.
  private Expr replace(Expr expr, Domain domain, @Nullable Gate gate) {
    Expr node = Exprs.index(domain.loops().get(0).index());
    if (expr.op != Op.SUM) {
      return expr.op.isReduction()
              || expr.op == Op.ARRAY
              || expr.op == Op.PICK
              || (expr.op == Op.IF && expr.operand(0).isStatic())
          ? expr
          : replaceInside(expr, domain, gate);
    }
    Loop edges = Exprs.loopOf(expr);
    Expr term = expr.operand(3);
    Expr element = term.find(part -> part.isRef(Role.DISCRETE));
    if (element == null
        || !edges.to().refersTo(Intrinsic.DEGREE)
        || !edges.from().is(1)
        || !edges.step().is(1)) {
      return expr;
    }
    Expr graph = edges.to().operand(0);
    Expr neighbour =
        Exprs.runtime(Intrinsic.NEIGHBOR, element.site, graph, node, Exprs.index(edges.index()));
    if (!graph.isRef(Role.PARAMETER)
        || !isSettledByDeclaration(graph)
        || !edges.to().operand(1).equals(node)
        || !element.operands.equals(List.of(neighbour))
        || !readsOnly(term, element)) {
      return expr;
    }
    Expr nodes = Exprs.runtime(Intrinsic.NODES, expr.site, graph);
    Variable sums =
        Variable.hidden(
            "neighbours(" + element.variable().name + ")",
            Role.DISCRETE,
            expr.type,
            List.of(nodes),
            expr.site);
    Kept sum = new Kept(sums, graph, element, term, gate != null ? gate : Gate.alwaysOpen(sums));
    kept.add(sum);
    variables.add(sum.sums);
    start.addAll(domain.each(List.of(new Stmt.Assign(sum.sumOf(node), expr, Stmt.Store.DIRECT))));
    return sum.sumOf(node);
  }

  private Expr replaceInside(Expr expr, Domain domain, @Nullable Gate outer) {
    List<Expr> operands = new ArrayList<>();
    for (Expr operand : expr.operands) {
      Gate own = Gate.before(expr, operands.size(), Exprs.index(domain.loops().get(0).index()));
      operands.add(replace(operand, domain, own != null ? own : outer));
    }
    return operands.equals(expr.operands) ? expr : expr.with(operands);
  }

  private boolean isSettledByDeclaration(Expr expr) {
    return !expr.contains(
        part ->
            part.op == Op.REF
                && (!part.operands.isEmpty()
                    || declared.isInitialized(part.variable())
                    || (part.variable().value != null
                        && !isSettledByDeclaration(part.variable().value.sample()))));
  }

  /** Whether the term is plain arithmetic on the element and on scalar parameters. */
  private static boolean readsOnly(Expr term, Expr element) {
    return term.equals(element)
        || switch (term.op) {
          case CONSTANT -> true;
          case REF -> term.isStatic() && term.operands.isEmpty();
          case ADD,
              SUBTRACT,
              MULTIPLY,
              DIVIDE,
              NEGATE,
              POWER,
              APPLY,
              MIN,
              MAX,
              LESS,
              LESS_EQUAL,
              EQUAL,
              IF ->
              term.operands.stream().allMatch(operand -> readsOnly(operand, element));
          default -> false;
        };
  }

  /** An edge has no direction, so the sums that hold a node are those of its neighbours. */
  private static List<Stmt> follow(Stmt.Assign assign, Kept sum, List<Expr> scratch) {
    if (!assign.target().refersTo(sum.source())) {
      return List.of(assign);
    }
    int site = assign.target().site;
    Expr subscript = assign.target().operand(0);
    // A subscript that varies is evaluated once, as it may draw, or read what is assigned.
    Expr node = subscript.isStatic() ? subscript : Exprs.whole(scratch.get(0));
    Expr target = Exprs.ref(sum.source(), List.of(node), site);
    Expr before = scratch.get(1);
    Expr after = scratch.get(2);
    Loop edges = sum.edgesOf(node);
    Expr neighbour = sum.neighbour(node, edges);
    Gate gate = sum.gate;
    Expr allGated =
        Exprs.binary(Op.LESS_EQUAL, sum.sums.shape().get(0), gate.array().shape().get(0), site);
    Stmt spread =
        Stmt.call(
            Intrinsic.SPREAD,
            site,
            sum.graph,
            node,
            Exprs.subtract(after, before),
            Exprs.address(sum.sumOf(Exprs.ONE)),
            Exprs.address(Exprs.ref(gate.array(), List.of(Exprs.ONE), site)),
            Exprs.real(gate.low()),
            Exprs.real(gate.high()),
            Exprs.integer(gate.outside() ? 1 : 0));
    List<Stmt> update =
        Stmt.when(
            Exprs.and(allGated, Exprs.and(isExact(before), isExact(after))),
            List.of(spread),
            Stmt.inside(
                List.of(edges),
                List.of(
                    new Stmt.Assign(
                        sum.sumOf(neighbour), addedUp(sum, neighbour), Stmt.Store.EVENT))));
    Expr inGraph = Exprs.binary(Op.LESS_EQUAL, node, sum.sums.shape().get(0), site);
    List<Stmt> code =
        new ArrayList<>(
            subscript.isStatic()
                ? List.of()
                : List.of(new Stmt.Assign(scratch.get(0), subscript, Stmt.Store.DIRECT)));
    code.add(
        new Stmt.Assign(
            before,
            sum.term.rewrite(part -> part.equals(sum.element) ? target : part),
            Stmt.Store.DIRECT));
    code.add(new Stmt.Assign(target, assign.value(), assign.store()));
    code.add(new Stmt.Assign(after, sum.termOf(node), Stmt.Store.DIRECT));
    code.addAll(
        Stmt.when(
            Exprs.and(Exprs.not(Exprs.binary(Op.EQUAL, before, after, site)), inGraph),
            update,
            List.of()));
    return code;
  }

  private static Expr isExact(Expr value) {
    Expr bounded =
        Exprs.binary(
            Op.LESS,
            Exprs.apply(MathFunction.ABS, value, value.site),
            Exprs.real(EXACT),
            value.site);
    return Exprs.and(
        Exprs.binary(
            Op.EQUAL, Exprs.apply(MathFunction.FLOOR, value, value.site), value, value.site),
        bounded);
  }

  /** A node whose sum no rate reads may have neighbours beyond the source's end. */
  private static Expr addedUp(Kept sum, Expr node) {
    Loop edges = sum.edgesOf(node);
    Expr neighbour = sum.neighbour(node, edges);
    Expr exists = Exprs.binary(Op.LESS_EQUAL, neighbour, sum.source().shape().get(0), node.site);
    return Exprs.reduce(Op.SUM, edges, Exprs.choose(exists, sum.termOf(neighbour), Exprs.ZERO));
  }

  /** The arrays that must not be set from outside without adding up anew. */
  Set<Variable> sources() {
    return Set.copyOf(Lists.map(kept, Kept::source));
  }
}
