package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.X0;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.event.Dynamics;
import org.qssc.internal.engine.event.Events;
import org.qssc.internal.engine.queue.StepQueue;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Choice;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Relay;
import org.qssc.internal.solve.Work;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;
import org.qssc.internal.util.Rows;

/**
 * Taylor's method of order 3, with the steps of each group of coupled states in a queue. An event
 * restarts only the groups that it touches. Where groups are small, that takes fewer and cheaper
 * steps than QSS, since no state has to be told of another's.
 */
public final class GroupSolver implements Relay, Dynamics {
  /** Restarting more of the groups at once may cost more than a sweep. */
  private static final double LOCAL_SHARE = 0.05;

  private final Instance instance;
  private final Plan plan;
  private final Monitor monitor;
  private final double[] s;
  private final GroupSeries series;
  private final int[] groupOf;
  private final int[] start;
  private final int[] members;
  private final Rows watcherReaders;
  private final StepQueue queue;
  private final Events events;
  private final SpotChecks checks;
  private final IntSet changed;
  private final double[] spans;
  private final BitSet outrunning = new BitSet();
  private final double stateCost;
  private double now;
  private double pause;
  private long steps;
  private long expanded;

  /** The steps that events brought about while they touched few groups. */
  private long localRestarts;

  private int untilCheck;
  private boolean paused;

  private GroupSolver(Instance instance, Plan plan, Monitor monitor) {
    this.instance = instance;
    this.plan = plan;
    this.monitor = monitor;
    s = instance.frame().states;
    series = new GroupSeries(instance, plan);
    groupOf = series.groups.of();
    start = series.groups.start();
    members = series.groups.members();
    watcherReaders = instance.structure().watcherReaders();
    queue = new StepQueue(series.groups.count());
    events = new Events(instance, plan, monitor, this);
    checks = new SpotChecks(instance, plan, monitor, series.quanta.tolerances);
    changed = new IntSet(series.groups.count());
    spans = new double[series.groups.count()];
    stateCost = Work.of(instance.structure()).expansion(Fixed.NONLINEAR);
  }

  public static Relay create(Instance instance, Plan plan, Monitor monitor) {
    return new GroupSolver(instance, plan, monitor);
  }

  @Override
  public void start(long pathKey) {
    if (plan.tolerance().followsSize()) {
      instance.sizes().reset(s);
    }
    events.classify(pathKey, plan.start());
    begin(plan.start());
    events.start(now);
  }

  @Override
  public void resume(long pathKey, long jumpKey, double time) {
    events.takeOver(pathKey, jumpKey, time);
    begin(time);
    events.resume(time);
  }

  private void begin(double time) {
    now = time;
    steps = 0;
    expanded = 0;
    localRestarts = 0;
    pause = Roots.NEVER;
    untilCheck = SpotChecks.EVERY;
    checks.reset(time);
    changed.clear();
    outrunning.clear();
    queue.clear(time);
    series.reset(time);
    for (int group = 0; group < series.groups.count(); group++) {
      step(group, time);
    }
  }

  @Override
  public void leave(double time) {
    for (int id = 0; id < groupOf.length; id++) {
      State.rest(s, id * STRIDE, State.value(s, id * STRIDE, time), time);
    }
  }

  @Override
  public void advanceTo(double time) {
    double limit = time + Plan.slack(time);
    paused = false;
    while (!paused && !events.terminated()) {
      int group = queue.first();
      double stepTime = queue.time(group);
      double next = stepTime < events.next() ? stepTime : events.next();
      if (next > limit) {
        return;
      }
      now = next > now ? next : now;
      if (Fixed.TRACED && (next == events.next() || isTraced(group))) {
        events.trace(now, 1, next == events.next() || outrunning.get(group));
      }
      if (next == events.next()) {
        now = events.run(now);
      } else {
        takeStep(group);
      }
      if (--untilCheck == 0) {
        check();
      }
    }
  }

  private void takeStep(int group) {
    if (outrunning.get(group)) {
      catchRunaway(group);
    } else {
      step(group, now);
    }
    events.followBends(now);
    if (monitor.detailed()) {
      monitor.stepped(now);
    }
  }

