package org.qssc.internal.engine.event;

import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.X0;

import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.Rows;

/**
 * A state that speeds up beyond what the clock can tell reaches everything ahead of it at once, as
 * in the upswing of a spike. If a threshold waits there, this finds it.
 */
final class Runaways {
  /** The search sets out by this share of the value, and doubles that. */
  private static final double FIRST_SHARE = 1e-9;

  /**
   * The state must keep this share of its speed all the way, or it would take time or meet a pole.
   */
  private static final double KEPT_SPEED = 0.9;

  private final Instance instance;
  private final Frame frame;
  private final Crossings crossings;

  Runaways(Instance instance, Crossings crossings) {
    this.instance = instance;
    this.crossings = crossings;
    frame = instance.frame();
  }

  /** The first value ahead at which a condition has changed, or NaN. */
  double threshold(int state, double time) {
    int at = state * STRIDE;
    State.expand(frame.states, at, time);
    double start = frame.states[at + X0];
    double quantized = frame.states[at + Q0];
    double found = search(state, start, time);
    frame.states[at + X0] = start;
    frame.states[at + Q0] = quantized;
    Fixed.invalidate(frame);
    return found;
  }

  private double search(int state, double start, double time) {
    double speed = slopeAt(state, start, time);
    double near = start;
    double far = start;
    for (double way = Math.copySign(FIRST_SHARE * Math.abs(start) + Double.MIN_NORMAL, speed);
        !crosses(state, far, time);
        way *= 2) {
      near = far;
      far = start + way;
      if (Double.isInfinite(far)
          || !(slopeAt(state, far, time) * Math.signum(speed) >= KEPT_SPEED * Math.abs(speed))) {
        return Double.NaN;
      }
    }
    for (double middle = (near + far) / 2;
        middle != near && middle != far;
        middle = (near + far) / 2) {
      boolean crossed = crosses(state, middle, time);
      near = crossed ? near : middle;
      far = crossed ? middle : far;
    }
    return far;
  }

  private void move(int state, double value) {
    frame.states[state * STRIDE + X0] = value;
    frame.states[state * STRIDE + Q0] = value;
    Fixed.invalidate(frame);
  }

  private double slopeAt(int state, double value, double time) {
    move(state, value);
    int family = instance.structure().members().of(Space.STATE)[state];
    return instance.program().routine(Purpose.DERIVATIVE_1).run(frame, family, state, time);
  }

  private boolean crosses(int state, double value, double time) {
    move(state, value);
    Rows readers = instance.structure().watcherReaders();
    for (int k = readers.first(state); k < readers.end(state); k++) {
      int id = readers.entry(state, k);
      if (id < instance.structure().members().firstJump() && crossings.isPastEdge(id, time)) {
        return true;
      }
    }
    return false;
  }
}
