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

  /** The jumps of one call: about as many misses as the processor overlaps. */
  static final int MOST = 32;

  private final Frame frame;

  private final double[] rates;
  private final int[] family;
  private final int first;

  /** The jumps are taken to be one for each node, in some number of families. */
  private final int nodes;

  /** Where the discrete arrays with an element for each node begin. */
  private final int[] arrays;

  /** The neighbours; those of a hub would only push each other out of the cache. */
  private final int[] around = new int[1 << 10];

  /** By jump in hand: its node, and where that one's row of neighbours starts and ends. */
  private final int[] centres = new int[MOST];

  private final int[] starts = new int[MOST];
  private final int[] ends = new int[MOST];

  @SuppressWarnings("UnusedVariable") // Without the store, the JIT would drop the loads.
  private long fetched;

  RateLookahead(Instance instance, double[] rates) {
    this.rates = rates;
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

  // Each loop is short and waits for no load of its own, so many of its misses are under way at
  // once.
  void fetchAround(int[] jumps, int count) {
    long sum = 0;
    for (int k = 0; k != count; k++) {
      centres[k] = jumps[k] < nodes ? jumps[k] : jumps[k] % nodes;
      sum += Fixed.ONE_JUMP_FAMILY < 0 ? family[first + jumps[k]] : 0;
    }
    System.arraycopy(centres, 0, around, 0, count);
    Graph graph = frame.network.graphOf(nodes);
    int listed =
        graph == null || graph.rows().isEmpty() ? count : listNeighbours(graph.rows(), count);
    for (int base : arrays) {
      sum += fetchListed(frame.discretes, base, listed);
    }
    fetched += sum + fetchListed(rates, 0, listed);
  }

  /** Returns how many nodes are then listed. */
  private int listNeighbours(Rows rows, int count) {
    int[] rowStart = rows.starts(nodes);
    int[] pool = rows.pool();
    for (int k = 0; k != count; k++) {
      starts[k] = rowStart[centres[k]];
    }
    for (int k = 0; k != count; k++) {
      ends[k] = pool[starts[k]];
    }
    int last = 0;
    for (int k = 0; k != count; k++) {
      last += pool[ends[k] - 1];
    }
    fetched = last;
    int listed = count;
    for (int k = 0; k != count; k++) {
      int node = centres[k];
      for (int at = starts[k] + 1, end = Math.min(ends[k], at + around.length - listed);
          at < end;
          at++) {
        around[listed++] = pool[at] + node;
      }
    }
    return listed;
  }

  private long fetchListed(double[] array, int base, int count) {
    long sum = 0;
    for (int k = 0; k != count; k++) {
      sum += Double.doubleToRawLongBits(array[base + around[k]]);
    }
    return sum;
  }
}
