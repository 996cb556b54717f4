package org.qssc.internal.engine.classic;

import org.jspecify.annotations.Nullable;
import org.qssc.Method;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.solve.Choice;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Work;
import org.qssc.internal.util.Decimal;

/**
 * DOPRI while accuracy sets its steps, and BDF while stiffness makes that the cheaper. Between
 * events that come too often for BDF to reach its stride, DOPRI serves a mildly stiff model too.
 */
final class SwitchingStepper extends Stepper {
  /** Steps between looks at the other method. */
  private static final int EXPLICIT_WINDOW = 4;

  private static final int IMPLICIT_WINDOW = 32;

  /** Looks in a row at which DOPRI must be held back. A trial of BDF that fails multiplies them. */
  private static final int FIRST_PATIENCE = 3;

  private static final int BACKOFF = 4;

  /** The model may enter another mode at any time, so no wait grows beyond this. */
  private static final int LONGEST_WAIT = 192;

  /** About the steps that BDF takes to reach its stride after a restart. */
  private static final int START_UP = 30;

  /** At equal accuracy, DOPRI's steps are about so many times as long as BDF's. */
  private static final double LONGER = 2.5;

  /** A change must promise to cost no more than this share. */
  private static final double MARGIN = 0.8;

  /** The weight of the latest time between restarts in their running mean. */
  private static final double RECENCY = 0.25;

  /**
   * DOPRI's own swings at the edge of stability can make a switch chatter, and those restarts then
   * keep BDF out. So after this many steps that only restarts have kept explicit, BDF has a trial.
   */
  private static final int FIRST_ENDURANCE = 8;

  /** The trial makes restarts seem so many times as far apart as BDF needs; a few undo that. */
  private static final double TRIAL_GAPS = 3;

  /** It has succeeded if BDF then covers this many of those gaps. */
  private static final double GOOD_TRIAL = 10;

  /**
   * A driven stiff state holds DOPRI's steps to about its time constant, well inside the edge of
   * stability. Where so many steps are left, that is reason enough for a trial.
   */
  private static final double FAR_STEPS = 1e6;

  private static final double STIFF_IF_FAR = 0.7;

  private final Instance instance;
  private final ErrorScale scale;
  private final DopriStepper explicit;
  private final double[] slopes;
  private final double explicitCost;
  private final Plan plan;

  /** Made when stiffness first shows. */
  private @Nullable BdfStepper implicit;

  private Stepper current;
  private double time;
  private double lastRestart;
  private double gap;
  private int steps;
  private int heldBack;
  private int patience;
  private int endurance;
  private int endured;
  private double trialGoal;
  private double windowTime;
  private double windowWork;
  private double stiffSince;
  private double explicitTime;
  private double implicitTime;

  SwitchingStepper(
      Instance instance, Plan plan, Equations equations, double[] values, ErrorScale scale) {
    super(equations, values);
    this.instance = instance;
    this.scale = scale;
    this.plan = plan;
    explicit = new DopriStepper(equations, values, scale);
    current = explicit;
    slopes = new double[values.length];
    Work cost = equations.cost;
    explicitCost =
        DopriStepper.EVALUATIONS * cost.sweep()
            + cost.passes(DopriStepper.PASSES)
            + cost.watching();
  }

  @Override
  void reset() {
    explicit.reset();
    if (implicit != null) {
      implicit.reset();
    }
    current = explicit;
    patience = FIRST_PATIENCE;
    endurance = FIRST_ENDURANCE;
    endured = 0;
    trialGoal = Double.NaN;
    heldBack = 0;
    steps = 0;
    lastRestart = Double.NaN;
    gap = Double.NaN;
    stiffSince = Double.NaN;
    explicitTime = 0;
    implicitTime = 0;
  }

  @Override
  void changed(int state) {
    if (implicit != null) {
      implicit.changed(state);
    }
  }

  @Override
  void changedAll(boolean equationsToo) {
    if (implicit != null) {
      implicit.changedAll(equationsToo);
    }
  }

  @Override
  void restart(double from, double[] startSlopes) {
    passTo(from);
    gap = Double.isNaN(gap) ? from - lastRestart : gap + RECENCY * (from - lastRestart - gap);
    lastRestart = from;
    if (!Double.isNaN(stiffSince)) {
      use(gap > gapForImplicit() ? implicit() : explicit);
    }
    current.restart(from, startSlopes);
  }

  /** The time between restarts from which BDF repays its start. */
  private double gapForImplicit() {
    return START_UP * implicitCost() / explicitCost * DopriStepper.STABLE / radius();
  }

