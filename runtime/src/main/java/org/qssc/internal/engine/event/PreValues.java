package org.qssc.internal.engine.event;

import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.util.IntList;

/**
 * Moves pre() on when a round of the event iteration ends. It costs nothing in a model without
 * pre().
 */
final class PreValues {
  private final Frame frame;

  private final IntList slots = new IntList();
  private final IntList states = new IntList();

  PreValues(Frame frame) {
    this.frame = frame;
  }

  void reset() {
    slots.clear();
    states.clear();
  }

  void note(IntList changedSlots, IntList resetStates) {
    if (Fixed.PRE) {
      for (int k = 0; k < changedSlots.size(); k++) {
        slots.add(changedSlots.get(k));
      }
      for (int k = 0; k < resetStates.size(); k++) {
        states.add(resetStates.get(k));
      }
    }
  }

  /** Returns whether any pre() that may have readers changed; those then count as changed. */
  boolean commit() {
    if (!Fixed.PRE) {
      return false;
    }
    boolean moved = false;
    while (!slots.isEmpty()) {
      int slot = slots.pop();
      if (Double.compare(frame.previous[slot], frame.discretes[slot]) != 0) {
        frame.previous[slot] = frame.discretes[slot];
        if (Fixed.PRE_HAS_READERS) {
          frame.changes.slots.add(slot);
        }
        moved = true;
      }
    }
    while (!states.isEmpty()) {
      frame.previousStates[states.pop()] = Double.NaN;
    }
    if (moved) {
      frame.algebraics.noteEvent();
    } else {
      frame.algebraics.invalidate();
    }
    return moved && Fixed.PRE_HAS_READERS;
  }

  /** Ends an instant of one round, in which these slots have changed. */
  void moveOn(IntList changed) {
    if (Fixed.PRE) {
      for (int k = changed.size(); k-- != 0; ) {
        frame.previous[changed.get(k)] = frame.discretes[changed.get(k)];
      }
      frame.algebraics.noteEvent();
    }
  }
}
