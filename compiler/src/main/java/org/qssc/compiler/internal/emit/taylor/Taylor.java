package org.qssc.compiler.internal.emit.taylor;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.qssc.compiler.internal.emit.bytecode.Code;
import org.qssc.compiler.internal.emit.bytecode.Val;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.internal.code.Elementary;

/** Arithmetic on truncated Taylor series, each an array of up to four coefficients. */
public final class Taylor {
  private static final int MAX_PRODUCT_POWER = 16;

  private final Code code;

  private final boolean reportsNearness;

  public Taylor(Code code, boolean reportsNearness) {
    this.code = code;
    this.reportsNearness = reportsNearness;
  }

  /** See {@code Frame.nearness}. */
  private void nears(Val rate) {
    if (reportsNearness && !rate.is(0)) {
      code.setField("nearness", Val.field("nearness", false).plus(Val.math("abs", rate)));
    }
  }

  public static Val[] constant(Val value, int width) {
    Val[] series = new Val[width];
    Arrays.fill(series, Val.ZERO);
    series[0] = value;
    return series;
  }

  public static boolean isConstant(Val[] series) {
    for (int k = 1; k < series.length; k++) {
      if (!series[k].is(0)) {
        return false;
      }
    }
    return true;
  }

  public static Val[] each(int width, IntFunction<Val> coefficient) {
    Val[] series = new Val[width];
    Arrays.setAll(series, coefficient);
    return series;
  }

  /** A polynomial's series around a point that lies {@code elapsed} after its own origin. */
  public Val[] shift(Val[] coefficients, Val elapsed, int width) {
    Val e = coefficients.length > 1 ? code.fix(elapsed) : elapsed;
    Val[] c = coefficients.clone();
    for (int k = 0; k < Math.min(width, c.length - 1); k++) {
      for (int j = c.length - 2; j >= k; j--) {
        c[j + 1] = k + 1 < width ? code.fix(c[j + 1]) : c[j + 1];
        c[j] = c[j].plus(e.times(c[j + 1]));
      }
    }
    return each(width, k -> k < c.length ? c[k] : Val.ZERO);
  }

  public Val[] multiply(Val[] left, Val[] right) {
    Val[] a = isConstant(right) ? left : code.fix(left);
    Val[] b = isConstant(left) ? right : code.fix(right);
    return each(a.length, k -> convolution(a, b, 0, k));
  }

  /** Σ a[j]·b[k − j] from j = first. */
  private static Val convolution(Val[] a, Val[] b, int first, int k) {
    Val sum = Val.ZERO;
    for (int j = first; j <= k; j++) {
      sum = sum.plus(a[j].times(b[k - j]));
    }
    return sum;
  }

  public Val[] divide(Val[] a, Val[] divisor) {
    if (isConstant(a) && isConstant(divisor)) {
      return constant(a[0].over(divisor[0]), a.length);
    }
    Val[] b = code.fix(divisor);
    if (isConstant(b)) {
      // The value keeps its last bit, which relations and rows see.
      Val factor = a.length > 2 ? code.fix(Val.ONE.over(b[0])) : null;
      return each(
          a.length,
          k ->
              a[k].is(0) && k > 0
                  ? Val.ZERO
                  : k > 0 && factor != null ? a[k].times(factor) : a[k].over(b[0]));
    }
    Val inverse = code.fix(Val.ONE.over(b[0]));
    nears(b[1].times(inverse));
    Val[] quotient = new Val[a.length];
    for (int k = 0; k < a.length; k++) {
      Val coefficient = a[k].minus(convolution(b, quotient, 1, k)).times(inverse);
      quotient[k] = k + 1 < a.length ? code.fix(coefficient) : coefficient;
    }
    return quotient;
  }