  private boolean isTrialDue() {
    if (++endured < endurance) {
      return false;
    }
    endured = 0;
    endurance = Math.min(LONGEST_WAIT, BACKOFF * endurance);
    gap = Math.min(plan.horizon(time) - time, TRIAL_GAPS * gapForImplicit());
    trialGoal = time + GOOD_TRIAL * gap;
    return true;
  }

  private void passTo(double now) {
    if (!Double.isNaN(lastRestart)) {
      explicitTime += current == explicit ? now - time : 0;
      implicitTime += current == explicit ? 0 : now - time;
    }
    time = now;
  }

  private double implicitCost() {
    return 2 * equations.cost.sweep()
        + equations.cost.passes(BdfStepper.PASSES)
        + 2 * equations.cost.reads()
        + equations.cost.watching();
  }

  private BdfStepper implicit() {
    if (implicit == null) {
      implicit = new BdfStepper(instance, equations, values, scale);
      implicit.reset();
    }
    return implicit;
  }

  private double radius() {
    Jacobian jacobian = implicit().corrector.jacobian;
    jacobian.update(time, values);
    return jacobian.spectralRadius();
  }

  private void use(Stepper next) {
    if (next != current || next != explicit) {
      steps = 0;
      heldBack = 0;
    }
    current = next;
  }

  @Override
  double step(double limit) {
    if (current == explicit
        ? heldBack >= patience && (isWorthLeaving() || isTrialDue())
        : steps % IMPLICIT_WINDOW == 0 && isExplicitCheaper()) {
      change();
    }
    double end = current.step(limit);
    if (Double.isNaN(end) && current == explicit) {
      // Stiffness beyond the clock's resolution is no obstacle to BDF.
      change();
      end = current.step(limit);
    }
    if (!Double.isNaN(end)) {
      passTo(end);
      if (!Double.isNaN(trialGoal) && (current == explicit || end > trialGoal)) {
        endurance = current == explicit ? endurance : FIRST_ENDURANCE;
        trialGoal = Double.NaN;
      }
      if (++steps % EXPLICIT_WINDOW == 0 && current == explicit) {
        boolean far = plan.horizon(time) - time > FAR_STEPS * explicit.spacing();
        heldBack =
            (far ? explicit.spans(STIFF_IF_FAR) : explicit.isHeldBack())
                ? heldBack + 1
                : heldBack / 2;
      }
    }
    return end;
  }

  /** Whether more steps are to come before the next restart or the end than BDF needs to start. */
  private boolean isWorthLeaving() {
    double left =
        Math.min(
            plan.horizon(time) - time,
            Double.isNaN(gap) ? Double.POSITIVE_INFINITY : Math.max(gap, time - lastRestart));
    return left / explicit.spacing() * explicitCost > START_UP * implicitCost();
  }

  private boolean isExplicitCheaper() {
    double passed = time - windowTime;
    double spent = equations.work - windowWork;
    windowTime = time;
    windowWork = equations.work;
    if (steps < 2 * IMPLICIT_WINDOW) {
      return false;
    }
    double implicitStep = Math.max(passed / IMPLICIT_WINDOW, implicit().spacing());
    double explicitStep = Math.min(DopriStepper.STABLE / radius(), LONGER * implicitStep);
    if (explicitCost / explicitStep >= MARGIN * spent / IMPLICIT_WINDOW / implicitStep) {
      patience = Math.max(FIRST_PATIENCE, patience - 1);
      return false;
    }
    patience =
        Math.min(
            LONGEST_WAIT / EXPLICIT_WINDOW,
            steps == 2 * IMPLICIT_WINDOW ? BACKOFF * patience : patience);
    explicit.suggest(explicitStep);
    return true;
  }

  private void change() {
    use(current == explicit ? implicit() : explicit);
    if (current != explicit) {
      stiffSince = Double.isNaN(stiffSince) ? time : stiffSince;
      current.changedAll(false);
    }
    equations.evaluateWithCare(time, values, slopes);
    current.restart(time, slopes);
  }

  @Override
  double[][] terms() {
    return current.terms();
  }

  @Override
  int termCount() {
    return current.termCount();
  }

  @Override
  void weigh(double at, double[] weights) {
    current.weigh(at, weights);
  }

  @Override
  void expand(int id, Quintic series) {
    current.expand(id, series);
  }

  @Override
  double endSlope(int id) {
    return current.endSlope(id);
  }

  @Override
  Choice choice() {
    if (implicitTime == 0) {
      return new Choice(Method.DOPRI, "not stiff");
    }
    return implicitTime > explicitTime
        ? new Choice(Method.BDF, "stiff from time " + Decimal.rounded(stiffSince, 3))
        : new Choice(Method.DOPRI, "with BDF where it is stiff");
  }
}
