package org.qssc.internal.meta;

/**
 * An equation, watched function or when-clause with the loops around it.
 *
 * @param layoutAt where the frame's ints hold its origin and strides: a member's id is the origin
 *     plus each loop index times its stride, and the last stride is 1
 * @param branches for a clause, the branch that each bit of its mask belongs to; for a direct
 *     watcher, its clause's family and then the branch, or −1, of each {@link #transition}
 */
public record FamilyInfo(
    FamilyKind kind, int rank, int site, int flags, int layoutAt, int[] branches) {
  /** Its loop indices come from {@code Frame.indices}, not from its id. */
  public static final int TABLED = 1;

  public static final int READS_TIME = 2;
  public static final int READS_STATES = 4;
  public static final int NONLINEAR = 8;

  /** It may jump or bend without an event, through noEvent or a function's branches. */
  public static final int ROUGH = 16;

  /** A condition inside another one, which may be undefined while that one is false. */
  public static final int SHELTERED = 32;

  /** A clause that fires whenever its condition holds, not only when it turns true. */
  public static final int LEVEL_TRIGGERED = 64;

  /** A clause that the compiler made, which is not reported as an event. */
  public static final int IMPLICIT = 128;

  public static final int NOISY = 256;

  /**
   * An implicit clause that only keeps a value for pre(), and so also runs while the start settles.
   */
  public static final int TRACKING = 512;

  /** A watcher that alone decides a clause, and that clause. */
  public static final int DIRECT = 1024;

  /** It reads a state that no state drives, which may therefore never step. */
  public static final int READS_CLOCK = 2048;

  /**
   * It is curved in such a state or periodic in any, so that no input's step need announce its next
   * turn.
   */
  public static final int FORCED = 4096;

  /** With any of these, only what has been looked at can be trusted. */
  public static final int UNFORESEEABLE = READS_TIME | ROUGH | FORCED;

  /** A when-equation that is run again until its results agree with each other. */
  public static final int ITERATED = 8192;

  /** A clause that stands in an equation section. */
  public static final int EQUATION = 16384;

  /** A derivative that has its own state as a factor, at a rate that may change its sign. */
  public static final int PROPORTIONAL = 32768;

  /** A derivative or an algebraic equation that divides by something that varies. */
  public static final int DIVIDES = 65536;

  /** It takes a sine, cosine or tangent of states. */
  public static final int READS_ANGLE = 131072;

  /**
   * An algebraic equation that may be part of a loop, and so is never put in place of its variable.
   */
  public static final int LOOPED = 1 << 18;

  /** Its value is not its element's, but what is 0 once its loop is solved. */
  public static final int RESIDUAL = 1 << 19;

  /** It is not linear in its loop's unknowns. */
  public static final int IMPLICIT_CURVE = 1 << 20;

  /** It is linear in them, with coefficients that change between events. */
  public static final int MOVING_MATRIX = 1 << 21;

  public static final int HOMOTOPY = 1 << 22;

  /** An algebraic equation of a discrete variable. */
  public static final int STEPWISE = 1 << 23;

  /**
   * An equation whose relations read its own result, or such a relation: only the event iteration
   * can settle it.
   */
  public static final int MIXED = 1 << 24;

  /** An equation of the initial system, or a clause that runs as part of it. */
  public static final int START = 1 << 25;

  /** An algebraic equation that can fail or warn, and so is evaluated even if nothing reads it. */
  public static final int CHECKED = 1 << 26;

  /** A clause that waits until those before it, and all that they set off, have run. */
  public static final int NEW_RANK = 1 << 27;

  /** An algebraic equation that is needed only for its value, never for a series. */
  public static final int VALUE_ONLY = 1 << 28;

  /** A clause of the same algorithm section as the one before it. */
  public static final int CONTINUES = 1 << 29;

  /** A clause that records a signal for a delay, or its watcher. Both must read x, and never q. */
  public static final int RECORDING = 1 << 30;

  /** Where a direct watcher's table has the branch for a change of sign. */
  public static int transition(int before, int after) {
    return 5 + 3 * before + after;
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  /** Whether it is a sign or floor whose events must be searched for, unlike a timer's. */
  public boolean isCrossing() {
    return (kind == FamilyKind.SIGN || kind == FamilyKind.FLOOR) && has(READS_STATES | NONLINEAR);
  }

  /** Whether it is a sampler, or the sign of a line in time, that alone decides a clause. */
  public boolean isClock() {
    return has(DIRECT)
        && (kind == FamilyKind.SAMPLE
            || (kind == FamilyKind.SIGN && has(READS_TIME) && !isCrossing()));
  }
}
