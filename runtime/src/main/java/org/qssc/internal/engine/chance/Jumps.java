package org.qssc.internal.engine.chance;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.queue.TimeQueue;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Members;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Space;
import org.qssc.internal.random.Keys;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;

/**
 * Random jumps. Those with steady rates share a {@link JumpPool}. Any other fires when its own
 * integrated rate reaches its next unit-exponential draw (Anderson's modified next reaction method,
 * 2007); in batches its rate is read, and it fires, only at whole batch steps.
 */
public final class Jumps {
  /**
   * Per jump: its rate, since when, the integrated rate still to go (0 before a draw), and the
   * draws so far.
   */
  private static final int SIZE = 4;

  private static final int RATE = 0;
  private static final int SINCE = 1;
  private static final int LEFT = 2;
  private static final int DRAWS = 3;

  private final RateReader reader;
  private final @Nullable JumpPool pool;

  /** In the queue: the pool's entry, and that which begins the batches of the others. */
  private final int poolEntry;

  private final int batchEntry;
  private final Pulses pulses;
  private final TimeQueue queue;

  private final int[] family;
  private final int first;
  private final boolean[] varies;
  private final double[] clocks;
  private final VaryingRates varying;
  private final double start;
  private final double batch;

  /** Jumps whose rates are to be read when the next batch begins. */
  private final IntSet waiting;

  private final IntList reading = new IntList();
  private long pathKey;

  public Jumps(Instance instance, Plan plan, Pulses pulses, TimeQueue queue) {
    this.pulses = pulses;
    this.queue = queue;

    reader = new RateReader(instance);
    family = instance.structure().members().of(Space.WATCHER);
    first = instance.structure().members().firstJump();
    List<FamilyInfo> families = instance.program().info().families();
    varies = new boolean[families.size()];
    boolean anyVaries = false;
    for (int f = 0; f < varies.length; f++) {
      varies[f] = families.get(f).kind() == FamilyKind.JUMP && !isSteady(families.get(f));
      anyVaries |= varies[f];
    }
    boolean anyOwn = anyOwn(instance, plan);
    pool =
        Fixed.JUMPS && plan.conditions() != Plan.Conditions.PAIRED
            ? new JumpPool(instance, plan, reader, pulses)
            : null;
    poolEntry = anyOwn ? family.length : first;
    batchEntry = poolEntry + 1;
    clocks = new double[anyOwn ? SIZE * (family.length - first) : 0];
    varying = new VaryingRates(instance, plan, anyVaries ? family.length - first : 0);
    start = plan.start();
    batch = plan.batchStep();
    waiting = new IntSet(batch > 0 && anyOwn ? family.length : 0);
  }

  static boolean isSteady(FamilyInfo family) {
    return family.kind() == FamilyKind.JUMP
        && !family.has(FamilyInfo.READS_STATES | FamilyInfo.READS_TIME);
  }

  private static boolean anyOwn(Instance instance, Plan plan) {
    return Fixed.VARYING_JUMPS
        || (plan.conditions() == Plan.Conditions.PAIRED
            && instance.program().info().hasFamily(FamilyKind.JUMP));
  }

  /**
   * The entries of the watchers' queue: one for each watcher that keeps its own time, then those
   * above.
   */
  public static int queueSize(Instance instance, Plan plan) {
    Members members = instance.structure().members();
    return anyOwn(instance, plan)
        ? members.of(Space.WATCHER).length + 2
        : members.firstJump() + (Fixed.JUMPS ? 1 : 0);
  }

  /** Whether nobody needs to be told which discrete values have changed. */
  public boolean readsAll() {
    return pool != null && pool.readsAll();
  }

  public @Nullable JumpPool lonePool() {
    return pool != null && pool.alone ? pool : null;
  }

  /** Takes the pool out of the queue, and returns when anything else is due. */
  public double suspendPool() {
    queue.set(poolEntry, Roots.NEVER);
    return queue.firstTime();
  }

  public void resumePool() {
    if (pool != null) {
      queue.set(poolEntry, pool.due());
    }
  }

  /** After all updates of a round. */
  public void plan(double time) {
    if (pool != null) {
      queue.set(poolEntry, pool.plan(time));
    }
  }

  public void reset(long key) {
    pathKey = key;
    reader.reset();
    if (pool != null) {
      pool.reset(key);
    }
    Arrays.fill(clocks, 0);
    varying.reset();
    waiting.clear();
  }

