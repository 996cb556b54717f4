package org.qssc.compiler.internal.ir;

import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import org.qssc.internal.code.Elementary;
import org.qssc.internal.code.Trigonometry;

/** The elementary functions of one argument. */
public enum MathFunction implements Symbol {
  SIN(Trigonometry::sin),
  COS(Trigonometry::cos),
  TAN(Math::tan),
  ASIN(Math::asin),
  ACOS(Math::acos),
  ATAN(Math::atan),
  SINH(Math::sinh),
  COSH(Math::cosh),
  TANH(Math::tanh),
  ASINH(Elementary::asinh),
  ACOSH(Elementary::acosh),
  ATANH(Elementary::atanh),
  EXP(Math::exp),
  EXPM1(Math::expm1),
  LOG(Math::log),
  LOG1P(Math::log1p),
  LOG10(Math::log10),
  LOG2(Elementary::log2),
  SQRT(Math::sqrt),
  CBRT(Math::cbrt),
  ERF(Elementary::erf),
  ERFC(Elementary::erfc),
  ABS(Math::abs),
  SIGNUM(Math::signum),
  FLOOR(Math::floor),
  TRUNCATE(Elementary::truncate);

  @SuppressWarnings("ImmutableEnumChecker") // The operators hold no state.
  private final DoubleUnaryOperator operator;

  MathFunction(DoubleUnaryOperator operator) {
    this.operator = operator;
  }

  public double apply(double argument) {
    return operator.applyAsDouble(argument);
  }

  public String methodName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The class that has it; the runtime's own stand in where {@link Math} lacks one or is slow. */
  public Class<?> owner() {
    return switch (this) {
      case SIN, COS -> Trigonometry.class;
      case ASINH, ACOSH, ATANH, ERF, ERFC, LOG2, TRUNCATE -> Elementary.class;
      default -> Math.class;
    };
  }

  public boolean isSmooth() {
    return ordinal() < ABS.ordinal();
  }
}
