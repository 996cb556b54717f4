package org.qssc.internal.code;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.linear.PivotedLu;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.util.Rows;

/**
 * Solves a model's algebraic loops, in whichever way states are being read. A loop without a
 * solution gives NaN, since a solver may only be trying a step; its fault is kept for whoever gives
 * up.
 */
public final class Loops {
  private static final int NAMES_SHOWN = 8;

  /** By algebraic element: 1 for the one by which a slope is being taken. */
  public double[] seeds = new double[0];

  double[] entries = new double[0];
  double[] work = new double[0];

  private final Frame frame;
  private final RoutineTable routines;
  private final ModelInfo info;
  private final int[] flags;
  private int[] family = new int[0];
  private AlgebraicOrder order = AlgebraicOrder.NONE;
  private LoopEquations[] equations = new LoopEquations[0];
  private @Nullable Branch[] branches = new Branch[0];
  private Newton newton = new Newton(0);
  private double[] residuals = new double[0];
  private @Nullable PivotedLu latest;

  private Purpose purpose = Purpose.ALGEBRAIC_VALUE;
  private double time;
  private double stamp;
  private double blend = 1;

  private int failed = -1;
  private double failedAt;

  /** An assertion that a trial value broke. */
  private @Nullable Fault trialFault;

  Loops(Frame frame, RoutineTable routines, ModelInfo info) {
    this.frame = frame;
    this.routines = routines;
    this.info = info;
    flags = new int[info.families().size()];
    for (int f = 0; f < flags.length; f++) {
      flags[f] = info.families().get(f).flags();
    }
  }

  /** Every path starts alike, whichever paths came before it. */
  @SuppressWarnings("ReferenceEquality")
  void connect(int[] families, AlgebraicOrder given) {
    family = families;
    failed = -1;
    latest = null;
    if (given != order) {
      order = given;
      allocate();
    }
    for (int k = 0; k < equations.length; k++) {
      equations[k].forget();
      Branch branch = branches[k];
      if (branch != null) {
        branch.forget();
      }
    }
  }

  private void allocate() {
    equations = new LoopEquations[order.loops().size()];
    branches = new Branch[equations.length];
    int members = 0;
    int mostEntries = 0;
    for (int k = 0; k < equations.length; k++) {
      LoopShape shape = order.loops().get(k);
      equations[k] = new LoopEquations(shape, this, frame);
      branches[k] = shape.has(FamilyInfo.IMPLICIT_CURVE) ? new Branch(equations[k], this) : null;
      members = Math.max(members, shape.members().length);
      mostEntries = Math.max(mostEntries, shape.pattern().columns().length);
    }
    seeds = new double[order.loopOf().length];
    entries = new double[mostEntries];
    work = new double[members];
    residuals = new double[members];
    newton = new Newton(members);
  }

  /** Gives all members their series. Their inputs are up to date. */
  void solve(int number, Purpose how, double at, double newStamp) {
    purpose = how;
    time = at;
    stamp = newStamp;
    LoopEquations loop = equations[number];
    Branch branch = branches[number];
    double nearness = frame.nearness;
    trialFault = null;
    loop.open();
    boolean solved =
        branch != null ? branch.solve(time, frame.algebraics.discreteChanges()) : solveLinear(loop);
    if (!solved) {
      fail(number);
    } else if (number == failed && time >= failedAt) {
      failed = -1;
    }
    // Where the Jacobian is singular the solution has no series, and the solver's own checks find
    // its slope.
    boolean extended = solved && how.width() > 1 && (branch == null || loop.factorize());
    for (int power = 1; extended && power < how.width(); power++) {
      loop.extend(power, residuals);
    }
    frame.nearness = nearness;
    for (int k = 0;
        extended && branch != null && how.width() > 1 && k < loop.shape.members().length;
        k++) {
      // Only the finished series tell how near they are to a singular point.
      loop.evaluate(k);
    }
  }

  /**
   * Coefficients far apart, as those of ideal switches, cost digits that a second pass wins back.
   */
  private boolean solveLinear(LoopEquations loop) {
    if (!loop.residuals(residuals) || !loop.factorize() || !loop.correct(residuals)) {
      return false;
    }
    if (loop.mayLoseDigits() && loop.residuals(residuals)) {
      loop.correct(residuals);
    }
    return true;
  }

  private void fail(int number) {
    int[] members = equations[number].shape.members();
    for (int id : members) {
      frame.algebraics.settle(id, Double.NaN, time, stamp);
    }
    Rows inputs = order.inputs();
    for (int k = inputs.first(members[0]), end = inputs.end(members[0]); k < end; k++) {
      if (Double.isNaN(frame.algebraics.values[inputs.entry(members[0], k) * Algebraics.STRIDE])) {
        return;
      }
    }
    failed = number;
    failedAt = time;
  }