  private void check() {
    untilCheck = SpotChecks.EVERY;
    int group = queue.first();
    if (queue.time(group) < Roots.NEVER) {
      checks.afterStep(members[start[group]], now, queue.time(group));
    } else {
      checks.afterEvent(now);
    }
    paused = work() >= pause;
  }

  private void step(int group, double time) {
    series.advance(group, time);
    schedule(group, time, series.expand(group, time));
  }

  private void schedule(int group, double time, double span) {
    if (!(time + span > queue.horizon(time))) {
      queue.sharpen();
    }
    queue.note(group, time + span);
    queue.enter(group);
    if (span == 0 || !outrunning.isEmpty()) {
      outrunning.set(group, span == 0);
    }
    steps++;
    expanded += start[group + 1] - start[group];
    for (int k = start[group]; Fixed.WATCHES_STATES && k != start[group + 1]; k++) {
      if (!watcherReaders.isEmpty(members[k])) {
        events.bent(members[k]);
      }
    }
  }

  private void catchRunaway(int group) {
    series.advance(group, now);
    series.expand(group, now);
    if (series.undefined >= 0) {
      throw instance.undefinedDerivative(series.undefined, s[series.undefined * STRIDE + X0]);
    }
    int state = series.fastest;
    if (!Fixed.WATCHES_STATES || !events.catchRunaway(state, now)) {
      throw instance.outrunsClock(state, s[state * STRIDE + X0]);
    }
  }

  @Override
  public void derivativeChanged(int state) {
    series.linear.outdate(groupOf[state]);
    changed.add(groupOf[state]);
  }

  @Override
  public void termChanged(int term) {
    // Each derivative that reads the sum is told as well.
  }

  @Override
  public void stateReset(int state) {
    changed.add(groupOf[state]);
  }

  @Override
  public void resynchronize(int state) {
    // There is no q that could have drifted from x.
  }

  @Override
  public double nextBend(int state) {
    return queue.time(groupOf[state]);
  }

  @Override
  public boolean update(IntList derivatives, double time) {
    for (int k = derivatives.size(); k-- != 0; ) {
      derivativeChanged(derivatives.get(k));
    }
    boolean any = !changed.isEmpty();
    localRestarts += changed.size() <= LOCAL_SHARE * spans.length ? changed.size() : 0;
    // A spike reaches many groups. In short passes, their cache misses and chains of arithmetic
    // overlap.
    for (int k = changed.size(); k-- != 0; ) {
      series.advance(changed.get(k), time);
    }
    for (int k = changed.size(); k-- != 0; ) {
      spans[k] = series.expand(changed.get(k), time);
    }
    for (int k = changed.size(); k-- != 0; ) {
      schedule(changed.pop(), time, spans[k]);
    }
    return any;
  }

  @Override
  public void applyChanges(double time) {
    now = time;
    events.applyChanges(time);
  }

  @Override
  public void reconsiderAll(double time) {
    events.changeAll();
    applyChanges(time);
  }

  @Override
  public boolean isEventBound() {
    return 2 * localRestarts > steps;
  }

  @Override
  public void pauseAt(double work) {
    pause = work;
  }

  @Override
  public boolean isPaused() {
    return paused;
  }

  @Override
  public double work() {
    return stateCost * (double) expanded
        + Work.QUEUEING * (double) steps
        + Work.EVENT * (double) events.steps();
  }

  @Override
  public @Nullable Choice choice() {
    return null;
  }

  @Override
  public double lastEvent() {
    return events.lastInstant();
  }

  @Override
  public double nextEvent() {
    return events.next();
  }

  @Override
  public double now() {
    return now;
  }

  @Override
  public long steps() {
    return steps + events.steps();
  }

  @Override
  public long events() {
    return events.count();
  }

  @Override
  public int[] stiffStates() {
    return new int[0];
  }

  private boolean isTraced(int group) {
    for (int k = start[group]; k < start[group + 1]; k++) {
      if (monitor.traces(members[k])) {
        return true;
      }
    }
    return outrunning.get(group);
  }
}