  /**
   * Reads a rate anew. One that has just fired waits until its clause has run and its pulse ends.
   */
  public void update(int id, double time) {
    if (pool != null && !(Fixed.VARYING_JUMPS && varies[family[id]])) {
      pool.inputChanged(id);
      return;
    }
    if (Fixed.INDIRECT && pulses.isRaised(id)) {
      return;
    }
    if (batch > 0) {
      updateBatched(id, time);
    } else if (varies[family[id]]) {
      updateVarying(id, time);
    } else {
      updateSteady(id, time);
    }
  }

  private void updateSteady(int id, double time) {
    int at = SIZE * (id - first);
    double rate = reader.read(id, time, 0);
    if (rate != clocks[at + RATE]) {
      spend(at, clocks[at + RATE] * (time - clocks[at + SINCE]), rate, time);
      queue.set(id, rate == 0 ? Roots.NEVER : after(time, left(id) / rate));
    }
  }

  private void updateVarying(int id, double time) {
    int at = SIZE * (id - first);
    double spent = varying.integral(id - first, clocks[at + RATE], time - clocks[at + SINCE]);
    double rate = reader.read(id, time, varying.noise());
    spend(at, spent, rate, time);
    queue.set(id, after(time, varying.plan(id - first, family[id], id, time, rate, left(id))));
  }

  // In batches, SINCE counts batches.
  private void updateBatched(int id, double time) {
    double position = (time - start) / batch;
    double number = Math.rint(position);
    if (Math.abs(time - (start + number * batch)) > 2 * Plan.slack(time)) {
      readAt(id, Math.ceil(position));
      return;
    }
    int at = SIZE * (id - first);
    double rate = reader.read(id, time, varies[family[id]] ? varying.noise() : 0);
    if (rate != clocks[at + RATE]) {
      spend(at, clocks[at + RATE] * (number - clocks[at + SINCE]) * batch, rate, number);
      queue.set(
          id,
          rate == 0
              ? Roots.NEVER
              : start + (number + Math.max(1, Math.ceil(left(id) / (rate * batch)))) * batch);
    }
    if (varies[family[id]]) {
      readAt(id, number + 1);
    }
  }

  private void readAt(int id, double number) {
    waiting.add(id);
    queue.set(batchEntry, Math.min(queue.time(batchEntry), start + number * batch));
  }

  /** Returns whether the jump must be updated once this instant's clauses have run. */
  public boolean wake(int id, double time) {
    if (id == poolEntry && pool != null) {
      // What fires is followed by a round, and so by a new plan.
      queue.set(id, pool.wake(time) ? Roots.NEVER : pool.plan(time));
      return false;
    }
    if (id == batchEntry) {
      beginBatch(time);
      return false;
    }
    if (batch == 0 && varies[family[id]] && !varying.isDue(id - first)) {
      updateVarying(id, time);
      return false;
    }
    int at = SIZE * (id - first);
    pulses.pulse(id);
    clocks[at + RATE] = 0;
    clocks[at + LEFT] = 0;
    varying.stop(id - first);
    queue.set(id, Roots.NEVER);
    return true;
  }

  private void beginBatch(double time) {
    while (!waiting.isEmpty()) {
      reading.add(waiting.pop());
    }
    queue.set(batchEntry, Roots.NEVER);
    while (!reading.isEmpty()) {
      int id = reading.pop();
      // One that is due at the end of the last batch fires first.
      if (queue.time(id) > time + Plan.slack(time) && !pulses.isRaised(id)) {
        updateBatched(id, time);
      }
    }
  }

  private void spend(int at, double spent, double rate, double since) {
    if (spent != 0) {
      clocks[at + LEFT] = Math.max(Double.MIN_NORMAL, clocks[at + LEFT] - spent);
    }
    clocks[at + RATE] = rate;
    clocks[at + SINCE] = since;
  }

  private double left(int id) {
    int at = SIZE * (id - first);
    if (clocks[at + LEFT] == 0) {
      clocks[at + LEFT] =
          Keys.exponential(
              Keys.bits(Keys.stream(pathKey, Keys.JUMPS, id - first), (long) clocks[at + DRAWS]++));
    }
    return clocks[at + LEFT];
  }

  static double after(double time, double wait) {
    double least = 2 * Plan.slack(time) + Double.MIN_NORMAL;
    return time + (wait > least ? wait : least);
  }

  /** See {@link JumpPool#tabulate}. */
  public void tabulate(IntConsumer firing) {
    IntList all = new IntList();
    for (int id = first; id < family.length; id++) {
      if (family[id] >= 0) {
        all.add(id);
      }
    }
    Objects.requireNonNull(pool).tabulate(all.toArray(), firing);
  }
}
