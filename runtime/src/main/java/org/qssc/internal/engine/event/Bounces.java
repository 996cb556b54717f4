package org.qssc.internal.engine.event;

import java.util.Arrays;
import org.qssc.internal.solve.Plan;

/**
 * Notices when bounces that have been dying out are lost. Each sends its function straight back
 * over the edge, until one is too small for the solver; the body would then sink through the floor.
 */
final class Bounces {
  static final int NONE = -1;

  /** A flip within so many slacks of the last one is its rebound. */
  private static final int REBOUND_SLACKS = 4;

  /** Bounces are dying out once a flight is this share of the longest. */
  private static final double DYING = 0.1;

  private final int watchers;

  /** By watcher; empty until the first rebound. */
  private double[] longestFlight = new double[0];

  private boolean[] inFlight = new boolean[0];
  private boolean[] dying = new boolean[0];
  private int suspect = NONE;

  Bounces(int watchers) {
    this.watchers = watchers;
  }

  static double window(double time) {
    return REBOUND_SLACKS * Plan.slack(time);
  }

  void reset() {
    Arrays.fill(longestFlight, 0);
    Arrays.fill(inFlight, false);
    Arrays.fill(dying, false);
    suspect = NONE;
  }

  void flipped(int id, double time, double sinceLast) {
    if (sinceLast <= window(time)) {
      if (inFlight.length == 0) {
        inFlight = new boolean[watchers];
        dying = new boolean[watchers];
        longestFlight = new double[watchers];
      }
      inFlight[id] = !inFlight[id];
      // The last flight of all may be too short for the clock.
      suspect = dying[id] && !inFlight[id] ? id : suspect == id ? NONE : suspect;
    } else if (inFlight.length > 0) {
      dying[id] = inFlight[id] && sinceLast < DYING * longestFlight[id];
      suspect = dying[id] ? id : suspect;
      longestFlight[id] = inFlight[id] ? Math.max(longestFlight[id], sinceLast) : 0;
      inFlight[id] = false;
    }
  }

  boolean hasSuspect() {
    return suspect != NONE;
  }

  /** Once an instant is over: the watcher whose dying bounce has had no rebound. */
  int takeSuspect() {
    int id = suspect;
    suspect = NONE;
    return id;
  }
}
