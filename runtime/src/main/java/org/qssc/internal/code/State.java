package org.qssc.internal.code;

import java.util.Arrays;

/**
 * Offsets in {@link Frame#states}, where state i starts at i·STRIDE. The trajectory x and its
 * quantized companion q are both Taylor polynomials around T; coefficients above a method's order
 * stay 0.
 */
public final class State {
  public static final int T = 0;
  public static final int X0 = 1;
  public static final int X1 = 2;
  public static final int X2 = 3;
  public static final int X3 = 4;
  public static final int Q0 = 5;
  public static final int Q1 = 6;
  public static final int Q2 = 7;

  /** Always 0, so that q can be read as a cubic wherever x can. */
  public static final int Q3 = 8;

  /** The state steps when x − q leaves [LOW, HIGH]. */
  public static final int LOW = 9;

  public static final int HIGH = 10;

  /**
   * When a nonlinear derivative must be refreshed, and for how long its series was last found good.
   */
  public static final int DEADLINE = 11;

  public static final int SPAN = 12;
  public static final int STRIDE = 13;

  private State() {}

  /** The value of x at a time, for the state that starts at {@code at}. */
  public static double value(double[] s, int at, double time) {
    double e = time - s[at + T];
    return s[at + X0] + e * (s[at + X1] + e * (s[at + X2] + e * s[at + X3]));
  }

  /** The same of q. */
  public static double quantized(double[] s, int at, double time) {
    double e = time - s[at + T];
    return s[at + Q0] + e * (s[at + Q1] + e * s[at + Q2]);
  }

  /** Re-expands x and q around a time, whatever the order. */
  public static void expand(double[] s, int at, double time) {
    double e = time - s[at + T];
    s[at + X0] = value(s, at, time);
    s[at + X1] += e * (2 * s[at + X2] + 3 * e * s[at + X3]);
    s[at + X2] += 3 * e * s[at + X3];
    s[at + Q0] += e * (s[at + Q1] + e * s[at + Q2]);
    s[at + Q1] += 2 * e * s[at + Q2];
    s[at + T] = time;
  }

  /** Makes x and q the constant value. */
  public static void rest(double[] s, int at, double value, double time) {
    Arrays.fill(s, at, at + STRIDE, 0);
    s[at + T] = time;
    s[at + X0] = value;
    s[at + Q0] = value;
  }
}
