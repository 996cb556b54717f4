package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Differential;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/**
 * Matches a model's equations to its highest derivatives and algebraic variables. Where equations
 * only constrain what is differentiated, they are differentiated in turn, by Pantelides' algorithm.
 */
final class Reduction {
  /**
   * Far above the 2 of a mechanism, and low enough to stop a singular model's derivatives from
   * swelling.
   */
  private static final int MOST_ORDER = 12;

  private static final int MOST_SIZE = 2_000_000;

  /**
   * The equations with their unknowns.
   *
   * @param constraints those of them that were differentiated
   */
  record Result(List<Assigned> equations, List<Assigned> constraints, List<StateSet> sets) {}

  private final FlatModel model;
  private final Draft draft;
  private final Splitting splitting;
  private final List<Node> nodes = new ArrayList<>();

  /** Where each derivative occurs. What it is the derivative of is no unknown there. */
  private final RegionMap<Boolean> derivatives = new RegionMap<>();

  private final Matching matching = new Matching(this::access);
  private boolean balanced;

  private Reduction(FlatModel model, Splitting splitting, Draft draft) {
    this.model = model;
    this.splitting = splitting;
    this.draft = draft;
  }

  static Result of(FlatModel model, Draft draft) {
    Splitting splitting = new Splitting(model.equations().size(), draft);
    while (true) {
      Result result = new Reduction(model, splitting, draft).reduce();
      draft.log.stopIfErrors();
      if (result != null) {
        return result;
      }
      splitting.refine();
    }
  }

  /** Null if loops must be cut finer first. */
  private @Nullable Result reduce() {
    for (int source = 0; source < model.equations().size(); source++) {
      Equation whole = model.equations().get(source);
      for (Splitting.Piece piece : splitting.pieces(source, whole.domain())) {
        add(piece.of(whole), source);
      }
    }
    noteOtherDerivatives();
    for (Node node : matching.matchGreedily(active())) {
      draft.log.attempt(() -> match(node));
    }
    if (splitting.isRequested() || draft.log.hasErrors()) {
      return null;
    }
    nodes.stream().filter(node -> node.extent.isEmpty()).forEach(this::matchInactive);
    refuseSpareUnknowns();
    draft.log.stopIfErrors();
    return new StateSelection(model, splitting, draft)
        .complete(nodes, (node, option) -> access(node, option) == Matching.Access.OPEN);
  }

  private List<Node> active() {
    return nodes.stream()
        .filter(node -> !node.extent.isEmpty() && node.derivative == null)
        .toList();
  }

  private Node add(Equation equation, int source) {
    Node node =
        new Node(
            equation, source, splitting.isOpened(source), Reduction::isVariable, draft.arithmetic);
    nodes.add(node);
    node.occurrences.forEach(this::note);
    return node;
  }

  private static boolean isVariable(Expr reference) {
    return reference.reads(Expr.STATE | Expr.ALGEBRAIC)
        && !reference.isRef(Role.DISCRETE)
        && !reference.isRef(Role.PARAMETER)
        && !reference.isRef(Role.CONSTANT);
  }

  private void note(Occurrence occurrence) {
    for (Expr reference = occurrence.reference();
        reference.op == Op.DER;
        reference = reference.operand(0)) {
      Region region = Region.of(reference, occurrence.domain(), draft.arithmetic);
      if (!region.empty()
          && derivatives.near(Unknown.of(reference), region).stream()
              .noneMatch(known -> known.region().equals(region))) {
        derivatives.add(Unknown.of(reference), region, true);
      }
    }
  }

