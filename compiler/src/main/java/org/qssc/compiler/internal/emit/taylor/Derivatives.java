package org.qssc.compiler.internal.emit.taylor;

import org.qssc.compiler.internal.emit.bytecode.Code;
import org.qssc.compiler.internal.emit.bytecode.Val;
import org.qssc.compiler.internal.ir.MathFunction;

/** The first three derivatives of each elementary function. */
final class Derivatives {
  private Derivatives() {}

  static Val call(MathFunction function, Val x) {
    return Val.call("", function.owner(), function.methodName(), "(D)D", x);
  }

  /** At x, where the function's value is y. */
  static Val[] of(MathFunction function, Val x, Val y, Code code) {
    Val square = x.times(x);
    return switch (function) {
      case SIN -> periodic(y, code.fix(call(MathFunction.COS, x)), -1);
      case COS -> periodic(y, code.fix(call(MathFunction.SIN, x).negated()), -1);
      case SINH -> periodic(y, code.fix(Val.math("cosh", x)), 1);
      case COSH -> periodic(y, code.fix(Val.math("sinh", x)), 1);
      case EXP -> periodic(y, y, 1);
      case EXPM1 -> periodic(y.plus(1), y.plus(1), 1);
      case TAN -> tangent(y, 1, code);
      case TANH -> tangent(y, -1, code);
      case ASIN -> inverseRoot(x, Val.ONE.minus(square), 1, -1, code);
      case ACOS -> inverseRoot(x, Val.ONE.minus(square), -1, -1, code);
      case ASINH -> inverseRoot(x, square.plus(1), 1, 1, code);
      case ACOSH -> inverseRoot(x, square.plus(-1), 1, 1, code);
      case ATAN -> inverseTangent(x, 1, code);
      case ATANH -> inverseTangent(x, -1, code);
      case LOG -> powerLike(x, Val.ONE, 0, code);
      case LOG1P -> powerLike(x.plus(1), Val.ONE, 0, code);
      case LOG2 -> powerLike(x, Val.of(1 / Math.log(2)), 0, code);
      case LOG10 -> powerLike(x, Val.of(1 / Math.log(10)), 0, code);
      case SQRT -> powerLike(x, y.times(0.5), 0.5, code);
      case CBRT -> powerLike(x, y.times(1.0 / 3), 1.0 / 3, code);
      case ERF, ERFC -> {
        Val bell =
            code.fix(
                Val.math("exp", square.negated())
                    .times((function == MathFunction.ERF ? 2 : -2) / Math.sqrt(Math.PI)));
        yield new Val[] {bell, bell.times(x).times(-2), bell.times(square.times(4).plus(-2))};
      }
      case ABS -> new Val[] {Val.math("signum", x), Val.ZERO, Val.ZERO};
      case SIGNUM, FLOOR, TRUNCATE -> new Val[] {Val.ZERO, Val.ZERO, Val.ZERO};
    };
  }

  /** f'' = sign·f */
  private static Val[] periodic(Val y, Val slope, int sign) {
    return new Val[] {slope, y.times(sign), slope.times(sign)};
  }

  /** f' = 1 + sign·f² */
  private static Val[] tangent(Val y, int sign, Code code) {
    Val slope = code.fix(y.times(y).times(sign).plus(1));
    return new Val[] {
      slope, slope.times(y).times(2 * sign), slope.times(y.times(y).times(6).plus(2 * sign))
    };
  }

  /** f' = scale/√u, where u' = 2·sign·x */
  private static Val[] inverseRoot(Val x, Val u, int scale, int sign, Code code) {
    Val inverse = code.fix(Val.ONE.over(u));
    Val slope = code.fix(Val.math("sqrt", inverse).times(scale));
    return new Val[] {
      slope,
      slope.times(inverse).times(x).times(-sign),
      slope.times(inverse).times(x.times(x).times(inverse).times(3).plus(-sign))
    };
  }

  /** f' = 1/(1 + sign·x²) */
  private static Val[] inverseTangent(Val x, int sign, Code code) {
    Val slope = code.fix(Val.ONE.over(x.times(x).times(sign).plus(1)));
    return new Val[] {
      slope,
      slope.times(slope).times(x).times(-2 * sign),
      slope.times(slope).times(slope).times(x.times(x).times(6).plus(-2 * sign))
    };
  }

  /** f' = top/x, which goes as x to the power (exponent − 1) */
  private static Val[] powerLike(Val x, Val top, double exponent, Code code) {
    Val inverse = code.fix(Val.ONE.over(x));
    Val slope = code.fix(top.times(inverse));
    return new Val[] {
      slope,
      slope.times(inverse).times(exponent - 1),
      slope.times(inverse).times(inverse).times((exponent - 1) * (exponent - 2))
    };
  }
}
