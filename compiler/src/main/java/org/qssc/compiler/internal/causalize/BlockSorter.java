package org.qssc.compiler.internal.causalize;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.Role;

/**
 * Sorts algebraic equations into blocks, by Tarjan's strongly connected components. A variable is a
 * node of its own between its readers and its equations, which keeps the edges few.
 */
final class BlockSorter {
  private static final int PLACED = Integer.MAX_VALUE;

  private final List<Family.Algebraic> equations;
  private final Map<Variable, Integer> nodeOf = new HashMap<>();

  /** By node, those that must come first. The equations are the first nodes. */
  private final List<List<Integer>> needs = new ArrayList<>();

  private final ArrayDeque<Integer> open = new ArrayDeque<>();
  private final List<Block> blocks = new ArrayList<>();
  private final int[] visit;
  private int visits;

  private BlockSorter(List<Family.Algebraic> equations) {
    this.equations = equations;
    equations.forEach(equation -> needs.add(new ArrayList<>()));
    for (int k = 0; k < equations.size(); k++) {
      List<Integer> own = needs.get(k);
      needs.get(node(equations.get(k).target().variable())).add(k);
      equations
          .get(k)
          .value()
          .walk(
              expr -> {
                if (expr.isRef(Role.ALGEBRAIC)) {
                  own.add(node(expr.variable()));
                }
                return expr.op != Op.PRE && expr.reads(Expr.ALGEBRAIC);
              });
    }
    visit = new int[needs.size()];
  }

  /** As far as possible, they stay in the order given. */
  static List<Block> sort(List<Family.Algebraic> equations) {
    BlockSorter sorter = new BlockSorter(equations);
    for (int k = 0; k < equations.size(); k++) {
      sorter.search(k);
    }
    return sorter.blocks;
  }

  private int node(Variable variable) {
    return nodeOf.computeIfAbsent(
        variable,
        absent -> {
          needs.add(new ArrayList<>());
          return needs.size() - 1;
        });
  }

  /** Returns the earliest visit among the open nodes that this one reaches. */
  private int search(int node) {
    if (visit[node] != 0) {
      return visit[node];
    }
    visit[node] = ++visits;
    open.push(node);
    int earliest = visit[node];
    for (int needed : needs.get(node)) {
      earliest = Math.min(earliest, search(needed));
    }
    if (earliest < visit[node]) {
      return earliest;
    }
    close(node);
    return PLACED;
  }

  private void close(int root) {
    List<Integer> component = new ArrayList<>();
    while (visit[root] != PLACED) {
      visit[open.element()] = PLACED;
      component.add(open.pop());
    }
    List<Family.Algebraic> members =
        component.stream()
            .filter(node -> node < equations.size())
            .sorted()
            .map(equations::get)
            .toList();
    if (!members.isEmpty()) {
      blocks.add(new Block(members, component.size() > 1));
    }
  }
}
