package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.internal.util.Components;
import org.qssc.internal.util.Rows;

/**
 * Sorts matched equations into blocks that must be solved together, each after those that it reads.
 */
final class BlockSorter {
  /**
   * Positions of equations.
   *
   * @param cyclic whether they read what they define, beyond one equation's own unknown
   * @param aligned whether each reads those elements only as their own equations name them
   */
  record Block(List<Integer> members, boolean cyclic, boolean aligned) {}

  private record Read(Unknown unknown, Region region) {}

  private final List<Assigned> equations;
  private final List<List<Occurrence>> occurrences;
  private final Arithmetic arithmetic;
  private final RegionMap<Integer> definers = new RegionMap<>();

  /**
   * What is read is a node of its own between its readers and its equations, which keeps the edges
   * few.
   */
  private final Map<Read, Integer> nodes = new HashMap<>();

  private final Rows.Builder direct = new Rows.Builder(0);
  private final Rows.Builder all = new Rows.Builder(0);

  /** Pairs of an equation and a node that its relations read. */
  private final List<int[]> eventEdges = new ArrayList<>();

  BlockSorter(List<Assigned> equations, boolean events, Arithmetic arithmetic) {
    this.equations = equations;
    this.arithmetic = arithmetic;
    occurrences =
        Lists.map(equations, equation -> Occurrence.in(equation.equation(), events, arithmetic));
    for (int k = 0; k < equations.size(); k++) {
      Assigned equation = equations.get(k);
      definers.add(
          Unknown.of(equation.unknown()),
          Region.of(equation.unknown(), equation.domain(), arithmetic),
          k);
    }
    for (int k = 0; k < equations.size(); k++) {
      for (Occurrence occurrence : occurrences.get(k)) {
        link(k, occurrence);
      }
    }
  }

  private void link(int reader, Occurrence occurrence) {
    Unknown unknown = Unknown.of(occurrence.reference());
    if (!definers.has(unknown)) {
      return;
    }
    int node =
        node(new Read(unknown, Region.of(occurrence.reference(), occurrence.domain(), arithmetic)));
    Assigned own = equations.get(reader);
    boolean itself =
        occurrence.reference().equals(own.unknown())
            && (occurrence.kind() != Occurrence.Kind.CONDITION || !unknown.isStepwise());
    if (occurrence.kind() == Occurrence.Kind.EVENT || occurrence.kind() == Occurrence.Kind.KINK) {
      eventEdges.add(new int[] {reader, node});
      all.add(reader, node);
    }
    if (occurrence.kind() != Occurrence.Kind.EVENT && !itself) {
      direct.add(reader, node);
      all.add(reader, node);
    }
  }

  private int node(Read read) {
    Integer node = nodes.get(read);
    if (node == null) {
      node = equations.size() + nodes.size();
      nodes.put(read, node);
      for (RegionMap.Entry<Integer> definer : definers.near(read.unknown, read.region)) {
        direct.add(node, definer.item());
        all.add(node, definer.item());
      }
    }
    return node;
  }

  /** As far as possible, they stay in the order given. */
  List<Block> blocks() {
    List<Block> blocks = new ArrayList<>();
    int count = equations.size() + nodes.size();
    for (int[] component : Components.of(direct.build(count), count, true)) {
      List<Integer> members =
          Arrays.stream(component).filter(node -> node < equations.size()).boxed().toList();
      if (!members.isEmpty()) {
        blocks.add(
            new Block(members, component.length > 1, component.length == 1 || isAligned(members)));
      }
    }
    return blocks;
  }

  private boolean isAligned(List<Integer> members) {
    Domain common = equations.get(members.get(0)).domain();
    Map<Integer, Expr> unknowns = new HashMap<>();
    for (int member : members) {
      Domain domain = equations.get(member).domain();
      if (!domain.isLike(common)) {
        return false;
      }
      unknowns.put(
          member, domain.at(equations.get(member).unknown(), Loop.indices(common.loops())));
    }
    for (int member : members) {
      for (Occurrence occurrence : occurrences.get(member)) {
        Expr read =
            equations.get(member).domain().at(occurrence.reference(), Loop.indices(common.loops()));
        for (RegionMap.Entry<Integer> definer :
            definers.near(
                Unknown.of(read),
                Region.of(occurrence.reference(), occurrence.domain(), arithmetic))) {
          if (occurrence.kind() != Occurrence.Kind.EVENT
              && !unknowns.getOrDefault(definer.item(), read).equals(read)) {
            return false;
          }
        }
      }
    }
    return true;
  }

  /** The equations on a cycle that passes through a relation. */
  BitSet mixed() {
    BitSet mixed = new BitSet();
    int count = equations.size() + nodes.size();
    List<int[]> cycles =
        eventEdges.isEmpty() ? List.of() : Components.of(all.build(count), count, false);
    int[] cycleOf = new int[count];
    for (int k = 0; k < cycles.size(); k++) {
      for (int node : cycles.get(k)) {
        cycleOf[node] = k + 1;
      }
    }
    for (int[] edge : eventEdges) {
      if (cycleOf[edge[0]] > 0 && cycleOf[edge[0]] == cycleOf[edge[1]] && !mixed.get(edge[0])) {
        Arrays.stream(cycles.get(cycleOf[edge[0]] - 1)).forEach(mixed::set);
      }
    }
    return mixed;
  }
}
