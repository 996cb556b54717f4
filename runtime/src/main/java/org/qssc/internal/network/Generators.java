package org.qssc.internal.network;

import org.qssc.internal.meta.Fault;
import org.qssc.internal.random.Keys;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Limits;

/** Makes lattices and random graphs. */
public final class Generators {

  private final long key;
  private final int site;
  private long draws;

  public Generators(long key, int site) {
    this.key = key;
    this.site = site;
  }

  /**
   * Node (r, c) is r·columns + c. A side of 1 or 2 has no edge around the back, which would repeat
   * one.
   */
  Graph torus(int rows, int columns) {
    require(rows >= 1 && columns >= 1, "a torus needs at least one row and one column");
    requireSize(2.0 * rows * columns);
    IntList ends = new IntList();
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < columns; c++) {
        if (c + 1 < columns || columns > 2) {
          join(ends, r * columns + c, r * columns + (c + 1) % columns);
        }
        if (r + 1 < rows || rows > 2) {
          join(ends, r * columns + c, (r + 1) % rows * columns + c);
        }
      }
    }
    return new Graph(rows * columns, ends);
  }

  /**
   * The lattice plus a random matching of nodes that it does not join; with an odd count, one node
   * is left out.
   */
  public Graph smallWorld(Graph lattice) {
    int[] order = new int[lattice.nodes()];
    IntList ends = new IntList();
    for (int node = 0; node < order.length; node++) {
      order[node] = node;
      for (int k = 0; k < lattice.degree(node); k++) {
        if (lattice.neighbor(node, k) > node) {
          join(ends, node, lattice.neighbor(node, k));
        }
      }
    }
    for (int attempt = 0; !shuffleIntoNewPairs(order, lattice); attempt++) {
      require(
          attempt < 10_000,
          "this lattice is too small to take a matching of new edges; use at least 3 by 3");
    }
    for (int k = 0; k + 1 < order.length; k += 2) {
      join(ends, order[k], order[k + 1]);
    }
    return new Graph(order.length, ends);
  }

  private boolean shuffleIntoNewPairs(int[] order, Graph lattice) {
    for (int k = 0; k < order.length; k++) {
      swap(order, k, k + below(order.length - k));
      if (k % 2 == 1 && lattice.joins(order[k - 1], order[k])) {
        return false;
      }
    }
    return true;
  }

  /** Pairs stubs at random, passing over loops and repeats (Steger and Wormald, 1999). */
  public Graph randomRegular(int nodes, int degree) {
    require(
        degree >= 0 && degree < nodes && (nodes % 2 == 0 || degree % 2 == 0),
        "randomRegular(n, k) needs 0 <= k < n, and n or k even");
    requireSize(nodes * Math.max(1, degree / 2.0));
    // Pairing rarely ends well in a dense graph, so that is made as the complement of a sparse one.
    boolean complement = 2 * degree > nodes;
    int sparse = complement ? nodes - 1 - degree : degree;
    PairSet pairs = new PairSet((long) nodes * sparse / 2);
    IntList ends = new IntList();
    while (!pairStubs(nodes, sparse, pairs, ends)) {
      pairs.clear();
      ends.clear();
    }
    if (complement) {
      ends.clear();
      for (int a = 0; a < nodes; a++) {
        for (int b = 0; b < a; b++) {
          if (!pairs.contains(a, b)) {
            join(ends, a, b);
          }
        }
      }
    }
    return new Graph(nodes, ends);
  }

  private boolean pairStubs(int nodes, int degree, PairSet pairs, IntList ends) {
    int[] stubs = new int[nodes * degree];
    for (int k = 0; k < stubs.length; k++) {
      stubs[k] = k / degree;
    }
    for (int left = stubs.length, misses = 0; left > 0; ) {
      swap(stubs, left - 1, below(left));
      swap(stubs, left - 2, below(left - 1));
      if (stubs[left - 1] != stubs[left - 2] && pairs.add(stubs[left - 1], stubs[left - 2])) {
        join(ends, stubs[left - 1], stubs[left - 2]);
        left -= 2;
        misses = 0;
      } else if (++misses > 1000) {
        return false;
      }
    }
    return true;
  }

  /** Skips over absent edges by geometric draws (Batagelj and Brandes, 2005). */
  public Graph erdosRenyi(int nodes, double probability) {
    require(
        nodes >= 1 && probability >= 0 && probability <= 1,
        "erdosRenyi(n, p) needs n >= 1 and p from 0 to 1");
    requireSize(nodes * Math.max(1, probability * nodes / 2));
    IntList ends = new IntList();
    double rate = -Math.log1p(-probability);
    double b = -1;
    for (int a = 1; a < nodes && probability > 0; ) {
      b += 1 + Math.floor(Keys.exponential(Keys.bits(key, draws++)) / rate);
      while (b >= a && a < nodes) {
        b -= a++;
      }
      if (a < nodes) {
        join(ends, a, (int) b);
      }
    }
    return new Graph(nodes, ends);
  }

  private int below(int bound) {
    return (int) (Keys.unit(Keys.bits(key, draws++)) * bound);
  }

  private static void swap(int[] items, int i, int j) {
    int item = items[i];
    items[i] = items[j];
    items[j] = item;
  }

  private static void join(IntList ends, int a, int b) {
    ends.add(a);
    ends.add(b);
  }

  private void requireSize(double edges) {
    require(
        edges <= Limits.ELEMENTS,
        "this graph would have more than "
            + Limits.ELEMENTS
            + " nodes or edges, which is the limit");
  }

  private void require(boolean holds, String message) {
    if (!holds) {
      throw new Fault(site, message);
    }
  }
}
