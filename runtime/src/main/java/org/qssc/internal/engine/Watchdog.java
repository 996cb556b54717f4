package org.qssc.internal.engine;

import org.qssc.internal.solve.Methods;
import org.qssc.internal.solve.Plan;

/** Ends a run that has stopped making way. */
final class Watchdog {

  private static final int TRAPPED_WINDOWS = 4;

  private final long window;
  private final double start;
  private final double stop;
  private final double leastProgress;
  private final double hopelessWork;
  private final double collapse;
  private long countAtMark;
  private double timeAtMark;
  private int trapped;

  Watchdog(int entries, Plan plan, double leastProgress) {
    this.window = 1_000_000 + 100L * entries;
    this.start = plan.start();
    this.stop = plan.stop();
    this.leastProgress = leastProgress;
    // A classic step costs far more than a quantized one, and varies less.
    hopelessWork = Methods.isQuantized(plan.method()) ? 1e10 : 1e9;
    collapse = Methods.isQuantized(plan.method()) ? 1e-4 : 1e-2;
    reset();
  }

  void reset() {
    countAtMark = 0;
    timeAtMark = start;
    trapped = 0;
  }

  /** Whether a long stretch of work has passed since the last verdict. */
  boolean isDue(long count) {
    return count - countAtMark >= window;
  }

  /**
   * Stalled means that the stretch gained less than a share of the time already simulated. So does
   * a pace that has collapsed past all hope of finishing while the busy state is at 0: it is then
   * thrown to and fro across a pole.
   */
  boolean stalled(long count, double time, boolean atZero) {
    double gained = time - timeAtMark;
    double pace = gained / (double) (count - countAtMark);
    boolean collapsed =
        pace < collapse * (time - start) / (double) count && pace * hopelessWork < stop - time;
    trapped = !collapsed ? 0 : atZero ? trapped + 1 : trapped;
    countAtMark = count;
    timeAtMark = time;
    return trapped >= TRAPPED_WINDOWS
        || gained <= leastProgress * (time - start) + 4 * window * Math.ulp(time) + 1e-200;
  }
}
