package org.qssc.internal.code;

import java.util.Arrays;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/**
 * Evaluates algebraic elements on demand, inputs first, and remembers them until something changes.
 */
public final class Algebraics {
  /**
   * An entry of {@link #values}: four coefficients, their time, and the stamp of their epoch and
   * purpose.
   */
  public static final int STRIDE = 6;

  private static final int TIME = 4;
  private static final int STAMP = 5;
  private static final int PURPOSES = 64;
  private static final Purpose[] BY_ORDINAL = Purpose.values();

  public double[] values = new double[0];
  private final Frame frame;
  private final RoutineTable routines;
  private final IntList pending = new IntList();
  private int[] family = new int[0];
  private Rows inputs = Rows.EMPTY;
  private Rows termReaders = Rows.EMPTY;
  private long epoch = 1;
  private int[] loopOf = new int[0];
  private long discreteChanges;
  private boolean guessing;

  Algebraics(Frame frame, RoutineTable routines) {
    this.frame = frame;
    this.routines = routines;
  }

  public void connect(int[] family, AlgebraicOrder order, Rows termReaders) {
    this.termReaders = termReaders;
    this.family = family;
    inputs = order.inputs();
    loopOf = order.loopOf();
    if (values.length != family.length * STRIDE) {
      values = new double[family.length * STRIDE];
    }
    frame.loops.connect(family, order);
    pending.clear();
    guessing = false;
    invalidate();
  }

  public void invalidate() {
    epoch++;
  }

  /** Says that a discrete value has changed, or that a state has jumped. */
  public void noteEvent() {
    epoch++;
    discreteChanges++;
  }

  public long discreteChanges() {
    return discreteChanges;
  }

  /** While this is on, the unknowns of mixed loops have their start values. */
  public void guess(boolean on) {
    guessing = on;
    invalidate();
  }

  /** Whether an equation defines this element; in a mixed array the others are states. */
  public boolean defined(int id) {
    return family[id] >= 0;
  }

  /** The derivative of a running sum by the frame's seed, from just the terms that read it. */
  public double sumPartial(int terms, double time) {
    double partial = 0;
    for (int k = termReaders.first(frame.seed), end = termReaders.end(frame.seed); k < end; k++) {
      int term = termReaders.entry(frame.seed, k);
      if (family[term] == terms) {
        routines.get(Purpose.ALGEBRAIC_PARTIAL.ordinal()).run(frame, terms, term, time);
        partial += frame.c1;
      }
    }
    return partial;
  }

  /** The family whose routine gives an element at once, or −1 if it is part of a loop. */
  public int plainFamily(int id) {
    return loopOf.length > 0 && loopOf[id] >= 0 ? -1 : family[id];
  }

  /** Brings an element up to date and returns its offset in {@link #values}. */
  public int need(int id, double time, int purpose) {
    double stamp = (double) (epoch * PURPOSES + purpose);
    if (stale(id, time, stamp)) {
      Routine routine = routines.get(purpose);
      if (inputs.isEmpty(id)) {
        evaluate(routine, id, time, stamp);
      } else {
        evaluateInputsFirst(routine, id, time, stamp);
      }
    }
    return id * STRIDE;
  }

  // An explicit stack, since a chain of algebraic elements may be a million long.
  private void evaluateInputsFirst(Routine routine, int id, double time, double stamp) {
    int floor = pending.size();
    pending.add(id);
    while (pending.size() > floor) {
      int size = pending.size();
      int top = pending.get(size - 1);
      if (stale(top, time, stamp)) {
        for (int k = inputs.first(top), end = inputs.end(top); k < end; k++) {
          int input = inputs.entry(top, k);
          if (stale(input, time, stamp)) {
            pending.add(input);
          }
        }
        if (pending.size() > size) {
          continue;
        }
        evaluate(routine, top, time, stamp);
      }
      pending.pop();
    }
  }

  private boolean stale(int id, double time, double stamp) {
    return values[id * STRIDE + STAMP] != stamp || values[id * STRIDE + TIME] != time;
  }

  private void evaluate(Routine routine, int id, double time, double stamp) {
    if (guessing
        && frame.loops.has(id, FamilyInfo.MIXED)
        && !frame.loops.has(id, FamilyInfo.STEPWISE)) {
      settle(id, frame.loops.guess(id), time, stamp);
      return;
    }
    if (loopOf.length > 0 && loopOf[id] >= 0) {
      frame.loops.solve(loopOf[id], BY_ORDINAL[(int) (stamp % PURPOSES)], time, stamp);
      return;
    }
    int at = id * STRIDE;
    values[at] = routine.run(frame, family[id], id, time);
    values[at + 1] = frame.c1;
    values[at + 2] = frame.c2;
    values[at + 3] = frame.c3;
    values[at + TIME] = time;
    values[at + STAMP] = stamp;
  }

  /** Makes an element a constant. */
  void settle(int id, double value, double time, double stamp) {
    int at = id * STRIDE;
    values[at] = value;
    Arrays.fill(values, at + 1, at + TIME, 0);
    values[at + TIME] = time;
    values[at + STAMP] = stamp;
  }
}
