package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.util.Components;
import org.qssc.internal.util.Rows;

/**
 * Orders when-clauses by what they read. A clause whose condition, or a relation that its body
 * reads, depends on another's results gets a higher rank: it is not looked at before those have
 * spread. An algorithm section stays together, and so do clauses that read each other.
 */
final class ClauseOrder {
  private final List<List<Family.Clause>> groups = new ArrayList<>();
  private final Map<Variable, Integer> nodes = new HashMap<>();
  private final Rows.Builder edges = new Rows.Builder(0);

  /** By group, the nodes that must have spread before it is looked at. */
  private final List<Set<Integer>> awaited = new ArrayList<>();

  private ClauseOrder(List<Family.Clause> clauses) {
    for (Family.Clause clause : clauses) {
      if (!clause.has(FamilyInfo.CONTINUES)) {
        groups.add(new ArrayList<>());
        awaited.add(new HashSet<>());
      }
      groups.get(groups.size() - 1).add(clause);
    }
  }

  static List<Family.Clause> of(List<Family.Clause> clauses, List<Family.Algebraic> algebraics) {
    ClauseOrder order = new ClauseOrder(clauses);
    if (order.groups.size() < 2) {
      return clauses;
    }
    for (int group = 0; group < order.groups.size(); group++) {
      for (Family.Clause clause : order.groups.get(group)) {
        order.link(group, clause);
      }
    }
    for (Family.Algebraic algebraic : algebraics) {
      int node = order.node(algebraic.target().variable());
      reads(algebraic.value(), read -> order.edges.add(node, order.node(read)));
    }
    return order.sorted();
  }

  private int node(Variable variable) {
    return nodes.computeIfAbsent(variable, absent -> groups.size() + nodes.size());
  }

  /** A rate says when a jump will come, and has no part in the instant itself. */
  private static void reads(Expr root, Consumer<Variable> visitor) {
    root.walk(
        expr -> {
          if (expr.isRef(Role.DISCRETE) || expr.isRef(Role.ALGEBRAIC)) {
            visitor.accept(expr.variable());
          }
          return expr.op != Op.PRE
              && expr.op != Op.OCCURS
              && expr.reads(Expr.DISCRETE | Expr.ALGEBRAIC);
        });
  }

  private void link(int group, Family.Clause clause) {
    BiConsumer<Variable, Boolean> read =
        (variable, inCondition) -> {
          edges.add(group, node(variable));
          if (inCondition || variable.role == Role.ALGEBRAIC) {
            awaited.get(group).add(node(variable));
          }
        };
    clause.values().forEach(condition -> reads(condition, variable -> read.accept(variable, true)));
    for (List<Stmt> body : clause.bodies()) {
      Stmt.visit(body, expr -> reads(expr, variable -> read.accept(variable, false)));
      Stmt.targets(body).stream()
          .filter(target -> target.isRef(Role.DISCRETE) && !clause.has(FamilyInfo.IMPLICIT))
          .forEach(target -> edges.add(node(target.variable()), group));
    }
  }

  private List<Family.Clause> sorted() {
    int count = groups.size() + nodes.size();
    Rows graph = edges.build(count);
    // −1 for a variable that no clause changes, and for what is not placed yet.
    int[] rank = new int[count];
    Arrays.fill(rank, -1);
    TreeMap<Integer, List<Family.Clause>> byRank = new TreeMap<>();
    for (int[] component : Components.of(graph, count, true)) {
      int least = component[0] < groups.size() ? 0 : -1;
      for (int node : component) {
        for (int k = graph.first(node), end = graph.end(node); k < end; k++) {
          int input = graph.entry(node, k);
          least =
              Math.max(
                  least,
                  rank[input]
                      + (rank[input] >= 0
                              && node < groups.size()
                              && awaited.get(node).contains(input)
                          ? 1
                          : 0));
        }
      }
      for (int node : component) {
        rank[node] = least;
        if (node < groups.size()) {
          byRank.computeIfAbsent(least, absent -> new ArrayList<>()).addAll(groups.get(node));
        }
      }
    }
    List<Family.Clause> sorted = new ArrayList<>();
    for (List<Family.Clause> clauses : byRank.values()) {
      sorted.add(clauses.get(0).flagged(sorted.isEmpty() ? 0 : FamilyInfo.NEW_RANK));
      sorted.addAll(Lists.from(clauses, 1));
    }
    return sorted;
  }
}
