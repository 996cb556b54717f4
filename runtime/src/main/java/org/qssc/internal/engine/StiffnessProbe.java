package org.qssc.internal.engine;

import java.util.Arrays;
import org.qssc.internal.util.IntList;

/**
 * Looks at a sample of an explicit method's steps, to see whether stability is what limits them.
 */
public final class StiffnessProbe {
  private static final int NAMED = 3;

  /** Fewer are from a run too short for advice to matter. */
  private static final int LEAST_SAMPLES = 8;

  private final int states;
  private int[] hits = new int[0];
  private long samples;
  private long stiffSamples;

  public StiffnessProbe(int states) {
    this.states = states;
  }

  public void reset() {
    samples = 0;
    stiffSamples = 0;
    Arrays.fill(hits, 0);
  }

  public void sample(int state, boolean stiff) {
    samples++;
    if (stiff) {
      hits = hits.length == 0 ? new int[states] : hits;
      hits[state]++;
      stiffSamples++;
    }
  }

  public int[] busiest() {
    IntList busiest = new IntList();
    int[] left = hits.clone();
    while (samples >= LEAST_SAMPLES && 2 * stiffSamples > samples && busiest.size() < NAMED) {
      int most = 0;
      for (int id = 1; id < left.length; id++) {
        most = left[id] > left[most] ? id : most;
      }
      if (left[most] == 0) {
        break;
      }
      busiest.add(most);
      left[most] = 0;
    }
    return busiest.toArray();
  }
}
