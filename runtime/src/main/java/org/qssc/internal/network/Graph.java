package org.qssc.internal.network;

import java.util.List;
import org.qssc.internal.util.IntList;

/**
 * An undirected graph without loops or repeated edges, as adjacency rows. Nodes count from 0 here.
 */
public final class Graph {
  private final int[] start;
  private final int[] neighbors;
  private final double[] weights;
  private final List<String> names;

  /** Edge e joins ends[2e] and ends[2e + 1]. Weights and names may be empty. */
  Graph(int nodes, IntList ends, double[] edgeWeights, List<String> names) {
    this.names = names;
    start = new int[nodes + 1];
    for (int k = 0; k < ends.size(); k++) {
      start[ends.get(k) + 1]++;
    }
    for (int node = 0; node < nodes; node++) {
      start[node + 1] += start[node];
    }
    neighbors = new int[ends.size()];
    weights = new double[edgeWeights.length == 0 ? 0 : ends.size()];
    int[] next = start.clone();
    for (int k = 0; k < ends.size(); k++) {
      int at = next[ends.get(k)]++;
      neighbors[at] = ends.get(k ^ 1);
      if (weights.length > 0) {
        weights[at] = edgeWeights[k / 2];
      }
    }
  }

  public int nodes() {
    return start.length - 1;
  }

  public int degree(int node) {
    return start[node + 1] - start[node];
  }

  public int neighbor(int node, int k) {
    return neighbors[start[node] + k];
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
