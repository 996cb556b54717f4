package org.qssc.internal.engine.chance;

import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Space;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.network.Graph;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/**
 * In a network too big for the cache, reads what some jumps and their neighbours' rates are likely
 * to need in one go, so that the cache misses overlap. No value that it reads counts.
 */
final class RateLookahead {
  /** About as many jumps as the cache holds, with what their rates read. */
  static final int CACHED = 1 << 15;

  private final Frame frame;

  private final int[] family;
  private final int first;

  /** The jumps are taken to be one for each node, in some number of families. */
  private final int nodes;

  /** Where the discrete arrays with an element for each node begin. */
  private final int[] arrays;

  /** The neighbours; those of a hub would only push each other out of the cache. */
  private final int[] around = new int[1 << 10];

  @SuppressWarnings("UnusedVariable") // Without the store, the JIT would drop the loads.
  private long fetched;

  RateLookahead(Instance instance) {
    frame = instance.frame();
    family = instance.structure().members().of(Space.WATCHER);
    first = instance.structure().members().firstJump();

    int count = 0;
    while (first + count < family.length && family[first + count] == family[first]) {
      count++;
    }
    nodes = count;
    IntList bases = new IntList();
    for (VariableInfo variable : instance.program().info().variables()) {
      if (variable.role() == Role.DISCRETE && frame.layout.size(variable) == nodes) {
        bases.add(frame.layout.base(variable));
      }
    }
    arrays = bases.toArray();
  }

  void fetchAround(int[] jumps, int count) {
    Graph graph = frame.network.graphOf(nodes);
    long sum = 0;
    for (int k = 0; k != count; k++) {
      sum +=
          fetch(nodeOf(jumps[k]), jumps[k]) + (graph == null ? 0 : graph.degree(nodeOf(jumps[k])));
    }
    int listed = 0;
    for (int k = 0; graph != null && k != count; k++) {
      int node = nodeOf(jumps[k]);
      Rows rows = graph.rows();
      for (int at = rows.first(node), end = rows.end(node);
          at != end && listed != around.length;
          at++) {
        around[listed++] = rows.entry(node, at);
      }
    }
    for (int base : arrays) {
      sum += fetchListed(base, listed);
    }
    fetched = sum;
  }

  private long fetchListed(int base, int count) {
    double[] array = frame.discretes;
    long sum = 0;
    for (int k = 0; k != count; k++) {
      sum += Double.doubleToRawLongBits(array[base + around[k]]);
    }
    return sum;
  }

  private int nodeOf(int jump) {
    return jump < nodes ? jump : jump % nodes;
  }

  private long fetch(int node, int jump) {
    long sum = Fixed.ONE_JUMP_FAMILY < 0 ? family[first + jump] : 0;
    for (int array = arrays.length; array-- != 0; ) {
      sum += Double.doubleToRawLongBits(frame.discretes[arrays[array] + node]);
    }
    return sum;
  }
}
