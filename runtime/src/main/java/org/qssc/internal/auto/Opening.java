package org.qssc.internal.auto;

import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.X0;

import java.util.ArrayList;
import java.util.List;
import org.qssc.Method;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.instance.Groups;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.Space;
import org.qssc.internal.random.Keys;
import org.qssc.internal.solve.Plan;

/**
 * How auto begins, from the model's structure and its start values.
 *
 * @param methods those that are worth trying, the one to begin with first; AUTO stands for sweeps
 *     by DOPRI and BDF
 */
public record Opening(List<Method> methods, String reason) {
  /** Up to this many states, a sweep costs no more than a few quantized steps. */
  private static final int SMALL = 32;

  /** Activity is local if at most this share of the states moves at the start. */
  private static final double LOCAL = 0.1;

  /** Events are local if there is a watcher for at least this share of the states. */
  private static final double WATCHED = 0.125;

  /**
   * A group of coupled states up to this size is cheaper to step as a whole than state by state.
   */
  private static final int SMALL_GROUP = 8;

  private static final int SAMPLES = 256;

  /** From this tolerance down, order 3 takes so many fewer steps that it repays their cost. */
  private static final double THIRD_ORDER = 2e-5;

  /** The instance has been prepared, and no solver has started on it. */
  public static Opening of(Instance instance, Plan plan) {
    int states = instance.structure().states();
    if (states == 0) {
      return new Opening(List.of(Method.QSS2), "only events");
    }
    if (states <= SMALL) {
      return new Opening(List.of(Method.AUTO), "a small model");
    }
    List<Method> local = new ArrayList<>(List.of(quantizedMethod(plan)));
    if (Groups.of(instance.structure()).largest() <= SMALL_GROUP) {
      local.add(0, Method.TAYLOR3);
    }
    boolean manyEvents =
        instance.structure().members().of(Space.WATCHER).length >= WATCHED * states;
    boolean isLocal = manyEvents || activeShare(instance, plan.start()) <= LOCAL;
    local.add(isLocal ? local.size() : 0, Method.AUTO);
    // A batch that is under way could not be handed over.
    List<Method> methods =
        plan.batchStep() == 0 ? local : List.of(isLocal ? quantizedMethod(plan) : Method.AUTO);
    return new Opening(
        List.copyOf(methods),
        manyEvents
            ? "many local events"
            : isLocal ? "few states are active" : "most states are active");
  }

  /** Implicit, since stiffness may come at any time. */
  private static Method quantizedMethod(Plan plan) {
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
  public String describe() {
    List<String> names = new ArrayList<>();
    for (Method method : methods) {
      names.add(method == Method.AUTO ? "DOPRI or BDF by stiffness" : method.toString());
    }
    return names.get(0)
        + " ("
        + reason
        + ")"
        + (names.size() == 1
            ? ""
            : ", and goes on by what takes least work of that and "
                + String.join(" and ", names.subList(1, names.size())));
  }
}