  /** The fault of a loop that has found no solution at this time or later, and none since. */
  public @Nullable Fault failure(double since) {
    if (failed < 0 || failedAt < since) {
      return null;
    }
    if (trialFault != null) {
      return trialFault;
    }
    LoopShape shape = equations[failed].shape;
    Set<String> names = new LinkedHashSet<>();
    Set<Integer> sites = new LinkedHashSet<>();
    for (int k = 0; k < Math.min(NAMES_SHOWN, shape.members().length); k++) {
      names.add(frame.layout.name(Role.ALGEBRAIC, shape.members()[k]));
      sites.add(info.families().get(family[shape.members()[k]]).site());
    }
    int more = shape.members().length - NAMES_SHOWN;
    String cause =
        !shape.has(FamilyInfo.IMPLICIT_CURVE)
            ? "are singular: they have no solution, or many. Look for an equation that repeats others, a coefficient that is 0, or a circuit without a ground"
            : "have no solution near "
                + (shape.has(FamilyInfo.START)
                    ? "the start values. Give start values nearer to the solution, or check the initial equations"
                    : "the last one. The solution may end or turn back here; if this is the start, give start values nearer to it");
    return new Fault(
        sites.iterator().next(),
        "the "
            + (shape.has(FamilyInfo.START) ? "initial " : "")
            + "equations for "
            + String.join(", ", names)
            + (more > 0 ? " and " + more + " more" : "")
            + " ("
            + info.sources().lines(sites)
            + ") "
            + cause);
  }

  /** Warns if the element's loop has just been solved with an unknown left open. */
  public void warnIfOpen(int id) {
    int open =
        order.loopOf().length == 0 || order.loopOf()[id] < 0
            ? -1
            : equations[order.loopOf()[id]].leftOpen();
    if (open >= 0) {
      frame.texts.warnOnce(
          info.families().get(family[open]).site(),
          "in some modes the equations leave "
              + frame.layout.name(Role.ALGEBRAIC, open)
              + " open; it is 0 there, and what follows from it is one of many solutions. Add a leak or a compliance if it matters");
    }
  }

  /** Evaluates a loop at its tears' present values, and returns whether all is finite. */
  boolean evaluate(LoopEquations loop) {
    return loop.residuals(residuals);
  }

  boolean newton(LoopEquations loop, double[] peak, boolean onBranch) {
    return newton.solve(loop, peak, onBranch);
  }

  /** Neighbouring loops of an array have one pattern, and mostly the same pivots. */
  boolean factorize(PivotedLu factors) {
    if (!factors.hasPivots() && latest != null) {
      factors.borrowPivots(latest);
    }
    latest = factors;
    return factors.factorize(entries, work);
  }

  boolean has(int id, int flag) {
    return (flags[family[id]] & flag) != 0;
  }

  double time() {
    return time;
  }

  double stamp() {
    return stamp;
  }

  boolean readsPrevious() {
    return purpose == Purpose.ALGEBRAIC_PRE;
  }

  double run(int id) {
    return trial(purpose, id);
  }

  double guess(int id) {
    return routines.get(Purpose.GUESS.ordinal()).run(frame, family[id], id, time);
  }

  /** The derivative of a member's equation by a member. */
  double slope(int id, int by) {
    double[] discretes = frame.discretes;
    frame.discretes = readsPrevious() ? frame.previous : discretes;
    seeds[by] = 1;
    double value = trial(Purpose.LOOP_SLOPE, id);
    seeds[by] = 0;
    frame.discretes = discretes;
    return Double.isNaN(value) ? value : frame.c1;
  }

  private double trial(Purpose how, int id) {
    try {
      return routines.get(how.ordinal()).run(frame, family[id], id, time);
    } catch (Fault fault) {
      trialFault = fault;
      frame.calls.clear();
      return Double.NaN;
    }
  }

  /** A state's value, as the loop in hand reads states. */
  public double state(int id, double at) {
    int first = id * State.STRIDE;
    return switch (purpose) {
      case ALGEBRAIC_VALUE -> frame.stateValues.value(id, at);
      case ALGEBRAIC_TANGENT -> frame.stateValues.endValue(id, at);
      case ALGEBRAIC_DENSE -> frame.values[id];
      case ALGEBRAIC_PRE -> frame.changes.previousState(id, at);
      case ALGEBRAIC_Q1, ALGEBRAIC_DIRECTION -> frame.states[first + State.Q0];
      case ALGEBRAIC_X1, ALGEBRAIC_X2, ALGEBRAIC_X3 ->
          frame.view == 0
              ? State.value(frame.states, first, at)
              : State.quantized(frame.states, first, at);
      default -> State.quantized(frame.states, first, at);
    };
  }

  void blend(double share) {
    blend = share;
  }

  /** How far homotopy() has come from its simplified argument, 0, to its actual one, 1. */
  public double blend() {
    return blend;
  }
}
