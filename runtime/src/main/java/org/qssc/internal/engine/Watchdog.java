package org.qssc.internal.engine;

import org.qssc.internal.solve.Plan;

/** Ends a run that has stopped making way. */
public final class Watchdog {

  /** Events that gain less than this share of the time so far in a window have piled up. */
  public static final double EVENT_PROGRESS = 1e-5;

  /** The same for steps, which rightly crawl through a sharp transient. */
  public static final double STEP_PROGRESS = 1e-8;

  /** A window is about a tenth of a second's work, and lets every entry have many turns. */
  private static final long WINDOW = 1_000_000;

  private static final long TURNS_PER_ENTRY = 100;

  /** A passing transient is over in fewer windows. */
  private static final int TRAPPED_WINDOWS = 4;

  /** Steps that would take ten minutes and more; a classic step costs more than a quantized one. */
  private static final double HOPELESS_QUANTIZED = 1e10;

  private static final double HOPELESS_CLASSIC = 1e9;

  /** The share of its mean pace under which a run has collapsed; classic steps vary less. */
  private static final double COLLAPSE_QUANTIZED = 1e-4;

  private static final double COLLAPSE_CLASSIC = 1e-2;

  /** Steps of so few ticks of the clock make no way, and near time 0 nor does this little. */
  private static final int TICKS_PER_STEP = 4;

  public static final double NO_TIME = 1e-200;

  private final long window;

  private final Plan plan;
  private final double leastProgress;
  private final double hopelessWork;
  private final double collapse;
  private double start;
  private long countAtMark;
  private double timeAtMark;
  private int trapped;

  public Watchdog(int entries, Plan plan, double leastProgress) {
    this.window = WINDOW + TURNS_PER_ENTRY * entries;

    this.plan = plan;
    this.leastProgress = leastProgress;

    hopelessWork = plan.traits().isLocal() ? HOPELESS_QUANTIZED : HOPELESS_CLASSIC;
    collapse = plan.traits().isLocal() ? COLLAPSE_QUANTIZED : COLLAPSE_CLASSIC;
    reset(plan.start());
  }

  public void reset(double time) {
    start = time;
    countAtMark = 0;
    timeAtMark = start;
    trapped = 0;
  }

  /** Whether a long stretch of work has passed since the last verdict. */
  public boolean isDue(long count) {
    return count - countAtMark >= window;
  }

  /**
   * Stalled means that the stretch gained less than a share of the time already simulated. So does
   * a pace that has collapsed past all hope of finishing while the busy state is at 0: it is then
   * thrown to and fro across a pole.
   */
  public boolean stalled(long count, double time, boolean atZero) {
    double gained = time - timeAtMark;
    double pace = gained / (double) (count - countAtMark);
    boolean collapsed =
        pace < collapse * (time - start) / (double) count
            && pace * hopelessWork < plan.horizon(time) - time;
    trapped = !collapsed ? 0 : atZero ? trapped + 1 : trapped;
    countAtMark = count;
    timeAtMark = time;
    return trapped >= TRAPPED_WINDOWS
        || gained
            <= leastProgress * (time - start) + TICKS_PER_STEP * window * Math.ulp(time) + NO_TIME;
  }
}
