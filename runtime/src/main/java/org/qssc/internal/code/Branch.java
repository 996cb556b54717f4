package org.qssc.internal.code;

import java.util.Arrays;
import org.qssc.internal.meta.FamilyInfo;

/**
 * Follows one solution of a nonlinear loop through time. Solvers look ahead and back, so each
 * search starts from the remembered solution that is nearest in time.
 */
final class Branch {
  /** A solution within this share of each peak is on the same branch. */
  private static final double NEAR = 0.25;

  /** One within this share of 0 may be where branches part, and says nothing of which is taken. */
  private static final double AT_ORIGIN = 1e-3;

  /** A member that is 0 by symmetry wanders by less than this share of the largest. */
  private static final double ROUNDING = 1e-12;

  private static final int REMEMBERED = 3;

  /** Where guesses fail, they are moved by these shares of their size, or by these amounts. */
  private static final double[] NUDGES = {1e-6, 1e-3, 0.1, -0.1, 1, -1, 10, -10, 1e3, -1e3};

  private static final double FIRST_BLEND = 0.1;
  private static final double LEAST_BLEND = 1e-6;
  private static final int MOST_DISCRETE_TURNS = 100;

  private final LoopEquations loop;
  private final Loops loops;
  private final int tears;
  private final int members;
  private final double[] peak;
  private final double[] solutions;
  private final double[] times = new double[REMEMBERED];
  private final long[] versions = new long[REMEMBERED];
  private final boolean[] positive = new boolean[REMEMBERED];
  private final LastSolution last;
  private final LastSolution lastOfPre;
  private double highestPeak;
  private int known;

  Branch(LoopEquations loop, Loops loops) {
    this.loop = loop;
    this.loops = loops;
    tears = loop.shape.tears();
    members = loop.shape.members().length;
    peak = new double[members];
    solutions = new double[REMEMBERED * members];
    last = new LastSolution(loop, loops);
    lastOfPre = new LastSolution(loop, loops);
  }

  void forget() {
    known = 0;
    highestPeak = 0;
    Arrays.fill(peak, 0);
    last.forget();
    lastOfPre.forget();
  }

  /** {@code version} changes with each event, after which the solution may lie anywhere. */
  boolean solve(double time, long version) {
    int nearest = 0;
    for (int k = 1; k < known; k++) {
      boolean nearer =
          versions[k] == versions[nearest]
              ? Math.abs(times[k] - time) < Math.abs(times[nearest] - time)
              : versions[k] > versions[nearest];
      nearest = nearer ? k : nearest;
    }
    LastSolution kept = loops.readsPrevious() ? lastOfPre : last;
    boolean found =
        known == 0
            ? fromGuesses()
            : kept.restore(time) || fromEarlier(nearest, versions[nearest] != version);
    if (found) {
      kept.keep(time);
      remember(nearest, time, version);
    }
    return found;
  }

  private boolean fromEarlier(int earlier, boolean afterEvent) {
    boolean found = fromTearsOf(earlier, !afterEvent);
    if ((found && !hasLeapt(earlier)) || fromAllOf(earlier)) {
      return true;
    }
    if (found) {
      // No nearer solution was found, and the search for one has overwritten this one.
      return fromTearsOf(earlier, !afterEvent);
    }
    // The last solution may be a singular point that the branch leaves, as 0 is for x·|x| = t.
    for (double nudge : NUDGES) {
      recall(earlier, nudge);
      if ((afterEvent || Math.abs(nudge) < 1)
          && iterate(false)
          && (afterEvent || isNear(earlier))) {
        return true;
      }
    }
    return afterEvent && fromGuesses();
  }

  private boolean fromTearsOf(int earlier, boolean onBranch) {
    recall(earlier, 0);
    return iterate(onBranch);
  }

  private boolean fromAllOf(int earlier) {
    for (int k = 0; k < members; k++) {
      loop.set(k, solutions[earlier * members + k]);
    }
    return iterateUntorn(true);
  }

  /** Old tears and new inputs can put the other members beyond a fold, on another branch. */
  private boolean hasLeapt(int earlier) {
    boolean leapt = loop.factors.isPositive() != positive[earlier];
    for (int k = 0; k < members; k++) {
      double moved = Math.abs(loop.get(k) - solutions[earlier * members + k]);
      leapt |= moved > NEAR * peak[k] + ROUNDING * highestPeak;
    }
    return leapt;
  }

