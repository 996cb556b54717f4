package org.qssc.internal.solve;

import org.qssc.Method;

/**
 * What the engine, the planner and the advice need to know of a method.
 *
 * @param order the coefficients that derivatives are evaluated to; for QSS, those of q
 * @param degree the highest power in a state's trajectory between steps
 * @param implicit whether it stays stable at long steps on a stiff model
 * @param pairs whether it may step two states together
 */
public record MethodTraits(Kind kind, int order, int degree, boolean implicit, boolean pairs) {
  public enum Kind {
    /** Steps one state at a time, whenever that strays by its quantum. */
    QUANTIZED,
    /** Steps each group of coupled states on its own, as far as its quanta allow. */
    GROUPED,
    /** Steps all states together, as far as the tolerances allow. */
    ADAPTIVE,
    /** Steps all states together on a grid, and ignores the tolerances. */
    FIXED_STEP
  }

  private static final boolean EXPLICIT = false;
  private static final boolean IMPLICIT = true;

  private MethodTraits(Kind kind, int order, int degree, boolean implicit) {
    this(kind, order, degree, implicit, false);
  }

  public static MethodTraits of(Method method) {
    return switch (method) {
      case QSS1 -> quantized(1, EXPLICIT);
      case QSS2 -> quantized(2, EXPLICIT);
      case QSS3 -> quantized(3, EXPLICIT);
      case LIQSS1, ELIQSS1, CHEQSS1 -> quantized(1, IMPLICIT);
      case LIQSS2, ELIQSS2, CHEQSS2 -> quantized(2, IMPLICIT);
      case LIQSS3, ELIQSS3, CHEQSS3 -> quantized(3, IMPLICIT);
      case MLIQSS1 -> new MethodTraits(Kind.QUANTIZED, 1, 1, IMPLICIT, true);
      case MLIQSS2 -> new MethodTraits(Kind.QUANTIZED, 2, 2, IMPLICIT, true);
      case QRK2 -> new MethodTraits(Kind.QUANTIZED, 1, 2, EXPLICIT);
      case TAYLOR3 -> new MethodTraits(Kind.GROUPED, 3, 3, EXPLICIT);
      case DOPRI -> new MethodTraits(Kind.ADAPTIVE, 1, 3, EXPLICIT);
      case BDF, AUTO -> new MethodTraits(Kind.ADAPTIVE, 1, 3, IMPLICIT);
      case EM, MILSTEIN, EULER -> new MethodTraits(Kind.FIXED_STEP, 1, 1, EXPLICIT);
      case RK4 -> new MethodTraits(Kind.FIXED_STEP, 1, 3, EXPLICIT);
    };
  }

  private static MethodTraits quantized(int order, boolean implicit) {
    return new MethodTraits(Kind.QUANTIZED, order, order, implicit);
  }

  public boolean isQuantized() {
    return kind == Kind.QUANTIZED;
  }

  public boolean isFixedStep() {
    return kind == Kind.FIXED_STEP;
  }

  /** Whether a step moves only some states, by their quanta. */
  public boolean isLocal() {
    return kind == Kind.QUANTIZED || kind == Kind.GROUPED;
  }

  public boolean isAdaptive() {
    return kind == Kind.ADAPTIVE;
  }

  /** The nearest method that suits a stiff model. */
  public Method forStiffModels() {
    return !isLocal() ? Method.BDF : order == 3 ? Method.LIQSS3 : Method.LIQSS2;
  }
}
