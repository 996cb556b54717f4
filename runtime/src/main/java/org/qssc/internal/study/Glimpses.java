package org.qssc.internal.study;

import org.qssc.RowObserver;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.Phases;

/**
 * Readings of a path between its rows, for a picture. Rows alone may all fall on one phase of a
 * fast signal, and hide its swing.
 */
public final class Glimpses {
  /** Some twenty for each pixel; fewer where the row is so wide that they would take long. */
  private static final int MOST = 20_000;

  private static final int MOST_CELLS = 500_000;

  /** So many events are read between two of those, which shows a pulse however short it is. */
  private static final int EVENTS_BETWEEN = 4;

  private final double from;
  private final double to;
  private final RowObserver picture;
  private int taken;
  private int events;

  /** Either end may be NaN. */
  public Glimpses(double from, double to, RowObserver picture) {
    this.from = from;
    this.to = to;
    this.picture = picture;
  }

  /** Advances a path, as {@link PathRunner#runTo} does, and takes the readings on the way. */
  void runTo(PathRunner runner, Plan plan, double target, RowObserver rows) {
    double first = from > plan.start() ? from : plan.start();
    double last = to < plan.stop() ? to : plan.stop();
    int count = Math.min(MOST, MOST_CELLS / Math.max(1, runner.columns().size()));
    // C that keeps state would notice the extra calls.
    for (;
        taken < count
            && first < last
            && !runner.isFinished()
            && !runner.instance().frame().foreign.keepsState();
        taken++) {
      double time = first + (last - first) * (taken + taken * Phases.GOLDEN % 1) / count;
      if (time >= target) {
        break;
      }
      runner.runTo(time, rows);
      if (!runner.isFinished()) {
        picture.row(runner.time(), runner.peek(runner.time()));
        events = 0;
      }
    }
    runner.runTo(target, rows);
  }

  void beforeEvent(PathRunner runner, double time) {
    if (events < EVENTS_BETWEEN
        && !(time < from)
        && !runner.instance().frame().foreign.keepsState()) {
      events++;
      picture.row(time, runner.peek(time));
    }
  }
}
