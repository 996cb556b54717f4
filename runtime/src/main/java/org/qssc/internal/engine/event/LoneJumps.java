package org.qssc.internal.engine.event;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Changes;
import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.chance.JumpPool;
import org.qssc.internal.engine.chance.Jumps;
import org.qssc.internal.engine.trace.Tracing;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Plan;

/**
 * Where jumps only fire their own clauses and only rates read what those change, each instant is
 * one round, with nobody to tell.
 */
final class LoneJumps implements IntConsumer {
  private final Frame frame;
  private final Jumps jumps;
  private final JumpPool pool;
  private final Levels levels;
  private final Clauses clauses;
  private final PreValues pre;
  private final @Nullable Tracing tracing;

  /** The time of the latest jump of the run in hand, or NaN. */
  private double latest;

  LoneJumps(
      Instance instance,
      Watchers watchers,
      JumpPool pool,
      Clauses clauses,
      PreValues pre,
      @Nullable Tracing tracing) {
    this.tracing = tracing;
    this.pool = pool;
    this.clauses = clauses;
    this.pre = pre;
    frame = instance.frame();
    jumps = watchers.jumps;
    levels = watchers.levels;
    levels.listJumpClauses(instance.structure().members().of(Space.CLAUSE));
    if (jumps.readsAll() && instance.program().info().has(ModelInfo.JUMPS_COUNT)) {
      jumps.tabulate(this);
    }
  }

  /** Runs the clause of a jump. */
  @Override
  public void accept(int jump) {
    levels.fire(jump, latest);
  }

  /** Runs up to so many jumps, until a time or another event. */
  void run(double until, int most) {
    latest = Double.NaN;
    double others = jumps.suspendPool();
    double end = Math.min(until, others - 2 * Plan.slack(Math.min(until, others)));
    if (pool.reacts()) {
      react(end, most);
    } else {
      fire(end, most);
    }
    jumps.resumePool();
  }

  /** It holds also when the run has failed. */
  double latest() {
    return latest;
  }

  private void react(double end, int most) {
    long before = pool.rung();
    try {
      pool.react(end, most, tracing);
    } finally {
      clauses.countFired(pool.rung() - before);
      latest = pool.rung() == before ? latest : pool.since();
    }
  }

  private void fire(double end, int most) {
    Changes changes = frame.changes;
    changes.unlisted = !Fixed.PRE && jumps.readsAll();
    double due = pool.due();
    for (int left = most; due < end && left != 0 && frame.texts.termination() == null; left--) {
      latest = due;
      if (Fixed.TRACED && tracing != null) {
        tracing.pass(due, 1, true);
      }
      pool.fire(due, this);
      pre.moveOn(changes.slots);
      due = pool.planAfter(changes.slots, due);
      changes.slots.clear();
    }
    changes.unlisted = false;
  }
}
