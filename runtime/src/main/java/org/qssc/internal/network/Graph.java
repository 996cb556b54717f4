package org.qssc.internal.network;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.table.Headings;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/** A graph without repeated edges, as adjacency rows. Nodes count from 0 here. */
public final class Graph {
  private final int nodes;

  /** In a lattice most nodes share one pattern, which stays in the cache. */
  private final Rows neighbors;

  /** If edges have values, where each node's start. */
  private final int[] start;

  private final double[] weights;
  private final List<String> names;
  private final boolean directed;

  /** Kept only to turn the graph, or to place further columns. */
  private final IntList ends;

  private final double[] edgeWeights;
  private final @Nullable EdgeList file;
  private final Map<String, double[]> columns = new HashMap<>();
  private final Map<String, Integer> nodeByName = new HashMap<>();
  private volatile @Nullable Graph reversed;

  /** An undirected graph without weights or names. Edge e joins ends[2e] and ends[2e + 1]. */
  Graph(int nodes, IntList ends) {
    this(nodes, ends, new double[0], List.of(), false, null);
  }

  /** The weights may be empty. */
  Graph(
      int nodes,
      IntList ends,
      double[] edgeWeights,
      List<String> names,
      boolean directed,
      @Nullable EdgeList file) {
    this.names = names;
    this.nodes = nodes;
    this.directed = directed;
    this.file = file != null && file.hasMore() ? file : null;
    this.ends = directed || this.file != null ? ends : new IntList();
    this.edgeWeights = directed ? edgeWeights : new double[0];
    Rows.Builder rows = new Rows.Builder(0);
    for (int k = 0; k < ends.size(); k += directed ? 2 : 1) {
      rows.add(ends.get(k), ends.get(k ^ 1));
    }
    neighbors = rows.build(nodes);
    start = new int[edgeWeights.length == 0 && this.file == null ? 0 : nodes];
    for (int node = 1; node < start.length; node++) {
      start[node] = start[node - 1] + degree(node - 1);
    }
    weights = byNode(edgeWeights, ends);
  }

  private double[] byNode(double[] byEdge, IntList allEnds) {
    double[] values = new double[byEdge.length == 0 ? 0 : neighbors.entries()];
    int[] next = start.clone();
    for (int k = 0; k < allEnds.size() && values.length > 0; k += directed ? 2 : 1) {
      values[next[allEnds.get(k)]++] = byEdge[k / 2];
    }
    return values;
  }

  /** The same with its arcs turned; itself if it has no direction. */
  public Graph reversed() {
    Graph known = reversed;
    return !directed ? this : known != null ? known : turn();
  }

  private synchronized Graph turn() {
    Graph turned = reversed;
    if (turned == null) {
      IntList swapped = new IntList();
      for (int k = 0; k < ends.size(); k++) {
        swapped.add(ends.get(k ^ 1));
      }
      turned = new Graph(nodes, swapped, edgeWeights, names, true, file);
      turned.reversed = this;
      reversed = turned;
    }
    return turned;
  }

  /**
   * A further column of its edge list, to be read at {@link #position}; null if there is none of
   * that name.
   */
  public synchronized double @Nullable [] column(String name) {
    double[] byEdge = file == null || columns.containsKey(name) ? null : file.column(name);
    if (byEdge != null) {
      columns.put(name, byNode(byEdge, ends));
    }
    return columns.get(name);
  }

  public int position(int node, int k) {
    return start[node] + k;
  }

  /** −1 if no node has the name. */
  public synchronized int node(String name) {
    for (int node = nodeByName.size(); node < names.size(); node++) {
      nodeByName.put(names.get(node), node);
    }
    return nodeByName.getOrDefault(Headings.normal(name), -1);
  }

  public int nodes() {
    return nodes;
  }

  public int degree(int node) {
    return neighbors.end(node) - neighbors.first(node);
  }

  public int neighbor(int node, int k) {
    return neighbors.entry(node, neighbors.first(node) + k);
  }

  public Rows rows() {
    return neighbors;
  }

  public double weight(int node, int k) {
    return weights.length == 0 ? 1 : weights[start[node] + k];
  }

  /** What the file called each node; empty for a generated graph. */
  public List<String> names() {
    return names;
  }

  boolean joins(int a, int b) {
    for (int k = 0; k < degree(a); k++) {
      if (neighbor(a, k) == b) {
        return true;
      }
    }
    return false;
  }

  /** One number for an unordered pair, scrambled so that it hashes well. */
  static long pair(int a, int b) {
    return ((long) Math.min(a, b) << 32 | Math.max(a, b)) * 0x9e3779b97f4a7c15L;
  }
}
