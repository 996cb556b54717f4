package org.qssc.internal.engine.chance;

import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.trace.Tracing;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Structure;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Space;
import org.qssc.internal.random.Exponential;
import org.qssc.internal.random.Keys;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;
import org.qssc.internal.util.Rows;

/**
 * The jumps whose rates change only at events, by Gillespie's direct method (1977): one clock runs
 * on the sum of the rates, and each time it rings a jump is drawn by its share.
 *
 * <p>In batches the rates stand still through each, and the jumps that were drawn fire at its end,
 * each once. That gives each the chance 1 − exp(−h·rate).
 */
public final class JumpPool {
  /**
   * With no more reads than this in all rates, evaluating all is cheaper than asking which changed.
   */
  private static final int FEW_READS = 64;

  /** Asking costs more among many families, as the way to each rate is guessed wrong. */
  private static final int READS_PER_FAMILY = 2;

  /** From about here on, asking is cheaper however many families there are. */
  private static final int MOST_READS = 200;

  /** So many draws of one jump in a batch make it certain to the last digit. */
  private static final double CERTAIN = 40;

  /** A batch's draws go through the tree so many at a time. */
  private static final int CHUNK = RateLookahead.MOST;

  private static final int BLOCK_BITS = 8;

  /** One for the jump, and one for the next wait. */
  private static final int DRAWS_PER_RING = 2;

  private final Frame frame;
  private final RateReader reader;
  private final Pulses pulses;
  private final RateTree tree;
  private final int first;
  private final double start;
  private final double batch;
  private final double greatestRate;

  private final @Nullable Routine sweep;
  private @Nullable Stoichiometry stoichiometry;
  private final @Nullable JumpRound round;
  private final @Nullable RateLookahead lookahead;

  /** Whether nothing but its rates reads a discrete value. */
  final boolean alone;

  /** The readers of each slot, as the bare arrays of their {@code Rows}. */
  private final int[] readerStart;

  private final int[] readerPool;

  /**
   * For each block of slots, the start that they all share, or −1. This table stays in the cache.
   */
  private final int[] blockStart;

  /** The jumps whose rates are to be read, and then those among them that have changed. */
  private final IntSet waiting;

  private final int[] changed;

  private final double[] shares = new double[CHUNK];
  private final int[] found = new int[CHUNK];
  private long key;
  private long draws;

  /** The integrated rate still to go, and since when. */
  private double left;

  private double since;

  private double due;

  JumpPool(Instance instance, Plan plan, RateReader reader, Pulses pulses) {
    this.reader = reader;
    this.pulses = pulses;
    frame = instance.frame();
    int[] family = instance.structure().members().of(Space.WATCHER);
    first = instance.structure().members().firstJump();
    tree = new RateTree(family.length - first);
    start = plan.start();
    batch = plan.batchStep();
    greatestRate = batch > 0 ? CERTAIN / batch : Roots.NEVER;
    waiting = new IntSet(family.length - first);
    // The last entry takes a rate that turns out not to have changed.
    changed = new int[family.length - first + 1];
    lookahead =
        waiting.bound() > RateLookahead.CACHED ? new RateLookahead(instance, tree.rates) : null;
    round =
        batch == 0 && waiting.bound() >= JumpRound.LEAST_JUMPS
            ? new JumpRound(tree, lookahead)
            : null;
    Rows readers = instance.structure().discreteReaders();
    readerStart = readers.starts(instance.structure().discreteSlots());
    readerPool = readers.pool();
    blockStart = Rows.sharedStarts(readerStart, BLOCK_BITS);
    alone = isAlone(instance);
    sweep =
        Fixed.SWEEPS
                && alone
                && batch == 0
                && Math.max(readers.entries(), family.length) <= mostSwept(instance)
            ? instance.program().routine(Purpose.RATE_SWEEP)
            : null;
  }

  private static int mostSwept(Instance instance) {
    int reads = FEW_READS;
    for (FamilyInfo family : instance.program().info().families()) {
      reads += Jumps.isSteady(family) ? READS_PER_FAMILY : 0;
    }
    return Math.min(MOST_READS, reads);
  }

  private static boolean isAlone(Instance instance) {
    Structure structure = instance.structure();
    Rows readers = structure.discreteReaders();
    boolean alone = true;
    for (int slot = 0; alone && slot < structure.discreteSlots(); slot++) {
      for (int k = readers.first(slot); k < readers.end(slot); k++) {
        int entry = readers.entry(slot, k);
        alone &=
            (entry & (Space.COUNT - 1)) == Space.WATCHER.ordinal()
                && Jumps.isSteady(instance.family(Space.WATCHER, entry >> Structure.TAG_BITS));
      }
    }
    return alone;
  }

  /** Whether it reads all its rates after any change, and is the only reader of discrete values. */
  boolean readsAll() {
    return sweep != null;
  }

  void reset(long pathKey) {
    // No jump of its own has this stream.
    key = Keys.stream(pathKey, Keys.JUMPS, -1);
    draws = 0;
    left = Exponential.of(Keys.bits(key, draws++));
    since = start;
    tree.clear();
    waiting.clear();
    if (round != null) {
      round.reset(Keys.bits(key, -1));
    }
  }

  void inputChanged(int id) {
    if (sweep == null) {
      waiting.add(id - first);
    }
  }

  /** Reads the rates that may have changed, and returns when to wake. */
  public double plan(double time) {
    if (batch > 0) {
      return planBatch(time);
    }
    readRates(time);
    return planExact();
  }

  /** When to wake, as last planned. */
  public double due() {
    return due;
  }

  private double total() {
    return round == null ? tree.total() : round.total();
  }

  private double planExact() {
    due = Jumps.after(since, left / total());
    return due;
  }