  /** A derivative that only clauses or the initial section read needs an equation too. */
  private void noteOtherDerivatives() {
    List<Equation> others = new ArrayList<>(model.initial().equations());
    BiConsumer<Domain, Expr> collect =
        (domain, expr) -> {
          if (expr.reads(Expr.STATE | Expr.ALGEBRAIC)) {
            others.add(new Equation(domain, expr, expr, expr.site));
          }
        };
    Stmt.visit(
        Lists.concat(model.initial().algorithm(), model.initial().checks()),
        expr -> collect.accept(Domain.SINGLE, expr));
    for (Family.Clause clause : model.clauses()) {
      clause.values().forEach(expr -> collect.accept(clause.domain(), expr));
      for (List<Stmt> body : clause.bodies()) {
        Stmt.visit(body, expr -> collect.accept(clause.domain(), expr));
        // What is reset is a state, even if the text differentiates only an alias of it.
        Stmt.targets(body).stream()
            .filter(
                target -> target.isRef(Role.STATE) && !derivatives.has(Unknown.of(target).next()))
            .forEach(target -> collect.accept(clause.domain(), Exprs.derivative(target)));
      }
    }
    for (Equation other : others) {
      for (Occurrence occurrence : Occurrence.in(other, true, draft.arithmetic)) {
        if (occurrence.reference().op == Op.DER
            && (!derivatives.has(Unknown.of(occurrence.reference()))
                || Region.of(occurrence.reference(), occurrence.domain(), draft.arithmetic)
                    .known())) {
          note(occurrence);
        }
      }
    }
  }

  private Matching.Access access(Node node, Node.Option option) {
    List<RegionMap.Entry<Boolean>> above =
        derivatives.near(option.unknown().next(), option.region());
    if (above.isEmpty()) {
      return Matching.Access.OPEN;
    }
    if (option.unknown().variable().rank() == 0
        || above.stream().anyMatch(entry -> entry.region().holds(option.region()))) {
      return Matching.Access.CLOSED;
    }
    if (above.stream().anyMatch(entry -> entry.region().overlaps(option.region()))) {
      return Matching.Access.PARTLY;
    }
    // Nothing is certain here, so an element that stands alone on the left is taken at its word.
    boolean alone =
        option.reference().equals(node.equation.left())
            && node.options.stream()
                .noneMatch(
                    other ->
                        other.unknown().order() > 0 || other.reference().isRef(Role.ALGEBRAIC));
    return alone ? Matching.Access.OPEN : Matching.Access.CLOSED;
  }

  private void match(Node first) {
    Node node = first;
    for (int order = 0; !matching.augment(node); order++) {
      List<Node> singular = List.copyOf(matching.visited());
      if (requestCuts(matching) || splitting.isRequested() || !isBalanced()) {
        return;
      }
      if (order == MOST_ORDER || node.equation.left().type != ValueType.REAL) {
        throw Imbalance.tooMany(singular, draft.log.sources());
      }
      for (Node constraint : singular) {
        if (constraint.chosen == null || !constraint.chosen.unknown().isStepwise()) {
          differentiate(constraint);
        }
      }
      node = Objects.requireNonNull(node.derivative);
    }
  }

  private boolean requestCuts(Matching failed) {
    boolean any =
        !failed.wasUniform()
            && failed.visited().stream().anyMatch(node -> !splitting.isFinest(node.source));
    if (any) {
      failed.visited().forEach(node -> splitting.request(node.source));
    }
    return any;
  }

  /**
   * Differentiating can only help if the equations can be matched with a variable and its
   * derivatives taken as one.
   */
  private boolean isBalanced() {
    if (!balanced && !draft.log.hasErrors()) {
      UnaryOperator<Expr> plain =
          side -> side.rewrite(expr -> expr.op == Op.DER ? expr.operand(0) : expr);
      Matching merged = new Matching((node, option) -> Matching.Access.OPEN);
      for (Node node :
          merged.matchGreedily(
              Lists.map(
                  active(),
                  node ->
                      new Node(
                          node.equation.map(plain),
                          node.source,
                          splitting.isOpened(node.source),
                          Reduction::isVariable,
                          draft.arithmetic)))) {
        if (!merged.augment(node) && !requestCuts(merged)) {
          Refusal refusal = Imbalance.tooMany(merged.visited(), draft.log.sources());
          draft.log.error(refusal.site(), String.valueOf(refusal.getMessage()));
        }
      }
      balanced = !splitting.isRequested() && !draft.log.hasErrors();
    }
    return balanced;
  }

