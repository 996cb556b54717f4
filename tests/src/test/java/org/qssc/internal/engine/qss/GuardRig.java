package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.DEADLINE;
import static org.qssc.internal.code.State.HIGH;
import static org.qssc.internal.code.State.LOW;
import static org.qssc.internal.code.State.SPAN;

import org.qssc.internal.instance.Instance;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Plan;
import org.qssc.tests.Rigs;

/** The refresh guard alone. */
public final class GuardRig implements Rigs.OfGuard {
  @Override
  public double span(Instance instance, Plan plan, double time, double quantum) {
    RefreshGuard guard = new RefreshGuard(instance, plan);
    double[] s = instance.frame().states;
    s[LOW] = -quantum;
    s[HIGH] = quantum;
    s[SPAN] = guard.firstSpan;
    guard.plan(s, 0, time, Roots.NEVER, false);
    return s[DEADLINE] - time;
  }
}
