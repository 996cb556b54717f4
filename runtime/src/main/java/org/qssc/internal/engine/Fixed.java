package org.qssc.internal.engine;

import org.qssc.Method;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.code.Space;
import org.qssc.internal.model.FamilyInfo;
import org.qssc.internal.model.FamilyKind;
import org.qssc.internal.model.ModelInfo;
import org.qssc.internal.solve.Methods;
import org.qssc.internal.solve.Specialization;

/** The constants of this copy of the engine; see {@link Specialization}. */
final class Fixed {
  private static final Specialization OF = Specialization.current();
  private static final ModelInfo INFO = OF.program().info();

  static final Method METHOD = OF.method();

  /**
   * The number of coefficients in q, and the degree of x; among the quantized methods only QRK2 has
   * them differ.
   */
  static final int ORDER = Methods.isQuantized(METHOD) ? Methods.order(METHOD) : 1;

  static final int DEGREE =
      METHOD == Method.QRK2 ? 2 : METHOD == Method.DOPRI || METHOD == Method.BDF ? 3 : ORDER;
  static final boolean IMPLICIT = Methods.isQuantized(METHOD) && !METHOD.name().startsWith("Q");

  static final boolean NONLINEAR = OF.any(Space.STATE, FamilyInfo.NONLINEAR, 0);
  static final boolean READS_TIME = OF.any(Space.STATE, FamilyInfo.READS_TIME, 0);
  static final boolean ALGEBRAICS = INFO.hasFamily(FamilyKind.ALGEBRAIC);
  static final boolean SUMS = INFO.hasFamily(FamilyKind.TERM);
  static final boolean WATCHERS = OF.any(Space.WATCHER, 0, 0);
  static final boolean WATCHES_STATES = OF.any(Space.WATCHER, FamilyInfo.READS_STATES, 0);
  static final boolean CURVED_WATCHERS = OF.any(Space.WATCHER, FamilyInfo.NONLINEAR, 0);
  static final boolean FLOORS = INFO.hasFamily(FamilyKind.FLOOR);
  static final boolean SAMPLES = INFO.hasFamily(FamilyKind.SAMPLE);
  static final boolean JUMPS = INFO.hasFamily(FamilyKind.JUMP);
  static final boolean INDIRECT = OF.any(Space.WATCHER, 0, FamilyInfo.DIRECT);
  static final boolean IMPLICIT_CLAUSES = OF.any(Space.CLAUSE, FamilyInfo.IMPLICIT, 0);
  static final boolean ITERATED = OF.any(Space.CLAUSE, FamilyInfo.ITERATED, 0);
  static final boolean DIRECT_TIMERS =
      OF.any(
          Space.WATCHER,
          FamilyInfo.DIRECT | FamilyInfo.READS_TIME,
          FamilyInfo.READS_STATES | FamilyInfo.NONLINEAR);
  static final boolean NOISE = INFO.hasNoise();
  static final boolean PRE = INFO.has(ModelInfo.USES_PRE);

  static final Routine DERIVATIVE = routine(true, Purpose.DERIVATIVE_1.ordinal() + ORDER - 1);
  static final Routine UPDATE =
      routine(Methods.isQuantized(METHOD), Purpose.UPDATE_1.ordinal() + ORDER - 1);
  static final Routine DIAGONAL = routine(IMPLICIT, Purpose.DIAGONAL.ordinal());
  static final Routine WATCH = routine(WATCHERS, Purpose.WATCH_1.ordinal() + DEGREE - 1);
  static final Routine TEST =
      routine(OF.any(Space.CLAUSE, 0, FamilyInfo.DIRECT), Purpose.TEST.ordinal());
  static final Routine FIRE = routine(OF.any(Space.CLAUSE, 0, 0), Purpose.FIRE.ordinal());

  private Fixed() {}

  // One that is never called is not worth loading; any other will do in its place.
  private static Routine routine(boolean used, int purpose) {
    return OF.program().routine(used ? purpose : Purpose.DECLARE.ordinal());
  }

  /** Says that q, x or the seed has changed. */
  static void invalidate(Frame frame) {
    if (ALGEBRAICS) {
      frame.algebraics.invalidate();
    }
  }
}
