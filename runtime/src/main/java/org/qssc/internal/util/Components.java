package org.qssc.internal.util;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The strongly connected components of a graph, by Tarjan's method without recursion. */
public final class Components {
  private static final int PLACED = Integer.MAX_VALUE;

  private Components() {}

  /**
   * Each comes after those that it points to, with its nodes in rising order. Those without a cycle
   * are listed only with {@code all}.
   */
  public static List<int[]> of(Rows edges, int nodes, boolean all) {
    List<int[]> components = new ArrayList<>();
    int[] visit = new int[nodes];
    int[] earliest = new int[nodes];
    int[] next = new int[nodes];
    IntList path = new IntList();
    IntList open = new IntList();
    for (int root = 0, visits = 0; root < nodes; root++) {
      if (visit[root] == 0) {
        path.add(root);
      }
      while (!path.isEmpty()) {
        int node = path.get(path.size() - 1);
        if (visit[node] == 0) {
          visit[node] = ++visits;
          earliest[node] = visits;
          next[node] = edges.first(node);
          open.add(node);
        }
        if (next[node] < edges.end(node)) {
          int other = edges.entry(node, next[node]);
          if (visit[other] == 0) {
            path.add(other);
          } else {
            earliest[node] = Math.min(earliest[node], earliest[other]);
            next[node]++;
          }
        } else if (earliest[path.pop()] == visit[node]) {
          int size = 1;
          while (open.get(open.size() - size) != node) {
            size++;
          }
          if (size == 1 && !all && !edges.contains(node, node)) {
            earliest[open.pop()] = PLACED;
            continue;
          }
          int[] component = new int[size];
          for (int k = 0; k < size; k++) {
            component[k] = open.pop();
            earliest[component[k]] = PLACED;
          }
          Arrays.sort(component);
          components.add(component);
        }
      }
    }
    return components;
  }
}
