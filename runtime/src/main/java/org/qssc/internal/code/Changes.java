package org.qssc.internal.code;

import java.util.Arrays;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/** What event handlers really changed, for the scheduler to pass on. */
public final class Changes {
  public final IntList slots = new IntList();
  public final IntList states = new IntList();

  /** Set while the only reader of the discrete values reads them all after each event. */
  public boolean unlisted;

  private final IntList deferred = new IntList();
  private double[] deferredValues = new double[4];
  private final Frame frame;
  private long resets;

  Changes(Frame frame) {
    this.frame = frame;
  }

  public void assign(int slot, double value) {
    double[] discretes = frame.discretes;
    if (unlisted) {
      discretes[slot] = value;
      frame.algebraics.noteEvent();
    } else if (discretes[slot] != value) {
      discretes[slot] = value;
      slots.add(slot);
      frame.algebraics.noteEvent();
    }
  }

  /**
   * Adds to the sums of the nodes that have a node as their neighbour, in an array that starts at a
   * slot. A sum is reported only if its reader listens: if the neighbour's gate is from low to high
   * or, with {@code outside} 1, if it is not.
   */
  public void spread(
      int graph,
      int node,
      double amount,
      int sums,
      int gates,
      double low,
      double high,
      int outside) {
    Rows rows = frame.network.get(graph).reversed().rows();
    int first = rows.first(node - 1);
    int end = rows.end(node - 1);
    int[] pool = rows.pool();
    int[] listed = slots.room(end - first);
    int count = slots.size();
    double[] discretes = frame.discretes;
    for (int k = first; k != end; k++) {
      int neighbour = pool[k] + node - 1;
      discretes[sums + neighbour] += amount;
      // The outcome is too random for a branch. Adding 0 turns −0 into 0.
      double gate = discretes[gates + neighbour] + 0.0;
      long signs = Double.doubleToRawLongBits(gate - low) | Double.doubleToRawLongBits(high - gate);
      listed[count] = sums + neighbour;
      count += (int) (~signs >>> (Long.SIZE - 1)) ^ outside;
    }
    slots.resize(count);
  }

  /** Sets a state at once, as in an algorithm. */
  public void reinit(int id, double value, double time) {
    if (frame.previousStates.length > 0 && Double.isNaN(frame.previousStates[id])) {
      frame.previousStates[id] = frame.stateValues.value(id, time);
    }
    frame.stateValues.set(id, value, time);
    states.add(id);
    resets++;
    frame.algebraics.noteEvent();
  }

  /** Sets a state once all simultaneous clauses have run, as in a when-equation. */
  public void reinitLater(int id, double value) {
    if (deferred.size() == deferredValues.length) {
      deferredValues = Arrays.copyOf(deferredValues, 2 * deferredValues.length);
    }
    deferredValues[deferred.size()] = value;
    deferred.add(id);
  }

  /** Returns whether there were any. */
  public boolean applyDeferred(double time) {
    if (deferred.isEmpty()) {
      return false;
    }
    for (int k = 0; k < deferred.size(); k++) {
      reinit(deferred.get(k), deferredValues[k], time);
    }
    deferred.clear();
    return true;
  }

  /** pre() of a state; NaN in the table stands for "not reset". */
  public double previousState(int id, double time) {
    double before = frame.previousStates[id];
    return Double.isNaN(before) ? frame.stateValues.value(id, time) : before;
  }

  /** How often any state has been set. */
  public long resets() {
    return resets;
  }

  public void clear() {
    unlisted = false;

    slots.clear();
    states.clear();
    deferred.clear();
  }

  /** For an instance whose parts do the setting. */
  public void countResets(long count) {
    resets = count;
  }
}
