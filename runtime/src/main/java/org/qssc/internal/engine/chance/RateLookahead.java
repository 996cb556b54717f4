package org.qssc.internal.engine.chance;

import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Space;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.network.Graph;
import org.qssc.internal.util.IntList;

/**
 * In a network too big for the cache, reads what a jump and its neighbours' rates are likely to
 * need in one go, so that the cache misses overlap. No value that it reads counts.
 */
final class RateLookahead {
  /** About as many jumps as the cache holds, with what their rates read. */
  static final int CACHED = 1 << 13;

  private final Frame frame;
  private final double[] rates;
  private final int[] family;
  private final int first;
  private final int[] readerStart;

  /** The jumps are taken to be one for each node, in some number of families. */
  private final int nodes;

  /** Where the discrete arrays with an element for each node begin. */
  private final int[] arrays;

  @SuppressWarnings("UnusedVariable") // Without the store, the JIT would drop the loads.
  private long fetched;

  RateLookahead(Instance instance, double[] rates) {
    this.rates = rates;
    frame = instance.frame();
    family = instance.structure().members().of(Space.WATCHER);
    first = instance.structure().members().firstJump();
    readerStart =
        instance.structure().discreteReaders().starts(instance.structure().discreteSlots());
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

  void fetchAround(int jump) {
    int node = jump < nodes ? jump : jump % nodes;
    Graph graph = frame.network.graphOf(nodes);
    long sum = fetch(node, jump);
    for (int k = graph == null ? 0 : graph.degree(node); graph != null && k-- != 0; ) {
      int other = graph.neighbor(node, k);
      sum += fetch(other, jump - node + other < rates.length ? jump - node + other : jump);
    }
    fetched = sum;
  }

  private long fetch(int node, int jump) {
    long sum =
        Double.doubleToRawLongBits(rates[jump])
            + (Fixed.ONE_JUMP_FAMILY < 0 ? family[Math.min(first + jump, family.length - 1)] : 0);
    for (int array = arrays.length; array-- != 0; ) {
      sum +=
          Double.doubleToRawLongBits(frame.discretes[arrays[array] + node])
              + readerStart[arrays[array] + node];
    }
    return sum;
  }
}
