package org.qssc.internal.code;

/** The elementary functions that {@link Math} lacks. */
public final class Elementary {
  private Elementary() {}

  public static double truncate(double x) {
    return x < 0 ? Math.ceil(x) + 0.0 : Math.floor(x);
  }

  public static double asinh(double x) {
    double a = Math.abs(x);
    return Math.copySign(
        a > 1e150 ? Math.log(a) + Math.log(2) : Math.log1p(a + a * a / (1 + Math.sqrt(1 + a * a))),
        x);
  }

  public static double acosh(double x) {
    return Math.log(x + Math.sqrt(x - 1) * Math.sqrt(x + 1));
  }

  public static double atanh(double x) {
    return (Math.log1p(x) - Math.log1p(-x)) / 2;
  }

  public static double erf(double x) {
    return org.apache.commons.math3.special.Erf.erf(x);
  }

  public static double erfc(double x) {
    return org.apache.commons.math3.special.Erf.erfc(x);
  }

  /** Modelica's mod. In a subscript that wraps around, there is mostly nothing to do. */
  public static int modulo(int a, int b) {
    return a >= 0 && a < b ? a : b == 0 ? 0 : Math.floorMod(a, b);
  }

  /** 1 if two finite numbers are equal, else 0, without a branch. */
  public static double equal(double a, double b) {
    long magnitude = Double.doubleToRawLongBits(a - b) << 1;
    return oneWhere(~(magnitude | -magnitude));
  }

  /** The same for a < b. Adding 0 turns −0 into 0. */
  public static double less(double a, double b) {
    return oneWhere(Double.doubleToRawLongBits(a - b + 0.0));
  }

  private static double oneWhere(long sign) {
    return Double.longBitsToDouble((sign >> (Long.SIZE - 1)) & Double.doubleToRawLongBits(1));
  }

  /** 1 if two ids are the same, else 0. */
  public static double same(int a, int b) {
    return a == b ? 1 : 0;
  }

  /**
   * A Taylor coefficient of min(a, b) or max(a, b), given that value, a's value and each one's
   * coefficient.
   */
  public static double ofWinner(double winner, double a, double ofA, double ofB) {
    return winner == a ? ofA : ofB;
  }

  /** base^(exponent − 1), given power = base^exponent. */
  public static double lowerPower(double base, double exponent, double power) {
    return Math.abs(power) < Double.MIN_NORMAL || base == 0
        ? Math.pow(base, exponent - 1)
        : power / base;
  }

  /** C's fmod, which is exact however large the quotient. */
  public static double remainder(double a, double b) {
    return a % b;
  }

  /** Exact at the powers of two. */
  public static double log2(double x) {
    double rough = Math.log(x) / Math.log(2);
    int whole = Double.isFinite(rough) ? (int) Math.rint(rough) : 0;
    return whole + Math.log(Math.scalb(x, -whole)) / Math.log(2);
  }
}
