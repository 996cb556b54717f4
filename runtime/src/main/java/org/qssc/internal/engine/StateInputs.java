package org.qssc.internal.engine;

import org.qssc.internal.code.State;
import org.qssc.internal.instance.Inputs;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.IntList;

/**
 * Looks up the states that a derivative or watcher reads, for the rare moments when that is needed.
 */
public final class StateInputs extends Inputs {
  private final double[] s;
  private final IntList states = new IntList();

  public StateInputs(Instance instance) {
    super(instance.program(), instance.frame(), instance.structure().members());
    s = instance.frame().states;
  }

  @Override
  public void state(int id) {
    states.add(id);
  }

  /** The list is reused. */
  public IntList of(Space space, int id) {
    states.clear();
    walk(space, id);
    return states;
  }

  /** Whether any of them has a coefficient other than 0 in a range of offsets. */
  public boolean anyMoves(Space space, int id, int first, int last) {
    IntList read = of(space, id);
    for (int k = 0; k < read.size(); k++) {
      for (int offset = first; offset <= last; offset++) {
        if (s[read.get(k) * State.STRIDE + offset] != 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** The largest magnitude among them. */
  public double largest(Space space, int id) {
    IntList read = of(space, id);
    double most = 0;
    for (int k = 0; k < read.size(); k++) {
      most = Math.max(most, Math.abs(s[read.get(k) * State.STRIDE + State.X0]));
    }
    return most;
  }
}
