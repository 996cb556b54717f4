package org.qssc.internal.engine.event;

import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Visitor;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.StateInputs;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.IntList;

/** Tests conditions by their values alone, at the ends of fixed steps. */
final class GridTests extends Visitor {
  private final Instance instance;
  private final Frame frame;
  private final Dynamics dynamics;
  private final Crossings crossings;
  private final StateInputs inputs;
  private final IntList suspects = new IntList();

  GridTests(Instance instance, Dynamics dynamics, Crossings crossings) {
    this.instance = instance;
    this.dynamics = dynamics;
    this.crossings = crossings;
    frame = instance.frame();
    inputs = new StateInputs(instance);
  }

  /** The sweep only spares the test of those that surely stand. */
  void testAll(double time) {
    if (Fixed.SWEEPS) {
      frame.visitor = this;
      frame.values = dynamics.denseValues();
      Fixed.invalidate(frame);
      instance.program().routine(Purpose.CONDITION_SWEEP).run(frame, 0, 0, time);
    } else {
      int[] family = instance.structure().members().of(Space.WATCHER);
      for (int id = 0; id < instance.structure().members().firstJump(); id++) {
        if (family[id] >= 0 && Crossings.isCrossing(instance.family(Space.WATCHER, id))) {
          suspects.add(id);
        }
      }
    }
    while (!suspects.isEmpty()) {
      test(suspects.pop(), time);
    }
  }

  @Override
  public void discrete(int slot) {
    suspects.add(slot - frame.ints[Frame.LEVEL_BASE]);
  }

  void test(int id, double time) {
    IntList states = inputs.of(Space.WATCHER, id);
    for (int k = 0; k < states.size(); k++) {
      dynamics.expose(states.get(k), time);
    }
    Fixed.invalidate(frame);
    crossings.test(id, time);
  }
}
