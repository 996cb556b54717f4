package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.VariableInfo;

/**
 * Matches the initial system. Each initial equation takes a stored value that is not fixed,
 * directly or by moving the model's equations aside; the other stored values keep their start
 * values.
 */
final class InitialMatching {
  /**
   * The matched equations.
   *
   * @param spare initial equations that found no unknown, and so must hold by themselves
   */
  record Result(List<Assigned> equations, List<Equation> spare) {}

  private final InitialEquations system;
  private final Splitting splitting;
  private final Draft draft;
  private final RegionMap<Boolean> defined = new RegionMap<>();

  private InitialMatching(InitialEquations system, Draft draft) {
    this.system = system;
    this.draft = draft;
    splitting = new Splitting(system.reached.size() + system.conditions.size(), draft);
    system.reached.forEach(
        equation ->
            defined.add(
                Unknown.of(equation.unknown()),
                Region.of(equation.unknown(), equation.domain(), draft.arithmetic),
                true));
  }

  static Result of(InitialEquations system, Draft draft) {
    InitialMatching matching = new InitialMatching(system, draft);
    Result result = matching.match();
    while (matching.splitting.refine()) {
      result = matching.match();
    }
    return result;
  }

  private Result match() {
    Matching matching = new Matching((node, option) -> access(option, stored -> false));
    List<Node> nodes = new ArrayList<>();
    List<Assigned> equations = new ArrayList<>();
    for (int source = 0; source < system.reached.size(); source++) {
      Assigned whole = system.reached.get(source);
      for (Splitting.Piece piece : splitting.pieces(source, whole.domain())) {
        Node node = node(piece.of(whole.equation()), source);
        Expr earlier = whole.unknown().substitute(piece.indices());
        if (node.extent.isEmpty()) {
          equations.add(new Assigned(node.equation, earlier));
        } else {
          nodes.add(node);
          node.options.stream()
              .filter(option -> option.reference().equals(earlier))
              .findFirst()
              .ifPresent(option -> matching.set(node, option));
        }
      }
    }
    nodes.stream().filter(node -> node.chosen == null).forEach(matching::augment);
    for (int k = 0; k < system.conditions.size(); k++) {
      int source = system.reached.size() + k;
      for (Splitting.Piece piece : splitting.pieces(source, system.conditions.get(k).domain())) {
        nodes.add(node(piece.of(system.conditions.get(k)), source));
      }
    }
    List<Equation> spare = complete(matching, nodes);
    nodes.stream()
        .filter(node -> node.chosen != null)
        .forEach(node -> equations.add(node.assigned()));
    return new Result(equations, spare);
  }

  /**
   * Parameters go first, since they have no start value to fall back on; then what has none either.
   */
  private List<Equation> complete(Matching matching, List<Node> nodes) {
    if (nodes.stream()
        .flatMap(node -> node.options.stream())
        .anyMatch(option -> option.reference().isRef(Role.PARAMETER))) {
      matching.allow(
          (node, option) ->
              access(
                  option,
                  stored ->
                      stored.role == Role.PARAMETER && !stored.has(VariableInfo.INITIALIZED)));
      matching.matchGreedily(nodes).forEach(matching::augment);
    }
    matching.allow((node, option) -> access(option, stored -> true));
    List<Equation> spare = new ArrayList<>();
    for (Node node : matching.matchGreedily(nodes)) {
      if (!matching.augment(node)) {
        spare.add(node.equation);
        if (!matching.wasUniform()) {
          matching.visited().forEach(other -> splitting.request(other.source));
        }
      }
    }
    return spare;
  }

  private Node node(Equation equation, int source) {
    Node node =
        new Node(
            equation, source, splitting.isOpened(source), this::mayBeUnknown, draft.arithmetic);
    node.options.sort(
        Comparator.comparingInt(option -> reluctance(option.reference(), node, source)));
    return node;
  }

  /** x = y is about x, and the equation of der(x) about x rather than whatever else it reads. */
  private int reluctance(Expr reference, Node node, int source) {
    if (source >= system.reached.size() && reference.equals(node.equation.left())) {
      return 0;
    }
    if (node.options.stream()
        .anyMatch(
            option ->
                option.reference().op == Op.DER
                    && option.reference().operand(0).equals(reference))) {
      return 1;
    }
    Variable variable = Unknown.of(reference).variable();
    return variable.has(VariableInfo.INITIALIZED | VariableInfo.INPUT)
        ? 5
        : variable.role == Role.DISCRETE ? 4 : variable.value != null ? 3 : 2;
  }

  private boolean mayBeUnknown(Expr reference) {
    Unknown unknown = Unknown.of(reference);
    return defined.has(unknown) || isFree(unknown);
  }

  private static boolean isFree(Unknown unknown) {
    Variable variable = unknown.variable();
    return unknown.order() == 0
        && variable.role != Role.ALGEBRAIC
        && variable.role != Role.CONSTANT
        && !variable.attributes.fixed()
        && variable.site != Sources.NOWHERE;
  }

  private Matching.Access access(Node.Option option, Predicate<Variable> isOffered) {
    if (isFree(option.unknown()) && isOffered.test(option.unknown().variable())) {
      return Matching.Access.OPEN;
    }
    List<RegionMap.Entry<Boolean>> holders = defined.near(option.unknown(), option.region());
    boolean stored = option.unknown().order() == 0 && option.reference().isRef(Role.STATE);
    return holders.isEmpty()
        ? Matching.Access.CLOSED
        : !stored || holders.stream().anyMatch(holder -> holder.region().holds(option.region()))
            ? Matching.Access.OPEN
            : Matching.Access.PARTLY;
  }
}
