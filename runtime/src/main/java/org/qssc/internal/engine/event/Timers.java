package org.qssc.internal.engine.event;

import java.util.Arrays;
import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Space;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Limits;

/**
 * Schedules exactly what depends on time alone: functions g0 + g1·time, and sample(). Methods
 * return the next time.
 */
final class Timers {
  private final Instance instance;
  private final Frame frame;
  private final Plan plan;
  private final Levels levels;

  private final int[] family;
  private final boolean[] isFloor;

  /** For a sign, the instant at which it changes; for a sampler, the number of its next tick. */
  private final double[] mark;

  private final boolean[] rising;

  Timers(Instance instance, Plan plan, Levels levels) {
    this.plan = plan;
    this.instance = instance;
    this.levels = levels;

    frame = instance.frame();
    family = instance.structure().members().of(Space.WATCHER);
    isFloor = Crossings.floors(instance);
    mark = new double[instance.structure().members().firstJump()];
    rising = new boolean[mark.length];
  }

  void reset() {
    Arrays.fill(mark, Double.NaN);
  }

  double update(int id, double time) {
    double g0 = Fixed.WATCH.run(frame, family[id], id, 0);
    double g1 = frame.c1;
    if (Double.isNaN(g0 + g1)) {
      mark[id] = Double.NaN;
      return time;
    }
    if (Fixed.FLOORS && isFloor[family[id]]) {
      return updateFloor(id, time, g0, g1);
    }
    if (g1 == 0) {
      mark[id] = Double.NaN;
      levels.set(id, Math.signum(g0));
      return Roots.NEVER;
    }
    double instant = root(g0, g1);
    double after = g1 > 0 ? 1 : -1;
    // On the threshold, the level stays as it is unless the threshold has just moved there.
    if (time != instant || instant != mark[id]) {
      levels.set(id, time > instant ? after : time < instant ? -after : 0);
    }
    mark[id] = instant;
    rising[id] = g1 > 0;
    return levels.get(id) == after ? Roots.NEVER : instant;
  }

  private double updateFloor(int id, double time, double g0, double g1) {
    double level = levels.get(id);
    boolean fits =
        g1 != 0
            && mark[id] == g0
            && ((level - g0) / g1 - time) * ((level + 1 - g0) / g1 - time) <= 0;
    if (!fits) {
      level = Math.floor(g0 + g1 * time);
      levels.set(id, level);
    }
    mark[id] = g0;
    return g1 == 0 ? Roots.NEVER : Math.max(time, (level + (g1 > 0 ? 1 : 0) - g0) / g1);
  }

  double ring(int id, double time) {
    if (!(Fixed.FLOORS && isFloor[family[id]])
        && Math.abs(time - mark[id]) <= 2 * Plan.slack(time)) {
      levels.flip(id, rising[id] ? 1 : -1);
      return Roots.NEVER;
    }
    double g0 = Fixed.WATCH.run(frame, family[id], id, 0);
    double g1 = frame.c1;
    if (Double.isNaN(g0 + g1)) {
      return Crossings.undefined(instance, id);
    }
    double level = levels.get(id) + Math.signum(g1);
    levels.flip(id, level);
    return requireProgress(id, time, (level + (g1 > 0 ? 1 : 0) - g0) / g1);
  }

  double nextTick(int id, double time) {
    double first = Fixed.WATCH.run(frame, family[id], id, 0);
    double interval = frame.c1;
    if (!(interval > 0 && Double.isFinite(first))) {
      throw instance.fault(
          Space.WATCHER,
          id,
          "sample(){} needs a finite start and a positive interval, not "
              + Decimal.toString(first)
              + " and "
              + Decimal.toString(interval));
    }
    if (Double.isNaN(mark[id])) {
      if (plan.horizon(time) - Math.max(first, time) > Limits.SAMPLES * interval) {
        throw instance.fault(
            Space.WATCHER,
            id,
            "sample(){} would tick more than 1e10 times, which is the limit; use a longer interval, or stop earlier");
      }
      mark[id] = Math.max(0, Math.ceil((time - Plan.slack(time) - first) / interval));
    }
    return first + mark[id] * interval;
  }

  double tick(int id, double time) {
    levels.pulse(id);
    return afterTick(id, time);
  }

  double afterTick(int id, double time) {
    mark[id]++;
    return requireProgress(id, time, nextTick(id, time));
  }

  private double requireProgress(int id, double time, double next) {
    if (next <= time + Plan.slack(time)) {
      throw instance.fault(
          Space.WATCHER,
          id,
          "the events of this expression{} come closer together than the clock can tell");
    }
    return next;
  }

  private static double root(double g0, double g1) {
    return g1 == 1 ? -g0 : -g0 / g1;
  }

  /** Whether a sign is to take a level at an instant. */
  boolean isSetFor(int id, double instant, double level) {
    return mark[id] == instant && rising[id] == (level > 0);
  }

  /** The later instant at which a sign that has just taken a level takes it again, or NaN. */
  double setAhead(int id, double time, double level) {
    double g0 = Fixed.WATCH.run(frame, family[id], id, 0);
    double g1 = frame.c1;
    double instant = root(g0, g1);
    if (!(instant > time && (level > 0 ? g1 > 0 : g1 < 0))) {
      return Double.NaN;
    }
    mark[id] = instant;
    return instant;
  }
}