  private void readRates(double time) {
    if (time != since) {
      left = Math.max(Double.MIN_NORMAL, left - total() * (time - since));
      since = time;
    }
    if (sweep != null) {
      readAll(sweep, time);
    } else {
      readWaiting(time);
    }
  }

  private void readAll(Routine all, double time) {
    double[] rates = tree.rates;
    // Storing a reference costs the collector's barrier.
    if (frame.byWatcher != rates) {
      frame.byWatcher = rates;
    }
    all.run(frame, 0, frame.ints[Frame.LEVEL_BASE] + first, time);
    tree.addUpAll();
    if (tree.anyNegative() || !(tree.total() < Roots.NEVER)) {
      for (int k = 0; k < waiting.bound(); k++) {
        rates[k] = rates[k] == 0 ? 0 : reader.read(first + k, time, 0);
      }
      tree.addUpAll();
    }
    reader.note(tree.total());
  }

  private void readWaiting(double time) {
    int count = 0;
    while (!waiting.isEmpty()) {
      count = read(waiting.pop(), time, count);
    }
    addUp(count);
  }

  private void addUp(int count) {
    if (round != null) {
      round.settle();
    } else {
      tree.addUp(changed, count);
    }
  }

  /** Returns how many rates have now changed. */
  private int read(int jump, double time, int count) {
    double read = reader.read(first + jump, time, 0);
    if (round != null) {
      round.change(jump, read);
      return count;
    }
    double rate = read < greatestRate ? read : greatestRate;
    double before = tree.rates[jump];
    tree.rates[jump] = rate;
    changed[count] = jump;
    return count + (rate != before ? 1 : 0);
  }

  /**
   * When it is alone and has just fired: reads the rates that read the slots, and returns when to
   * wake.
   */
  public double planAfter(IntList slots, double time) {
    if (sweep != null) {
      readAll(sweep, time);
      return planExact();
    }
    int count = 0;
    for (int k = slots.size(); k-- != 0; ) {
      int slot = slots.get(k);
      int at = blockStart[slot >> BLOCK_BITS];
      at = at < 0 ? readerStart[slot] : at;
      for (int end = readerPool[at]; ++at != end; ) {
        count = read(slot + (readerPool[at] >> Structure.TAG_BITS) - first, time, count);
      }
    }
    addUp(count);
    return batch > 0 ? nextBatch(Math.rint((time - start) / batch) + 1) : planExact();
  }

  private double planBatch(double time) {
    double position = (time - start) / batch;
    double number = Math.rint(position);
    boolean atEnd = Math.abs(time - (start + number * batch)) <= 2 * Plan.slack(time);
    if (atEnd) {
      readRates(time);
    }
    return nextBatch(atEnd ? number + 1 : Math.ceil(position));
  }

  private double nextBatch(double next) {
    due =
        start
            + batch
                * (waiting.isEmpty()
                    ? Math.max(next, Math.ceil((since + left / tree.total() - start) / batch))
                    : next);
    return due;
  }

  /** Returns whether any jump has fired. */
  boolean wake(double time) {
    return fire(time, pulses);
  }

  /**
   * Hands on the watchers of the jumps that fire now, in rising order, and returns whether there
   * were any.
   */
  public boolean fire(double time, IntConsumer firing) {
    if (batch > 0) {
      return endBatch(time, firing);
    }
    int jump = ring(time);
    if (jump != JumpRound.REJECTED) {
      firing.accept(first + jump);
    }
    return jump != JumpRound.REJECTED;
  }

  private int ring(double time) {
    since = time;
    left = Exponential.of(Keys.bits(key, draws + 1));
    int jump = round == null ? tree.find(Keys.unit(Keys.bits(key, draws))) : round.draw();
    draws += DRAWS_PER_RING;
    return jump;
  }

  /** Learns what each jump adds. The pool must {@link #readsAll}, and the clauses only count. */
  public void tabulate(int[] jumps, IntConsumer firing) {
    Stoichiometry learnt = new Stoichiometry(frame, jumps, first, waiting.bound(), firing);
    stoichiometry = learnt.isSmall() ? learnt : null;
  }

  public boolean reacts() {
    return stoichiometry != null;
  }

  /** Runs up to so many jumps before a time, from that table. */
  public void react(double end, int most, @Nullable Tracing tracing) {
    Stoichiometry table = Objects.requireNonNull(stoichiometry);
    Routine rates = Objects.requireNonNull(sweep);
    for (int count = most; due < end && count != 0; count--) {
      double time = due;
      if (Fixed.TRACED && tracing != null) {
        tracing.pass(time, 1, true);
      }
      table.add(ring(time));
      readAll(rates, time);
      planExact();
    }
    table.finish();
  }

  /** How often its clock has rung since the first draw, outside batches. */
  public long rung() {
    return (draws - 1) / DRAWS_PER_RING;
  }

  /** When it last rang or read its rates. */
  public double since() {
    return since;
  }

  // The points of a Poisson process along the rates laid end to end. Any earlier batch had none.
  private boolean endBatch(double time, IntConsumer firing) {
    double gathered = tree.total() * (time - since);
    double length = Math.min(gathered, tree.total() * batch);
    int last = -1;
    while (left <= gathered) {
      int count = 0;
      for (; left <= gathered && count != CHUNK; left += Exponential.of(Keys.bits(key, draws++))) {
        shares[count++] = Math.max(0, 1 - (gathered - left) / length);
      }
      tree.findAll(shares, found, 0, count);
      if (lookahead != null) {
        lookahead.fetchAround(found, count);
      }
      for (int k = 0; k != count; k++) {
        if (found[k] > last) {
          last = found[k];
          firing.accept(first + last);
        }
      }
    }
    left -= gathered;
    since = time;
    return last >= 0;
  }
}
