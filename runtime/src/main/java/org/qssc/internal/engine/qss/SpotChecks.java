package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.X0;

import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.StiffnessProbe;
import org.qssc.internal.engine.Tolerances;
import org.qssc.internal.engine.Watchdog;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.Decimal;

/**
 * What a quantized run does only now and then: report progress, and look for stalls and stiffness.
 */
final class SpotChecks {
  /** Steps and events between checks: a prime, so as not to lock on to a cycle of states. */
  static final int EVERY = 251;

  /** An explicit step longer than this share of a time constant is about to overshoot. */
  private static final double STIFF_STEP = 0.5;

  private final Instance instance;
  private final Monitor monitor;
  private final Tolerances tolerances;
  private final int[] family;
  private final Watchdog watchdog;
  private final StiffnessProbe probe;
  private long rounds;

  SpotChecks(Instance instance, Plan plan, Monitor monitor, Tolerances tolerances) {
    this.instance = instance;
    this.monitor = monitor;
    this.tolerances = tolerances;
    family = instance.structure().members().of(Space.STATE);
    watchdog = new Watchdog(family.length, plan, Watchdog.STEP_PROGRESS);
    probe = new StiffnessProbe(family.length);
  }

  void reset(double time) {
    rounds = 0;
    watchdog.reset(time);
    probe.reset();
  }

  void afterEvent(double now) {
    rounds += EVERY;
    monitor.progress(now);
  }

  void afterStep(int id, double now, double nextStep) {
    afterEvent(now);
    Frame frame = instance.frame();
    double x = frame.states[id * STRIDE + X0];
    if (watchdog.isDue(rounds) && watchdog.stalled(rounds, now, tolerances.isNearZero(id, x))) {
      throw instance.stateFault(
          id,
          "the steps of {} have become too small for the clock, at the value "
              + Decimal.rounded(x, 6)
              + ". The solution may escape to infinity or reach a pole here; if not, try a larger tolerance or a method for stiff models");
    }
    if (!Fixed.IMPLICIT) {
      frame.seed = id;
      Fixed.invalidate(frame);
      double a = instance.program().routine(Purpose.DIAGONAL).run(frame, family[id], id, now);
      probe.sample(id, -a * (nextStep - now) > STIFF_STEP);
    }
  }

  int[] stiffStates() {
    return probe.busiest();
  }
}