  public Val[] power(Val[] base, Val[] exponent) {
    double whole =
        exponent[0].isConstant() && isConstant(exponent) ? exponent[0].constant() : Double.NaN;
    if (whole == Math.rint(whole) && Math.abs(whole) <= MAX_PRODUCT_POWER) {
      Val[] product = wholePower(code.fix(base), (int) Math.abs(whole));
      return whole < 0 ? divide(constant(Val.ONE, base.length), product) : product;
    }
    if (whole == 0.5) {
      return apply(MathFunction.SQRT, base);
    }
    Val[] a = code.fix(base);
    Val[] b = code.fix(exponent);
    Val value = code.fix(Val.math("pow", a[0], b[0]));
    nears(isConstant(a) ? Val.ZERO : a[1].over(a[0]));
    if (!isConstant(b)) {
      return compose(multiply(b, apply(MathFunction.LOG, a)), value, order -> value);
    }
    Val[] lower = {value};
    Val[] factor = {Val.ONE};
    return compose(
        a,
        value,
        order -> {
          Val power = b[0].plus(1 - order);
          lower[0] =
              code.fix(
                  Val.call("", Elementary.class, "lowerPower", "(DDD)D", a[0], power, lower[0]));
          factor[0] = code.fix(factor[0].times(power));
          return factor[0].times(lower[0]);
        });
  }

  private Val[] wholePower(Val[] base, int exponent) {
    if (exponent <= 1) {
      return exponent == 0 ? constant(Val.ONE, base.length) : base;
    }
    Val[] half = code.fix(wholePower(base, exponent / 2));
    Val[] square =
        each(
            half.length,
            k -> {
              Val sum = Val.ZERO;
              for (int j = 0; 2 * j < k; j++) {
                sum = sum.plus(half[j].times(half[k - j]));
              }
              return sum.times(2).plus(k % 2 == 0 ? half[k / 2].times(half[k / 2]) : Val.ZERO);
            });
    return exponent % 2 == 0 ? square : multiply(square, base);
  }

  /** The angle's slope is (x·y' − y·x')/(x² + y²), which is then integrated term by term. */
  public Val[] atan2(Val[] ordinate, Val[] abscissa) {
    Val[] y = code.fix(ordinate);
    Val[] x = code.fix(abscissa);
    int width = y.length;
    Val[] dy = each(width, k -> k + 1 < width ? y[k + 1].times(k + 1) : Val.ZERO);
    Val[] dx = each(width, k -> k + 1 < width ? x[k + 1].times(k + 1) : Val.ZERO);
    Val[] slope =
        isConstant(x) && isConstant(y)
            ? constant(Val.ZERO, width)
            : divide(
                each(width, k -> convolution(x, dy, 0, k).minus(convolution(y, dx, 0, k))),
                each(width, k -> convolution(x, x, 0, k).plus(convolution(y, y, 0, k))));
    return each(width, k -> k == 0 ? Val.math("atan2", y[0], x[0]) : slope[k - 1].times(1.0 / k));
  }

  public Val[] apply(MathFunction function, Val[] argument) {
    boolean flat = isConstant(argument) || (!function.isSmooth() && function != MathFunction.ABS);
    Val[] a = flat ? argument : code.fix(argument);
    Val value = Derivatives.call(function, a[0]);
    if (flat) {
      return constant(value, a.length);
    }
    nears(
        switch (function) {
          case SQRT, CBRT, LOG, LOG10 -> a[1].over(a[0]);
          case EXP, TANH, ATAN, ERF, ERFC -> a[1].over(Val.math("abs", a[0]).plus(2));
          default -> Val.ZERO;
        });
    Val fixed = code.fix(value);
    Val[] derivatives = Derivatives.of(function, a[0], fixed, code);
    return compose(a, fixed, order -> derivatives[order - 1]);
  }

  /**
   * The series of f(a), from f's value and its first derivatives at a[0], by Faà di Bruno's
   * formula.
   */
  private Val[] compose(Val[] argument, Val value, IntFunction<Val> derivative) {
    Val[] series = constant(value, argument.length);
    if (isConstant(argument)) {
      return series;
    }
    Val[] a = code.fix(argument);
    Val f1 = code.fix(derivative.apply(1));
    series[1] = f1.times(a[1]);
    if (a.length > 2) {
      Val f2 = code.fix(derivative.apply(2));
      series[2] = f1.times(a[2]).plus(f2.times(a[1]).times(a[1]).times(0.5));
      if (a.length > 3) {
        series[3] =
            f1.times(a[3])
                .plus(
                    a[1].times(
                        f2.times(a[2])
                            .plus(derivative.apply(3).times(a[1]).times(a[1]).times(1.0 / 6))));
      }
    }
    return series;
  }
}
