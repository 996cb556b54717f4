package org.qssc.internal.code;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.linear.DeficientLu;
import org.qssc.internal.linear.PivotedLu;
import org.qssc.internal.meta.FamilyInfo;

/** One loop's equations at one instant: their residuals, their Jacobian and its factors. */
final class LoopEquations {
  /** Entries this far apart may cost as many digits, which a tight tolerance would feel. */
  private static final double WIDE_SPREAD = 1e4;

  final LoopShape shape;
  final PivotedLu factors;
  private final Loops loops;
  private final Frame frame;
  private final int[] members;
  private final double[] lastResiduals;

  /** The count of discrete changes at which a steady matrix was factorized. */
  private long factorizedAt = -1;

  private boolean illScaled;
  private int tears;

  /**
   * While a mode leaves unknowns open, as two brakes that both hold do, the factors that serve
   * instead.
   */
  private @Nullable DeficientLu deficient;

  LoopEquations(LoopShape shape, Loops loops, Frame frame) {
    this.shape = shape;
    this.loops = loops;
    this.frame = frame;
    members = shape.members();
    tears = shape.tears();
    lastResiduals = new double[members.length];
    factors = new PivotedLu(shape.pattern());
  }

  void forget() {
    factorizedAt = -1;
    factors.forgetPivots();
  }

  /** How many members, from the first, are iterated. The others follow from them. */
  int tears() {
    return tears;
  }

  void iterateAll(boolean all) {
    tears = all ? members.length : shape.tears();
  }

  double get(int member) {
    return frame.algebraics.values[members[member] * Algebraics.STRIDE];
  }

  void set(int member, double value) {
    frame.algebraics.values[members[member] * Algebraics.STRIDE] = value;
  }

  boolean isDiscrete(int member) {
    return loops.has(members[member], FamilyInfo.STEPWISE);
  }

  /** Whether a discrete member's equation gives it another value than it has. */
  boolean wouldChange(int member) {
    return isDiscrete(member) && evaluate(member) != get(member);
  }

  double guess(int member) {
    return loops.guess(members[member]);
  }

  /** What a member's own equation makes of it. */
  double evaluate(int member) {
    return loops.run(members[member]);
  }

  /** Lets the members read each other, as constants. */
  void open() {
    for (int id : members) {
      frame.algebraics.settle(id, 0, loops.time(), loops.stamp());
    }
  }

  /**
   * Evaluates the members that follow from the tears, and then the residuals. Returns whether all
   * are finite.
   */
  boolean residuals(double[] into) {
    double sum = 0;
    for (int k = tears; k < members.length; k++) {
      set(k, evaluate(k));
      sum += get(k);
      into[k] = 0;
    }
    for (int k = 0; k < tears; k++) {
      into[k] =
          isDiscrete(k)
              ? 0
              : evaluate(k) - (loops.has(members[k], FamilyInfo.RESIDUAL) ? 0 : get(k));
      lastResiduals[k] = into[k];
      sum += into[k];
    }
    return Double.isFinite(sum);
  }

  double lastResidual(int tear) {
    return lastResiduals[tear];
  }

  /** Returns false if the Jacobian is singular. */
  boolean factorize() {
    boolean steady =
        !shape.has(FamilyInfo.IMPLICIT_CURVE | FamilyInfo.MOVING_MATRIX) && !loops.readsPrevious();
    if (steady && factorizedAt == frame.algebraics.discreteChanges()) {
      return true;
    }
    int[] start = shape.pattern().start();
    int[] columns = shape.pattern().columns();
    double[] entries = loops.entries;
    for (int row = 0; row < members.length; row++) {
      for (int k = start[row]; k < start[row + 1]; k++) {
        entries[k] = isDiscrete(row) ? 0 : loops.slope(members[row], members[columns[k]]);
      }
      entries[start[row]] -= loops.has(members[row], FamilyInfo.RESIDUAL) ? 0 : 1;
    }
    double least = Double.MAX_VALUE;
    double most = 0;
    for (int k = 0; k < columns.length; k++) {
      least = entries[k] == 0 ? least : Math.min(least, Math.abs(entries[k]));
      most = Math.max(most, Math.abs(entries[k]));
    }
    illScaled = most > WIDE_SPREAD * least;
    boolean regular = loops.factorize(factors);
    boolean mayBeOpen =
        shape.has(FamilyInfo.MIXED)
            && !shape.has(FamilyInfo.IMPLICIT_CURVE)
            && members.length <= DeficientLu.MOST_SIZE;
    deficient = !regular && mayBeOpen ? new DeficientLu(shape.pattern(), entries) : null;
    boolean usable = regular || mayBeOpen;
    factorizedAt = usable && steady ? frame.algebraics.discreteChanges() : -1;
    return usable;
  }

  /**
   * Turns residuals into what must be taken from the members to remove them. Returns false if
   * nothing can.
   */
  boolean solve(double[] residuals) {
    if (deficient != null) {
      return deficient.solve(residuals, loops.work);
    }
    factors.solve(residuals, loops.work);
    return true;
  }

  /** An element that the last solution left open, or −1. */
  int leftOpen() {
    return deficient == null ? -1 : members[deficient.openColumn()];
  }

  /**
   * The equations are linear in the members' highest coefficient, with the Jacobian as the matrix.
   */
  void extend(int order, double[] scratch) {
    for (int k = 0; k < members.length; k++) {
      evaluate(k);
      scratch[k] = isDiscrete(k) ? 0 : order == 1 ? frame.c1 : order == 2 ? frame.c2 : frame.c3;
    }
    solve(scratch);
    for (int k = 0; k < members.length; k++) {
      frame.algebraics.values[members[k] * Algebraics.STRIDE + order] = -scratch[k];
    }
  }

  /** Removes the residuals of a linear loop. */
  boolean correct(double[] residuals) {
    boolean solved = solve(residuals);
    for (int k = 0; k < shape.tears(); k++) {
      set(k, get(k) - residuals[k]);
    }
    return solved;
  }

  boolean mayLoseDigits() {
    return illScaled && deficient == null;
  }
}