  private void differentiate(Node constraint) {
    Differential differential = Differential.inTime(draft.tangents);
    Equation slopes = constraint.equation.map(side -> differential.of(side.rewrite(this::settled)));
    if (slopes.left().size + slopes.right().size > MOST_SIZE) {
      throw new Refusal(
          slopes.site(),
          "the derivatives of this constraint have more than "
              + MOST_SIZE
              + " operations, which is the limit; give its parts variables of their own");
    }
    Node derivative = add(slopes, constraint.source);
    constraint.derivative = derivative;
    Node.Option chosen = constraint.chosen;
    matching.set(constraint, null);
    if (chosen != null) {
      Expr slope = Exprs.derivative(chosen.reference());
      derivatives.add(chosen.unknown().next(), chosen.region(), true);
      matching.set(derivative, new Node.Option(slope, chosen.unknown().next(), chosen.region()));
    }
  }

  /** The variables of a branch that the parameters rule out get no derivatives. */
  private Expr settled(Expr expr) {
    if (expr.op != Op.IF || !expr.mayBeContinuous() || !expr.operand(0).isStatic()) {
      return expr;
    }
    double holds = draft.arithmetic.byDefault(expr.operand(0));
    if (Double.isNaN(holds)) {
      return expr;
    }
    draft.assume(holds != 0 ? expr.operand(0) : Exprs.not(expr.operand(0)), expr.site);
    return expr.operand(holds != 0 ? 1 : 2);
  }

  /**
   * An equation that the defaults leave out will stand in for one that they leave in, or add turns
   * to a loop. It takes what a guarded equation defines now, and else a derivative or its left
   * side.
   */
  private void matchInactive(Node node) {
    Comparator<Node.Option> better =
        Comparator.comparing((Node.Option option) -> isGuarded(option, node))
            .thenComparing(option -> !derivatives.has(option.unknown().next()));
    node.chosen =
        node.options.stream()
            .reduce((best, next) -> better.compare(next, best) > 0 ? next : best)
            .orElse(null);
    if (node.chosen == null) {
      draft.assume(Exprs.not(isAnyMember(node.equation.domain())), node.equation.site());
    }
  }

  private boolean isGuarded(Node.Option option, Node inactive) {
    if (option.reference().equals(inactive.equation.left())
        && option.unknown().variable().rank() > 0) {
      return true;
    }
    List<Node> holders =
        option.unknown().variable().rank() > 0
            ? List.of()
            : matching.holders(
                new Node.Option(
                    option.reference(), option.unknown(), new Region(List.of(), true, false)));
    return option.unknown().variable().rank() == 0
        && holders.stream().noneMatch(holder -> holder.equation.domain().guard().is(1))
        && !derivatives.has(option.unknown().next());
  }

  private static Expr isAnyMember(Domain domain) {
    Expr count = Exprs.choose(domain.guard(), Exprs.ONE, Exprs.ZERO);
    for (int d = domain.loops().size() - 1; d >= 0; d--) {
      count = Exprs.reduce(Op.SUM, domain.loops().get(d), count);
    }
    return Exprs.binary(Op.LESS, Exprs.ZERO, count, count.site);
  }

  /** Elements of arrays are counted at instantiation. */
  private void refuseSpareUnknowns() {
    Set<Unknown> defined = new HashSet<>();
    nodes.stream()
        .filter(node -> node.chosen != null)
        .forEach(node -> defined.add(Objects.requireNonNull(node.chosen).unknown()));
    for (Variable variable : model.variables().all()) {
      Unknown highest = new Unknown(variable, 0);
      while (derivatives.has(highest.next())) {
        highest = highest.next();
      }
      if ((variable.role == Role.STATE || variable.role == Role.ALGEBRAIC)
          && variable.rank() == 0
          && !variable.has(VariableInfo.HIDDEN)
          && !defined.contains(highest)
          && !defined.contains(highest.next())) {
        Refusal refusal = Imbalance.tooFew(highest, active(), draft.log.sources());
        draft.log.error(refusal.site(), String.valueOf(refusal.getMessage()));
      }
    }
  }
}
