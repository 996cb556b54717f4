package org.qssc.internal.engine.event;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.Margins;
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
  private final StateInputs inputs;
  private final @Nullable Margins margins;
  private final double[] margin;

  GridTests(Instance instance, Dynamics dynamics, Crossings crossings) {
    this.instance = instance;
    this.dynamics = dynamics;
    this.crossings = crossings;
    frame = instance.frame();
    inputs = new StateInputs(instance);
    margins = Fixed.SWEEPS ? new Margins(instance) : null;
    margin =
        margins != null
            ? margins.newVector()
            : new double[instance.structure().members().firstJump()];
  }

  /** The sweep only spares the test of those that surely stand. */
  void testAll(double time) {
    if (margins != null) {
      margins.evaluate(time, dynamics.denseValues(), margin);
    }
    int[] family = instance.structure().members().of(Space.WATCHER);
    for (int id = nextSuspect(0); id < margin.length; id = nextSuspect(id + 1)) {
      if (family[id] >= 0 && instance.family(Space.WATCHER, id).isCrossing()) {
        test(id, time);
      }
    }
  }

  private int nextSuspect(int from) {
    double[] all = margin;
    for (int id = from; id < all.length; id++) {
      if (!(all[id] > 0)) {
        return id;
      }
    }
    return all.length;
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
