package org.qssc.internal.auto;

import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.X0;

import org.qssc.Method;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.Space;
import org.qssc.internal.random.Keys;
import org.qssc.internal.solve.Plan;

/**
 * How auto begins, from the model's structure and its start values.
 *
 * @param mayChange whether the other way is worth trials during the run
 */
public record Opening(boolean quantized, boolean mayChange, String reason) {
  /** Up to this many states, a sweep costs no more than a few quantized steps. */
  private static final int SMALL = 32;

  /** Activity is local if at most this share of the states moves at the start. */
  private static final double LOCAL = 0.1;

  /** Events are local if there is a watcher for at least this share of the states. */
  private static final double WATCHED = 0.125;

  private static final int SAMPLES = 256;

  /** From this tolerance down, order 3 takes so many fewer steps that it repays their cost. */
  private static final double THIRD_ORDER = 2e-5;

  /** The instance has been prepared, and no solver has started on it. */
  public static Opening of(Instance instance, Plan plan) {
    int states = instance.structure().states();
    if (states == 0) {
      return new Opening(true, false, "only events");
    }
    if (states <= SMALL) {
      return new Opening(false, false, "a small model");
    }
    // A batch that is under way could not be handed over.
    boolean mayChange = plan.batchStep() == 0;
    if (instance.structure().members().of(Space.WATCHER).length >= WATCHED * states) {
      return new Opening(true, mayChange, "many local events");
    }
    return activeShare(instance, plan.start()) <= LOCAL
        ? new Opening(true, mayChange, "few states are active")
        : new Opening(false, mayChange, "most states are active");
  }

  /** Implicit, since stiffness may come at any time. */
  public static Method quantizedMethod(Plan plan) {
    double tolerance = plan.relative()[0] > 0 ? plan.relative()[0] : plan.absolute()[0];
    return tolerance <= THIRD_ORDER ? Method.CHEQSS3 : Method.CHEQSS2;
  }

  private static double activeShare(Instance instance, double time) {
    Frame frame = instance.frame();
    int[] family = instance.structure().members().of(Space.STATE);
    for (int id = 0; id < family.length; id++) {
      frame.states[id * STRIDE + Q0] = frame.states[id * STRIDE + X0];
    }
    frame.sums = new double[Frame.SUM_STRIDE * instance.program().info().families().size()];
    Routine derivative = instance.program().routine(Purpose.DERIVATIVE_1);
    int active = 0;
    for (int k = 0; k < SAMPLES; k++) {
      int id = (int) (Keys.unit(Keys.bits(0, k)) * family.length);
      try {
        boolean moves =
            family[id] >= 0
                && (instance.family(Space.STATE, id).has(FamilyInfo.NOISY)
                    || derivative.run(frame, family[id], id, time) != 0);
        active += moves ? 1 : 0;
      } catch (Fault beforeItsTime) {
        // No relation has its value yet, so this may be a branch that the run never takes.
        frame.calls.clear();
        frame.texts.clear();
        active++;
      }
    }
    return (double) active / SAMPLES;
  }

  /** In words, for a user who has not run the model yet. */
  public String describe(Plan plan) {
    String classic = "DOPRI, or BDF where it is stiff";
    return (quantized ? quantizedMethod(plan).toString() : classic)
        + " ("
        + reason
        + ")"
        + (mayChange
            ? "; it changes to "
                + (quantized ? classic : quantizedMethod(plan).toString())
                + " if that takes less work"
            : "");
  }
}
