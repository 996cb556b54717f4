package org.qssc.internal.engine.qss;

import java.util.function.Supplier;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.RunningSums;
import org.qssc.internal.engine.event.Bends;
import org.qssc.internal.engine.queue.LargeStepQueue;
import org.qssc.internal.engine.queue.StepQueue;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.Rows;

/**
 * In a model too big for the cache, reads what the next steps will need in one go, so that their
 * cache misses overlap. Each pass finds the addresses for the next; no value that it reads counts.
 */
final class Lookahead implements LargeStepQueue.Fetcher {
  /** A state with more readers has enough misses of its own to overlap. */
  private static final int MOST_READERS = 8;

  private final double[] s;
  private final int[] family;
  private final int[][] indices;
  private final Rows readers;
  private final Rows termReaders;
  private final RunningSums sums;
  private final Supplier<Bends> bends;
  private final int[] updated = new int[CAPACITY * (MOST_READERS + 1)];
  private final int[] read = new int[CAPACITY * MOST_READERS * MOST_READERS];
  private int updatedCount;
  private int readCount;

  @SuppressWarnings("UnusedVariable") // Without the store, the JIT would drop the loads.
  private long fetched;

  Lookahead(Instance instance, RunningSums sums, Supplier<Bends> bends) {
    this.sums = sums;
    this.bends = bends;
    Frame frame = instance.frame();
    s = frame.states;
    family = instance.structure().members().of(Space.STATE);
    indices = new int[][] {indexTable(frame, 0), indexTable(frame, 1), indexTable(frame, 2)};
    readers = instance.structure().derivativeReaders();
    termReaders = instance.structure().termReaders();
  }

  private static int[] indexTable(Frame frame, int loop) {
    int table = Space.STATE.indexTable(loop);
    return frame.indices[table] == null ? new int[0] : frame.indices[table];
  }

  @Override
  public void fetch(int[] stepping, int steppingCount, StepQueue queue) {
    long sum = 0;
    for (int k = 0; k < steppingCount; k++) {
      sum += readers.first(stepping[k]) + (Fixed.SUMS ? termReaders.first(stepping[k]) : 0);
    }
    sum += wholeStates(stepping, steppingCount, queue);
    // A state in a sum has a term, and a row of readers all its own.
    for (int k = 0; Fixed.SUMS && k < steppingCount; k++) {
      int state = stepping[k];
      sum += readers.end(state);
      if (!termReaders.isEmpty(state)) {
        sum += sums.fetch(termReaders.entry(state, termReaders.first(state)));
      }
    }
    updatedCount = 0;
    readCount = 0;
    for (int k = 0; k < steppingCount; k++) {
      listNeighbours(stepping[k]);
    }
    fetched = sum + inputs(State.T) + inputs(State.Q1) + wholeStates(updated, updatedCount, queue);
  }

  /**
   * Lists a state's readers, and what they read. Where the next state has the same pattern, it is
   * taken to hold all around: a reader at offset a then reads the state at a − b, for each offset
   * b.
   */
  private void listNeighbours(int state) {
    int first = readers.first(state);
    int end = readers.end(state);
    if (end - first > MOST_READERS) {
      return;
    }
    int[] offsets = readers.pool();
    boolean regular = first == readers.first(Math.min(state + 1, family.length - 1));
    for (int a = first; a < end; a++) {
      if (offsets[a] != 0) {
        updated[updatedCount++] = state + offsets[a];
      }
      for (int b = first; regular && b < end; b++) {
        if (b != a && offsets[b] != 0) {
          int input = Math.min(state + offsets[a] - offsets[b], family.length - 1);
          read[readCount++] = Math.max(0, input) * State.STRIDE;
        }
      }
    }
  }

  // The shorter a loop's body, the more of its misses are under way at once.
  private long wholeStates(int[] states, int count, StepQueue queue) {
    long sum = 0;
    for (int k = 0; k < count; k++) {
      int at = states[k] * State.STRIDE;
      sum += bits(at) + bits(at + State.STRIDE / 2) + bits(at + State.STRIDE - 1);
    }
    for (int k = 0; k < count; k++) {
      sum += family[states[k]] + Double.doubleToRawLongBits(queue.time(states[k]));
    }
    for (int[] table : indices) {
      for (int k = 0; table.length > 0 && k < count; k++) {
        sum += table[states[k]];
      }
    }
    return Fixed.WATCHES_STATES ? sum + bends.get().fetch(states, count) : sum;
  }

  private long inputs(int offset) {
    long sum = 0;
    for (int k = 0; k < readCount; k++) {
      sum += bits(read[k] + offset);
    }
    return sum;
  }

  private long bits(int at) {
    return Double.doubleToRawLongBits(s[at]);
  }
}
