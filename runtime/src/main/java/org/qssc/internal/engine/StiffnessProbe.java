package org.qssc.internal.engine;

import java.util.Arrays;
import org.qssc.internal.util.IntList;

/**
 * Looks at a sample of an explicit method's steps, to see whether stability is what limits them.
 */
final class StiffnessProbe {
  private static final int NAMED = 3;

  private final int states;
  private int[] hits = new int[0];
  private long samples;
  private long stiffSamples;

  StiffnessProbe(int states) {
    this.states = states;
  }

  void reset() {
    samples = 0;
    stiffSamples = 0;
    Arrays.fill(hits, 0);
  }

  void sample(int state, boolean stiff) {
    samples++;
    if (stiff) {
      hits = hits.length == 0 ? new int[states] : hits;
      hits[state]++;
      stiffSamples++;
    }
  }

  int[] busiest() {
    IntList busiest = new IntList();
    int[] left = hits.clone();
    while (samples >= 8 && 2 * stiffSamples > samples && busiest.size() < NAMED) {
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
