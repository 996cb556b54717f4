package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.Q0;
import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.X0;

import java.util.Arrays;
import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.Rows;

/**
 * Decides, under the implicit methods, which conditions read q in place of x.
 *
 * <p>x is continuous and the more accurate, so it is the rule. But a stiff state near its
 * equilibrium really sits where q is, while x may rest a whole quantum away, and a diode's voltage
 * multiplies that by its off-resistance. So there, and only there, a condition reads q: of all its
 * states, since the equilibrium was found from the others' q.
 */
final class StiffViews {
  /** A state is stiff if it relaxes this many times within the run. */
  static final double STIFF = 1000;

  /** After so many time constants, under a hundredth of the way is left. */
  static final double RELAXATION = 5;

  private final Instance instance;
  private final Frame frame;
  private final Rows watchers;

  private final int[] family;
  private final double leastDamping;

  /** For a stiff state near its equilibrium, when its true value will have reached q; else NaN. */
  private final double[] relaxedAt;

  StiffViews(Instance instance, Plan plan) {
    this.instance = instance;
    frame = instance.frame();
    watchers = instance.structure().watcherReaders();

    family = instance.structure().members().of(Space.STATE);
    leastDamping = STIFF / plan.span();
    relaxedAt = new double[family.length];
    frame.stiffInputs = new int[instance.structure().members().of(Space.WATCHER).length];
  }

  void reset() {
    Arrays.fill(relaxedAt, Double.NaN);
    Arrays.fill(frame.stiffInputs, 0);
  }

  boolean isSettled(int id) {
    return !Double.isNaN(relaxedAt[id]);
  }

  /** Notes what the quantizer found at a state's step. */
  void stepped(int id, double time, double damping, boolean nearEquilibrium) {
    boolean settled = nearEquilibrium && damping > leastDamping;
    if (settled != isSettled(id)) {
      relaxedAt[id] = settled ? time + RELAXATION / damping : Double.NaN;
      for (int k = watchers.first(id), end = watchers.end(id); k < end; k++) {
        int watcher = watchers.entry(id, k);
        frame.stiffInputs[watcher] +=
            Fixed.DELAYS && instance.family(Space.WATCHER, watcher).has(FamilyInfo.RECORDING)
                ? 0
                : settled ? 1 : -1;
      }
    }
  }

  /**
   * Whether a state whose equation an event has changed must step at once, so that conditions see
   * its new equilibrium or its leaving one.
   */
  boolean needsStep(int id, double time) {
    if (watchers.isEmpty(id)) {
      return false;
    }
    frame.seed = id;
    Fixed.invalidate(frame);
    return isSettled(id) || -Fixed.DIAGONAL.run(frame, family[id], id, time) > leastDamping;
  }

  /** If an event has ended a relaxed state's stiffness, x takes up from where q is. */
  void release(double[] s, int id, double time) {
    frame.seed = id;
    if (time > relaxedAt[id] && -Fixed.DIAGONAL.run(frame, family[id], id, time) < leastDamping) {
      s[id * STRIDE + X0] = s[id * STRIDE + Q0];
    }
  }
}
