package org.qssc.internal.parts;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.State;
import org.qssc.internal.code.StateValues;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Choice;
import org.qssc.internal.solve.Horizons;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Relay;
import org.qssc.internal.util.Team;

/**
 * Runs the parts of a model under a quantized method, side by side for one window of time after
 * another. If a part has worked from copies that were too far off, all go back to the last
 * checkpoint. Everything follows from values and counts, so the threads have no say.
 */
final class PartedSolver extends StateValues implements Relay {
  /** The work between two checkpoints, for each number that they hold. */
  private static final double WORK_PER_SAVED = 60;

  private final Instance whole;
  private final Plan plan;
  private final Monitor monitor;
  private final Team team;
  private final Cut cut;
  private final Part[] parts;
  private final Windows windows;
  private long pathKey;
  private double now;
  private double pause;
  private boolean paused;

  /** NaN if there is no checkpoint. */
  private double savedAt;

  private double savedWork;
  private long savedEvents;

  /** The start of the window that was refused, where the next checkpoint is due. */
  private double troubleAt;

  private long earlierSteps;
  private long earlierEvents;
  private double earlierWork;

  PartedSolver(Instance whole, Plan plan, Monitor monitor, Team team) {
    super(whole.frame());
    this.whole = whole;
    this.plan = plan;
    this.monitor = monitor;
    this.team = team;
    cut = new Cut(whole, team.parts);
    parts = new Part[team.parts];
    team.each(number -> parts[number] = new Part(whole, cut, number, plan));
    windows = new Windows(Horizons.of(plan, whole));
  }

  @Override
  public void start(long key) {
    begin(key, plan.start(), part -> part.solver.start(key));
  }

  @Override
  public void resume(long key, long jumpKey, double time) {
    frame.stateValues = frame.polynomials;
    begin(
        key,
        time,
        part -> {
          part.load(frame, time);
          part.instance.sizes().reset(part.frame.states);
          part.solver.resume(key, key, time);
        });
  }

  private void begin(long key, double time, Consumer<Part> way) {
    pathKey = key;
    now = time;
    pause = Roots.NEVER;
    savedAt = Double.NaN;
    troubleAt = Double.NaN;
    earlierSteps = 0;
    earlierEvents = 0;
    earlierWork = 0;
    windows.reset();
    team.each(
        number -> {
          parts[number].instance.follow(whole);
          way.accept(parts[number]);
        });
    frame.stateValues = this;
    frame.sums = new double[parts[0].frame.sums.length];
    exchange();
    gather();
  }

  @Override
  public void advanceTo(double time) {
    paused = false;
    while (!paused && now < time) {
      double from = now;
      double to =
          Math.min(
              time,
              from < troubleAt
                  ? Math.min(troubleAt, windows.end(from, true))
                  : windows.end(from, !Double.isNaN(savedAt)));
      team.each(number -> parts[number].advance(from, to));
      now = to;
      if (!windows.judge(from, to, exchange()) && !Double.isNaN(savedAt)) {
        goBack();
        troubleAt = from;
      } else if (isCheckpointDue()) {
        team.each(number -> parts[number].save(to));
        savedAt = to;
        savedWork = work();
        savedEvents = events();
      }
      monitor.progress(now);
      paused = work() >= pause && !(now <= troubleAt) && now < time;
    }
    gather();
  }

  private double exchange() {
    double[] worst = new double[parts.length];
    team.each(
        number -> {
          double own = 0;
          for (int id : parts[number].imports) {
            own =
                Math.max(
                    own, parts[number].take(id, parts[cut.ownerOfState(id)].frame.states, now));
          }
          worst[number] = own;
        });
    return Arrays.stream(worst).max().orElseThrow();
  }

  private boolean isCheckpointDue() {
    return (Double.isNaN(savedAt)
            || now == troubleAt
            || work() - savedWork
                > WORK_PER_SAVED
                    * (whole.structure().states() + frame.discretes.length)
                    * parts.length)
        && isQuietAt(now);
  }

