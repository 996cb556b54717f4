package org.qssc.internal.code;

/**
 * Sine and cosine within three ulps, as straight code that the JIT inlines. Those of {@link Math}
 * are calls that take several times as long, and a series needs both.
 */
public final class Trigonometry {
  /** Up to here a multiple of each part of π/2 is exact. */
  private static final double LARGEST = 1e6;

  /** π/2 in three parts, of which the first two have 33 bits (Cody and Waite). */
  private static final double HIGH = 0x1.921fb544p0;

  private static final double MIDDLE = 0x1.0b4611a6p-34;
  private static final double LOW = 0x1.3198a2e037073p-69;

  private Trigonometry() {}

  public static double sin(double x) {
    return Math.abs(x) < LARGEST ? shifted(x, 0) : Math.sin(x);
  }

  public static double cos(double x) {
    return Math.abs(x) < LARGEST ? shifted(x, 1) : Math.cos(x);
  }

  /** sin(x + quarters·π/2) */
  private static double shifted(double x, int quarters) {
    double turns = Math.rint(x * (2 / Math.PI));
    double rest = ((x - turns * HIGH) - turns * MIDDLE) - turns * LOW;
    int quadrant = (int) turns + quarters;
    double value = (quadrant & 1) == 0 ? nearSin(rest) : nearCos(rest);
    return (quadrant & 2) == 0 ? value : -value;
  }

  // Taylor's series, whose next terms are below 1e-18 within π/4.
  private static double nearSin(double x) {
    double u = x * x;
    double v = u * u;
    double low = (-1.0 / 6 + u * (1.0 / 120)) + v * (-1.0 / 5040 + u * (1.0 / 362880));
    double high =
        (-1.0 / 39916800 + u * (1.0 / 6227020800.0))
            + v * (-1.0 / 1307674368000.0 + u * (1.0 / 355687428096000.0));
    return x + x * u * (low + v * v * high);
  }

  private static double nearCos(double x) {
    double u = x * x;
    double v = u * u;
    double low = (1.0 / 24 - u * (1.0 / 720)) + v * (1.0 / 40320 - u * (1.0 / 3628800));
    double high = (1.0 / 479001600 - u * (1.0 / 87178291200.0)) + v * (1.0 / 20922789888000.0);
    return 1 - (0.5 * u - v * (low + v * v * high));
  }
}
