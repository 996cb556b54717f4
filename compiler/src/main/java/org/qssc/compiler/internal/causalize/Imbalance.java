package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Sources;

/** Words a model's having too many or too few equations. */
final class Imbalance {
  private static final int SHOWN = 8;

  private Imbalance() {}

  /** The first of the equations is the one that was left over. */
  static Refusal tooMany(Collection<Node> nodes, Sources sources) {
    Equation first = nodes.iterator().next().equation;
    Set<String> names = new LinkedHashSet<>();
    nodes.forEach(
        node ->
            node.options.forEach(
                option -> names.add(Exprs.element(option.reference()).toString())));
    if (names.isEmpty()) {
      Expr left = first.left();
      return new Refusal(
          first.site(),
          "this equation has no unknown to define"
              + (left.op != Op.REF
                  ? "; it reads only discrete variables and parameters"
                  : ": "
                      + left.variable().name
                      + (left.isRef(Role.DISCRETE)
                          ? " is assigned in a when-clause, so it would have two equations"
                          : " is a parameter or constant")));
    }
    List<Integer> sites =
        nodes.stream().map(node -> node.equation.site()).limit(4 * SHOWN).toList();
    if (nodes.size() == 2) {
      return new Refusal(
          Math.max(sites.get(0), sites.get(1)),
          names.iterator().next()
              + " has two equations; "
              + (sites.get(0).equals(sites.get(1))
                  ? "this loop gives it both"
                  : "the other is at " + sources.place(Math.min(sites.get(0), sites.get(1))))
              + ". Remove one, or check the bounds of the loops");
    }
    return new Refusal(
        first.site(),
        "the model has too many equations: "
            + nodes.size()
            + " ("
            + sources.lines(sites)
            + ") for the "
            + (nodes.size() - 1)
            + " unknowns "
            + some(names)
            + ". Remove one of them");
  }

  /**
   * Any of the unknowns that the readers of a spare one could leave to it may be the one that lacks
   * an equation.
   */
  static Refusal tooFew(Unknown spare, List<Node> nodes, Sources sources) {
    Map<Unknown, List<Node>> readers = new HashMap<>();
    nodes.forEach(
        node ->
            node.options.forEach(
                option ->
                    readers
                        .computeIfAbsent(option.unknown(), absent -> new ArrayList<>())
                        .add(node)));
    List<Unknown> reached = new ArrayList<>(List.of(spare));
    Set<Node> equations = new LinkedHashSet<>();
    for (int k = 0; k < reached.size(); k++) {
      for (Node node : readers.getOrDefault(reached.get(k), List.of())) {
        if (node.chosen != null && equations.add(node)) {
          reached.add(node.chosen.unknown());
        }
      }
    }
    String lines =
        sources.lines(
            equations.stream().map(node -> node.equation.site()).limit(4 * SHOWN).toList());
    return new Refusal(
        spare.variable().site,
        spare.name()
            + " has no equation"
            + (equations.isEmpty()
                ? ". Add one"
                : " of its own: the "
                    + reached.size()
                    + " unknowns "
                    + some(new LinkedHashSet<>(Lists.map(reached, Unknown::name)))
                    + " share "
                    + equations.size()
                    + " ("
                    + lines
                    + "). Add an equation for one of them"));
  }

  static String some(Collection<String> names) {
    return names.stream().limit(SHOWN).collect(Collectors.joining(", "))
        + (names.size() > SHOWN ? " and " + (names.size() - SHOWN) + " more" : "");
  }
}
