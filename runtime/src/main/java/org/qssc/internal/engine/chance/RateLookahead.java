package org.qssc.internal.engine.chance;

import org.qssc.internal.code.Frame;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Space;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;

/**
 * In a network too big for the cache, reads what some rates are likely to need in one go, so that
 * their cache misses overlap. A rate's own branches would keep them apart. No value that it reads
 * counts.
 */
final class RateLookahead {
  /** About as many jumps as the cache holds, with their rates and neighbours. */
  static final int CACHED = 1 << 13;

  private final Frame frame;
  private final double[] rates;
  private final int[] family;
  private final int first;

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

  void fetch(IntSet jumps) {
    long sum = 0;
    for (int k = jumps.size(); k-- != 0; ) {
      int jump = jumps.get(k);
      int node = jump < nodes ? jump : jump % nodes;
      sum +=
          Double.doubleToRawLongBits(rates[jump])
              + family[first + jump]
              + frame.network.fetch(node);
      for (int array = arrays.length; array-- != 0; ) {
        sum += Double.doubleToRawLongBits(frame.discretes[arrays[array] + node]);
      }
    }
    fetched = sum;
  }
}
