package org.qssc.internal.engine;

import org.qssc.internal.code.State;
import org.qssc.internal.model.Rows;

/**
 * In a model too big for the cache, reads the states that will step soon in one go, so that their
 * cache misses overlap.
 */
final class Lookahead {
  /** Steps between looks; a power of two. */
  static final int EVERY = 32;

  /** The queue's nodes at one depth, whose winners include nearly all the next steps. */
  private static final int NODES = 4 * EVERY;

  private final StepQueue queue;
  private final double[] s;
  private final int[] family;
  private final int[] readerStart;
  private final int[] readerPool;
  private final Rows termReaders;
  private final RunningSums sums;
  private final int[] known = new int[NODES];
  private final int[] fresh = new int[NODES];

  @SuppressWarnings("UnusedVariable") // Without the store, the JIT would drop the loads.
  private long fetched;

  Lookahead(
      StepQueue queue,
      double[] s,
      int[] family,
      int[] readerStart,
      int[] readerPool,
      Rows termReaders,
      RunningSums sums) {
    this.termReaders = termReaders;
    this.sums = sums;
    this.readerPool = readerPool;
    this.queue = queue;
    this.s = s;
    this.family = family;
    this.readerStart = readerStart;
  }

  void fetch() {
    int count = 0;
    for (int k = 0; k < NODES; k++) {
      int state = queue.firstUnder(NODES + k);
      fresh[count] = state;
      count += Integer.signum(state ^ known[k]);
      known[k] = state;
    }
    long sum = 0;
    for (int k = 0; k < count; k++) {
      int state = fresh[k];
      sum += queue.fetch(state) + family[state] + readerStart[state];
      sum += Fixed.SUMS ? termReaders.first(state) : 0;
      // In an array, the neighbours are the likeliest readers.
      int at = Math.max(1, Math.min(state, family.length - 2)) * State.STRIDE;
      sum +=
          bits(at - State.STRIDE)
              + bits(at - 5)
              + bits(at + 3)
              + bits(at + 11)
              + bits(at + 19)
              + bits(at + 2 * State.STRIDE - 1);
    }
    // A state in a sum has a term, and a row of readers all its own; the first pass found where.
    for (int k = 0; Fixed.SUMS && k < count; k++) {
      int state = fresh[k];
      sum += readerPool[readerStart[state]];
      if (!termReaders.isEmpty(state)) {
        sum += sums.fetch(termReaders.entry(state, termReaders.first(state)));
      }
    }
    fetched = sum;
  }

  private long bits(int at) {
    return Double.doubleToRawLongBits(s[at]);
  }
}
