package org.qssc.internal.network;

import java.util.List;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/**
 * An undirected graph without loops or repeated edges, as adjacency rows. Nodes count from 0 here.
 */
public final class Graph {
  private final int nodes;

  /** In a lattice most nodes share one pattern, which stays in the cache. */
  private final Rows neighbors;

  /** For a weighted graph, where each node's weights start. */
  private final int[] start;

  private final double[] weights;
  private final List<String> names;

  /** Edge e joins ends[2e] and ends[2e + 1]. Weights and names may be empty. */
  Graph(int nodes, IntList ends, double[] edgeWeights, List<String> names) {
    this.names = names;
    this.nodes = nodes;
    Rows.Builder rows = new Rows.Builder(0);
    for (int k = 0; k < ends.size(); k++) {
      rows.add(ends.get(k), ends.get(k ^ 1));
    }
    neighbors = rows.build(nodes);
    weights = new double[edgeWeights.length == 0 ? 0 : ends.size()];
    start = new int[weights.length == 0 ? 0 : nodes];
    for (int node = 1; node < start.length; node++) {
      start[node] = start[node - 1] + degree(node - 1);
    }
    int[] next = start.clone();
    for (int k = 0; k < weights.length; k++) {
      weights[next[ends.get(k)]++] = edgeWeights[k / 2];
    }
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