  private void goBack() {
    earlierSteps = steps();
    earlierWork = work();
    earlierEvents = savedEvents;
    now = savedAt;
    team.each(
        number -> {
          parts[number].restore(savedAt);
          parts[number].solver.resume(pathKey, pathKey, savedAt);
        });
    exchange();
  }

  /** Shows the whole model's frame what events have changed. */
  private void gather() {
    long resets = 0;
    for (Part part : parts) {
      resets += part.frame.changes.resets();
      for (int slot : part.slots) {
        frame.discretes[slot] = part.frame.discretes[slot];
      }
      for (int k = 0; k < part.slots.length && frame.previous.length > 0; k++) {
        frame.previous[part.slots[k]] = part.frame.previous[part.slots[k]];
      }
    }
    frame.changes.countResets(resets);
    frame.algebraics.noteEvent();
  }

  @Override
  public double value(int id, double time) {
    return State.value(parts[cut.ownerOfState(id)].frame.states, id * State.STRIDE, time);
  }

  @Override
  public void set(int id, double value, double time) {
    parts[cut.ownerOfState(id)].frame.changes.reinit(id, value, time);
  }

  @Override
  public void applyChanges(double time) {
    for (Part part : parts) {
      for (int k = 0; k < frame.changes.slots.size(); k++) {
        int slot = frame.changes.slots.get(k);
        part.frame.changes.assign(slot, frame.discretes[slot]);
      }
    }
    settle(part -> part.solver.applyChanges(time));
  }

  @Override
  public void reconsiderAll(double time) {
    settle(
        part -> {
          System.arraycopy(frame.discretes, 0, part.frame.discretes, 0, frame.discretes.length);
          part.frame.algebraics.noteEvent();
          part.solver.reconsiderAll(time);
        });
  }

  /** A change from outside would be lost by going back. */
  private void settle(Consumer<Part> way) {
    frame.changes.clear();
    Arrays.fill(frame.previousStates, Double.NaN);
    savedAt = Double.NaN;
    team.each(number -> way.accept(parts[number]));
    exchange();
    gather();
  }

  @Override
  public void leave(double time) {
    team.each(number -> parts[number].solver.leave(time));
    for (int id = 0; id < whole.structure().states(); id++) {
      State.rest(frame.states, id * State.STRIDE, value(id, time), time);
    }
    frame.stateValues = frame.polynomials;
  }

  @Override
  public boolean anySettled(int[] states, double time) {
    return plan.traits().implicit();
  }

  @Override
  public boolean showSettled(int[] states, double time) {
    boolean any = false;
    for (int number = 0; number < parts.length && plan.traits().implicit(); number++) {
      int part = number;
      any |=
          parts[part].solver.showSettled(
              Arrays.stream(states).filter(id -> cut.ownerOfState(id) == part).toArray(), time);
    }
    return any;
  }

  @Override
  public void restore() {
    for (Part part : parts) {
      part.solver.restore();
    }
  }

  @Override
  public double lastEvent() {
    return Arrays.stream(parts).mapToDouble(part -> part.solver.lastEvent()).max().orElseThrow();
  }

  @Override
  public double nextEvent() {
    return Arrays.stream(parts).mapToDouble(part -> part.solver.nextEvent()).min().orElseThrow();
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
    double work = earlierWork;
    for (Part part : parts) {
      work += part.solver.work();
    }
    return work;
  }

  @Override
  public @Nullable Choice choice() {
    return null;
  }

  @Override
  public double now() {
    return now;
  }

  @Override
  public long steps() {
    return earlierSteps + Arrays.stream(parts).mapToLong(part -> part.solver.steps()).sum();
  }

  @Override
  public long events() {
    return earlierEvents + Arrays.stream(parts).mapToLong(part -> part.solver.events()).sum();
  }

  @Override
  public int[] stiffStates() {
    return parts[0].solver.stiffStates();
  }
}