  private boolean isNear(int earlier) {
    boolean near = true;
    boolean wasZero = true;
    for (int k = 0; k < tears; k++) {
      double before = solutions[earlier * members + k];
      near &= Math.abs(loop.get(k) - before) <= NEAR * peak[k];
      wasZero &= Math.abs(before) <= AT_ORIGIN * peak[k];
    }
    return near || wasZero;
  }

  private void recall(int earlier, double nudge) {
    for (int k = 0; k < tears; k++) {
      place(k, solutions[earlier * members + k], nudge);
    }
  }

  /* Each tear moves by another amount, or a symmetry might keep the Jacobian singular. */
  private void place(int tear, double value, double nudge) {
    double size = value != 0 ? Math.abs(value) : peak[tear] != 0 ? peak[tear] : 1;
    loop.set(
        tear,
        nudge == 0 || loop.isDiscrete(tear)
            ? value
            : value + nudge * size * (1 + 0.3 * Math.sin(tear)));
  }

  private boolean fromGuesses() {
    if (loop.shape.has(FamilyInfo.HOMOTOPY) && byHomotopy()) {
      return true;
    }
    return aroundGuesses();
  }

  private boolean aroundGuesses() {
    for (int attempt = -1; attempt < NUDGES.length; attempt++) {
      for (int k = 0; k < tears; k++) {
        double guess = loop.guess(k);
        peak[k] = Math.max(peak[k], Math.abs(guess));
        place(k, guess, attempt < 0 ? 0 : NUDGES[attempt]);
      }
      if (iterate(false)) {
        return true;
      }
    }
    for (int k = 0; k < tears; k++) {
      loop.set(k, loop.guess(k));
    }
    return loops.evaluate(loop) && iterateUntorn(false);
  }

  private boolean byHomotopy() {
    double[] reached = new double[tears];
    double blend = 0;
    loops.blend(0);
    boolean solved = aroundGuesses();
    for (double stride = FIRST_BLEND; solved && blend < 1; stride *= 2) {
      for (int k = 0; k < tears; k++) {
        reached[k] = loop.get(k);
      }
      for (solved = false; !solved && stride >= LEAST_BLEND; stride /= solved ? 1 : 4) {
        for (int k = 0; k < tears; k++) {
          loop.set(k, reached[k]);
        }
        loops.blend(Math.min(1, blend + stride));
        solved = iterate(false);
      }
      blend += stride;
    }
    loops.blend(1);
    return solved;
  }

  /**
   * A member that follows from the tears through a high gain magnifies the curvature of those
   * before it, and leaves steps no room. As an unknown of its own it does not.
   */
  private boolean iterateUntorn(boolean onBranch) {
    loop.iterateAll(true);
    boolean near = loops.newton(loop, peak, onBranch);
    loop.iterateAll(false);
    return near && iterate(onBranch);
  }

  /** Discrete tears are held while Newton's method runs, and then changed one at a time. */
  private boolean iterate(boolean onBranch) {
    for (int turn = 0;
        turn < MOST_DISCRETE_TURNS + 2 * tears && loops.newton(loop, peak, onBranch);
        turn++) {
      int k = 0;
      while (k < tears && !loop.wouldChange(k)) {
        k++;
      }
      if (k == tears) {
        return true;
      }
      loop.set(k, loop.evaluate(k));
    }
    return false;
  }

  /** One from before the last event gives way first, and else the one that is farthest in time. */
  private void remember(int nearest, double time, long version) {
    int slot = known > 0 && times[nearest] == time ? nearest : known;
    if (slot == REMEMBERED) {
      slot = 0;
      for (int k = 1; k < known; k++) {
        boolean worse =
            versions[k] == versions[slot]
                ? Math.abs(times[k] - time) > Math.abs(times[slot] - time)
                : versions[k] < versions[slot];
        slot = worse ? k : slot;
      }
    }
    known = Math.max(known, slot + 1);
    times[slot] = time;
    versions[slot] = version;
    positive[slot] = loop.factors.isPositive();
    for (int k = 0; k < members; k++) {
      solutions[slot * members + k] = loop.get(k);
      peak[k] = Math.max(peak[k], Math.abs(loop.get(k)));
      highestPeak = Math.max(highestPeak, peak[k]);
    }
  }
}
