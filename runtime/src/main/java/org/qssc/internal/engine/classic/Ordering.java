package org.qssc.internal.engine.classic;

import org.qssc.internal.util.IntSet;
import org.qssc.internal.util.Rows;

/** Orders states so that an LU factorization stays sparse. */
final class Ordering {
  private Ordering() {}

  /** A flow that only runs one way has no fill in its own order. */
  static int[] forLittleFill(Rows readers, int size) {
    boolean forwards = true;
    boolean backwards = true;
    int[] natural = new int[size];
    for (int id = 0; id < size; id++) {
      natural[id] = id;
      for (int k = readers.first(id), end = readers.end(id); k < end; k++) {
        forwards &= readers.entry(id, k) >= id;
        backwards &= readers.entry(id, k) <= id;
      }
    }
    return forwards || backwards ? natural : reverseCuthillMcKee(readers, size);
  }

  /**
   * Breadth first from a far end of each component, reversed; hubs, which would fill everything
   * after them, go last.
   */
  private static int[] reverseCuthillMcKee(Rows readers, int size) {
    Rows.Builder edges = new Rows.Builder(0);
    for (int id = 0; id < size; id++) {
      for (int k = readers.first(id), end = readers.end(id); k < end; k++) {
        edges.add(id, readers.entry(id, k));
        edges.add(readers.entry(id, k), id);
      }
    }
    Rows neighbours = edges.build(size);
    IntSet order = new IntSet(size);
    // No stencil has so many neighbours, nor does the band of a square grid.
    double hubDegree = 32 + 4 * Math.sqrt(size);
    for (int id = 0; id < size; id++) {
      if (neighbours.end(id) - neighbours.first(id) > hubDegree) {
        order.add(id);
      }
    }
    for (int id = 0; id < size; id++) {
      if (!order.contains(id)) {
        int before = order.size();
        search(neighbours, id, order);
        int farthest = order.get(order.size() - 1);
        while (order.size() > before) {
          order.pop();
        }
        search(neighbours, farthest, order);
      }
    }
    int[] reversed = new int[size];
    for (int k = 0; k < size; k++) {
      reversed[k] = order.pop();
    }
    return reversed;
  }

  private static void search(Rows neighbours, int root, IntSet order) {
    int next = order.size();
    order.add(root);
    while (next < order.size()) {
      int id = order.get(next++);
      for (int k = neighbours.first(id), end = neighbours.end(id); k < end; k++) {
        order.add(neighbours.entry(id, k));
      }
    }
  }
}
