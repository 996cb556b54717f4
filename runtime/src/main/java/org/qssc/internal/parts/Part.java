package org.qssc.internal.parts;

import java.util.Arrays;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.State;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.solve.Engines;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Relay;
import org.qssc.internal.util.IntList;

/**
 * One part of a model, with a solver and with copies of the states that it reads from other parts.
 */
final class Part {
  /** The time, x and q. */
  private static final int POLYNOMIALS = State.Q3 + 1;

  final Instance instance;
  final Frame frame;
  final Relay solver;
  final int[] imports;
  final int[] slots;

  /** The copies that were replaced since the last window. */
  private final IntList adopted = new IntList();

  private final double[] savedValues;
  private final double[] savedDiscretes;
  private final double[] savedPrevious;

  Part(Instance whole, Cut cut, int number, Plan plan) {
    instance = whole.twin();
    instance.keepOnly(cut.members(number));
    frame = instance.frame();
    solver = Engines.create(instance, plan, new Monitor());
    imports = cut.imports(number);
    slots = cut.slots(number);
    savedValues = new double[instance.structure().states()];
    savedDiscretes = new double[frame.discretes.length];
    savedPrevious = new double[frame.previous.length];
  }

  /**
   * Takes an owner's polynomials, and returns by how many quanta the copy had strayed from them.
   */
  double take(int id, double[] owners, double time) {
    int at = id * State.STRIDE;
    double[] own = frame.states;
    if (Arrays.equals(own, at, at + POLYNOMIALS, owners, at, at + POLYNOMIALS)) {
      return 0;
    }
    double stray = Math.abs(State.value(owners, at, time) - State.quantized(own, at, time));
    double quantum =
        Math.max(
            Math.max(owners[at + State.HIGH], -owners[at + State.LOW]),
            Math.max(own[at + State.HIGH], -own[at + State.LOW]));
    System.arraycopy(owners, at, own, at, State.HIGH + 1);
    adopted.add(id);
    return stray / quantum;
  }

  void advance(double from, double to) {
    if (!adopted.isEmpty()) {
      solver.adopt(adopted, from);
      adopted.clear();
    }
    solver.advanceTo(to);
  }

  /** Takes the values of all states and discrete slots from a frame. */
  void load(Frame source, double time) {
    Arrays.setAll(savedValues, id -> source.stateValues.value(id, time));
    saveDiscretes(source);
    restore(time);
  }

  void save(double time) {
    Arrays.setAll(savedValues, id -> State.value(frame.states, id * State.STRIDE, time));
    saveDiscretes(frame);
  }

  private void saveDiscretes(Frame source) {
    System.arraycopy(source.discretes, 0, savedDiscretes, 0, savedDiscretes.length);
    System.arraycopy(source.previous, 0, savedPrevious, 0, savedPrevious.length);
  }

  void restore(double time) {
    adopted.clear();
    for (int id = 0; id < savedValues.length; id++) {
      State.rest(frame.states, id * State.STRIDE, savedValues[id], time);
    }
    System.arraycopy(savedDiscretes, 0, frame.discretes, 0, savedDiscretes.length);
    System.arraycopy(savedPrevious, 0, frame.previous, 0, savedPrevious.length);
    frame.algebraics.noteEvent();
  }
}
