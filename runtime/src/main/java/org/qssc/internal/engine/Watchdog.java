package org.qssc.internal.engine;

/** Ends a run that has stopped making way. */
final class Watchdog {
  private final long window;
  private final double start;
  private final double leastProgress;
  private long countAtMark;
  private double timeAtMark;

  /**
   * Stalled means: a long stretch of work gained less than a share of the time already simulated.
   */
  Watchdog(int entries, double start, double leastProgress) {
    this.window = 1_000_000 + 100L * entries;
    this.start = start;
    this.leastProgress = leastProgress;
    reset();
  }

  void reset() {
    countAtMark = 0;
    timeAtMark = start;
  }

  boolean stalled(long count, double time) {
    if (count - countAtMark < window) {
      return false;
    }
    double gained = time - timeAtMark;
    countAtMark = count;
    timeAtMark = time;
    return gained <= leastProgress * (time - start) + 4 * window * Math.ulp(time) + 1e-200;
  }
}
