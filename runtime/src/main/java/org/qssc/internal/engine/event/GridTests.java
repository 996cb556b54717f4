package org.qssc.internal.engine.event;

import java.util.Arrays;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.StateInputs;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.IntList;

/** Tests conditions by their values alone, at the ends of fixed steps. */
final class GridTests {
  private final Instance instance;
  private final Frame frame;
  private final Dynamics dynamics;
  private final Crossings crossings;
  private final Levels levels;
  private final Overshoots overshoots;
  private final StateInputs inputs;
  private final double[] suspects;

  /** The first and the end of each stretch of crossings; timers between them need no test. */
  private final IntList stretches = new IntList();

  /** Short, so that it stays in the nearest cache. */
  private final double[] zeros = new double[512];

  GridTests(Instance instance, Dynamics dynamics, Crossings crossings, Levels levels) {
    this.levels = levels;
    overshoots = new Overshoots(instance, levels);
    this.instance = instance;
    this.dynamics = dynamics;
    this.crossings = crossings;
    frame = instance.frame();
    inputs = new StateInputs(instance);
    suspects = new double[instance.structure().members().firstJump()];
    int[] family = instance.structure().members().of(Space.WATCHER);
    for (int id = 0; id <= suspects.length; id++) {
      boolean crossing =
          id < suspects.length
              && family[id] >= 0
              && instance.family(Space.WATCHER, id).isCrossing();
      if (crossing != (stretches.size() % 2 == 1)) {
        stretches.add(id);
      }
    }
  }

  void reset() {
    overshoots.reset();
  }

  /** The sweep only spares the test of those that surely stand. */
  void testAll(double time) {
    IntList followed = overshoots.stillFollowed();
    for (int k = 0; k < followed.size(); k++) {
      test(followed.get(k), time);
    }
    if (Fixed.SWEEPS) {
      frame.values = dynamics.denseValues();
      frame.byWatcher = suspects;
      Fixed.invalidate(frame);
      instance.program().routine(Purpose.SUSPECT_SWEEP).run(frame, 0, 0, time);
    }
    for (int k = 0; k < stretches.size(); k += 2) {
      int end = stretches.get(k + 1);
      for (int id = nextSuspect(stretches.get(k), end); id < end; id = nextSuspect(id + 1, end)) {
        double level = levels.get(id);
        double value = test(id, time);
        if (levels.get(id) != level && levels.hasFired(id, level)) {
          overshoots.begin(id, value);
        }
      }
    }
  }

  private int nextSuspect(int from, int end) {
    for (int at = from; at < end; at += zeros.length) {
      int count = Math.min(zeros.length, end - at);
      int found = Fixed.SWEEPS ? Arrays.mismatch(suspects, at, at + count, zeros, 0, count) : 0;
      if (found >= 0) {
        return at + found;
      }
    }
    return end;
  }

  /** Returns the value of the condition's function. */
  double test(int id, double time) {
    double level = levels.get(id);
    IntList states = inputs.of(Space.WATCHER, id);
    for (int k = 0; k < states.size(); k++) {
      dynamics.expose(states.get(k), time);
    }
    Fixed.invalidate(frame);
    double value = crossings.test(id, time);
    if (levels.get(id) == level) {
      overshoots.note(id, value, time);
    } else {
      overshoots.end(id);
    }
    return value;
  }
}
