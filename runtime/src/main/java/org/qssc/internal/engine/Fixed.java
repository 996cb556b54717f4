package org.qssc.internal.engine;

import org.qssc.Method;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.MethodTraits;
import org.qssc.internal.solve.Specialization;

/** The constants of this copy of the engine; see {@link Specialization}. */
public final class Fixed {
  private static final Specialization OF = Specialization.current();
  private static final ModelInfo INFO = OF.program().info();

  public static final Method METHOD = OF.method();

  private static final MethodTraits TRAITS = MethodTraits.of(METHOD);
  public static final int ORDER = TRAITS.order();
  public static final int DEGREE = TRAITS.degree();

  /** Whether the quantizer is implicit. */
  public static final boolean IMPLICIT = TRAITS.isQuantized() && TRAITS.implicit();

  public static final boolean PAIRS = TRAITS.pairs();
  public static final boolean LOCAL = TRAITS.isLocal();
  public static final boolean FIXED_STEP = TRAITS.isFixedStep();
  public static final boolean ADAPTS_QUANTA = OF.adaptsQuanta();
  public static final boolean PARTED = OF.parted();
  public static final boolean TRACED = OF.traced();
  public static final boolean SWEEPS = INFO.has(ModelInfo.HAS_SWEEPS);
  public static final boolean TANGENTS = INFO.has(ModelInfo.HAS_TANGENTS);
  public static final boolean NONLINEAR = OF.any(Space.STATE, FamilyInfo.NONLINEAR, 0);

  /** A linear model has no domain to leave, so nobody needs to see its slopes. */
  public static final boolean STEPS_IN_PLACE =
      FIXED_STEP && METHOD != Method.RK4 && SWEEPS && !NONLINEAR && !PARTED;

  public static final boolean READS_TIME = OF.any(Space.STATE, FamilyInfo.READS_TIME, 0);
  public static final boolean ALGEBRAICS = INFO.hasFamily(FamilyKind.ALGEBRAIC);
  public static final boolean SUMS = INFO.hasFamily(FamilyKind.TERM);
  public static final boolean WATCHERS = OF.any(Space.WATCHER, 0, 0);
  public static final boolean WATCHES_STATES = OF.any(Space.WATCHER, FamilyInfo.READS_STATES, 0);
  public static final boolean CURVED_WATCHERS = OF.any(Space.WATCHER, FamilyInfo.NONLINEAR, 0);
  public static final boolean MIXED = OF.any(Space.WATCHER, FamilyInfo.MIXED, 0);
  public static final boolean DELAYS = OF.any(Space.WATCHER, FamilyInfo.RECORDING, 0);
  public static final boolean FLOORS = INFO.hasFamily(FamilyKind.FLOOR);
  public static final boolean SAMPLES = INFO.hasFamily(FamilyKind.SAMPLE);
  public static final boolean JUMPS = INFO.hasFamily(FamilyKind.JUMP);
  public static final boolean VARYING_JUMPS =
      OF.anyJump(FamilyInfo.READS_STATES | FamilyInfo.READS_TIME);

  /** The family of all jumps, or −1 if there are several. */
  public static final int ONE_JUMP_FAMILY = OF.onlyFamily(FamilyKind.JUMP);

  public static final boolean STATES = INFO.hasFamily(FamilyKind.DERIVATIVE);
  public static final boolean INDIRECT = OF.any(Space.WATCHER, 0, FamilyInfo.DIRECT);
  public static final boolean TESTED_CLAUSES = OF.any(Space.CLAUSE, 0, FamilyInfo.DIRECT);
  public static final boolean IMPLICIT_CLAUSES = OF.any(Space.CLAUSE, FamilyInfo.IMPLICIT, 0);
  public static final boolean ITERATED = OF.any(Space.CLAUSE, FamilyInfo.ITERATED, 0);
  public static final boolean RANKED = OF.any(Space.CLAUSE, FamilyInfo.NEW_RANK, 0);
  public static final boolean CLOCKS = OF.anyClock();
  private static final int FIXED_STATES = OF.fixedStates();
  public static final boolean CALLS_C = INFO.has(ModelInfo.CALLS_C);
  public static final boolean NOISE = INFO.hasNoise();
  public static final boolean PRE = INFO.has(ModelInfo.USES_PRE);
  public static final boolean PRE_HAS_READERS = PRE && !INFO.has(ModelInfo.PRE_IN_BODIES);

  public static final Routine DERIVATIVE =
      routine(LOCAL || !SWEEPS, Purpose.DERIVATIVE_1.ordinal() + ORDER - 1);
  public static final Routine UPDATE =
      routine(TRAITS.isQuantized(), Purpose.UPDATE_1.ordinal() + ORDER - 1);
  public static final Routine SWEEP =
      routine(!LOCAL && SWEEPS, (PARTED ? Purpose.PART_SWEEP : Purpose.SWEEP).ordinal());
  public static final Routine EULER_SWEEP = routine(STEPS_IN_PLACE, Purpose.EULER_SWEEP.ordinal());
  public static final Routine DIAGONAL = routine(IMPLICIT, Purpose.DIAGONAL.ordinal());
  public static final Routine WATCH = routine(WATCHERS, Purpose.WATCH_1.ordinal() + DEGREE - 1);
  public static final Routine TEST = routine(TESTED_CLAUSES, Purpose.TEST.ordinal());
  public static final Routine FIRE = routine(OF.any(Space.CLAUSE, 0, 0), Purpose.FIRE.ordinal());

  private Fixed() {}

  // One that is never called is not worth loading; any other will do in its place.
  private static Routine routine(boolean used, int purpose) {
    return OF.program().routine(used ? purpose : Purpose.DECLARE.ordinal());
  }

  public static Routine routine(Purpose purpose) {
    return OF.program().routine(purpose);
  }

  /**
   * The length of a vector of all states. Where that is a small constant, the JIT writes their
   * loops out.
   */
  public static int length(double[] states) {
    return FIXED_STATES >= 0 ? FIXED_STATES : states.length;
  }

  /** Says that q, x or the seed has changed. */
  public static void invalidate(Frame frame) {
    if (ALGEBRAICS) {
      frame.algebraics.invalidate();
    }
  }
}
