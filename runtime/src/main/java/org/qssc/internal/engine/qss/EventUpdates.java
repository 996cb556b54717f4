package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.Q1;
import static org.qssc.internal.code.State.Q2;
import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.X0;
import static org.qssc.internal.code.State.X1;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;

/**
 * Gathers what one round of an event has changed, and then brings the states that it touches up to
 * date.
 */
final class EventUpdates {
  /** So many updates at one event are worth {@link #updateMany}. */
  private static final int MANY = 16;

  private final QssSolver solver;
  private final Frame frame;
  private final double[] s;
  private final @Nullable StiffViews views;
  private final IntList reset = new IntList();
  private final IntList adrift = new IntList();
  private final IntList changedTerms = new IntList();

  /**
   * Without events, it is made on first use, to save memory. A set that grows is 6 to 9 % slower.
   */
  private IntSet changed;

  /** Whether any of the lists above may have entries. */
  boolean marked;

  EventUpdates(QssSolver solver, @Nullable StiffViews views) {
    this.solver = solver;
    this.views = views;
    frame = solver.frame;
    s = solver.s;
    changed = new IntSet(QssSolver.EVENTS ? solver.family.length : 0);
  }

  void clear() {
    changed.clear();
    reset.clear();
    adrift.clear();
    changedTerms.clear();
  }

  void derivativeChanged(int state) {
    if (!QssSolver.EVENTS && changed.bound() == 0) {
      changed = new IntSet(solver.family.length);
    }
    changed.add(state);
    marked = true;
  }

  void termChanged(int term) {
    changedTerms.add(term);
    marked = true;
  }

  void stateReset(int state) {
    reset.add(state);
    marked = true;
  }

  void resynchronize(int state) {
    adrift.add(state);
    marked = true;
  }

  /** Returns whether any derivative changed. */
  boolean apply(double time) {
    while (Fixed.SUMS && !changedTerms.isEmpty()) {
      solver.sums.update(changedTerms.pop(), time);
    }
    if (!reset.isEmpty() || (Fixed.WATCHES_STATES && !adrift.isEmpty())) {
      requantizeResets(time);
    }
    for (int k = 0, count = changed.size(); QssSolver.VIEWS && views != null && k < count; k++) {
      int id = changed.get(k);
      if (views.needsStep(id, time)) {
        solver.expand(id * STRIDE, time);
        views.release(s, id, time);
        stepAtEvent(id, time);
      }
    }
    boolean any = !changed.isEmpty();
    if (Fixed.ORDER == 2 && !Fixed.NONLINEAR && changed.size() >= MANY) {
      updateMany(time);
    } else {
      for (int k = 0; k < changed.size(); k++) {
        solver.updateAfterEvent(changed.get(k), time);
      }
    }
    if (any) {
      int waiting = changed.pop();
      while (!changed.isEmpty()) {
        int next = changed.pop();
        solver.queue.enterBefore(waiting, next);
        waiting = next;
      }
      solver.queue.enter(waiting);
    }
    marked = false;
    return any;
  }

  /** In two short loops without a guess, the processor works on several states at once. */
  private void updateMany(double time) {
    int count = changed.size();
    for (int k = 0; k < count; k++) {
      solver.disturb(changed.get(k), time);
      solver.expand(changed.get(k) * STRIDE, time);
      solver.derive(changed.get(k), time);
    }
    for (int k = 0; k < count; k++) {
      solver.scheduleAmongMany(changed.get(k), time);
      solver.bent(changed.get(k));
    }
  }

  private void requantizeResets(double time) {
    for (int k = 0; k < reset.size(); k++) {
      solver.outrunning.clear(reset.get(k));
      int at = reset.get(k) * STRIDE;
      s[at + Q0] = s[at + X0];
      if (Fixed.ORDER > 1) {
        // The old slope says nothing of the new course, and after a spike it is huge.
        s[at + Q1] = 0;
        s[at + Q2] = 0;
      }
      solver.updateTerms(reset.get(k), time);
    }
    for (int k = 0; k < reset.size(); k++) {
      int id = reset.get(k);
      if (Fixed.ORDER > 2) {
        solver.derive(id, time);
        s[id * STRIDE + Q1] = s[id * STRIDE + X1];
        Fixed.invalidate(frame);
      }
      stepAtEvent(id, time);
    }
    reset.clear();
    while (!adrift.isEmpty()) {
      int id = adrift.pop();
      solver.follow(id, time);
      markReaders(id, time);
    }
  }

  private void stepAtEvent(int id, double time) {
    solver.derive(id, time);
    solver.requantize(solver.quantizer.atEvents(), id, time);
    markReaders(id, time);
  }

  private void markReaders(int id, double time) {
    solver.steps++;
    solver.updateTerms(id, time);
    derivativeChanged(id);
    for (int k = solver.readerStart[id] + 1; k < solver.readerPool[solver.readerStart[id]]; k++) {
      derivativeChanged(id + solver.readerPool[k]);
    }
  }
}
