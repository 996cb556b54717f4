package org.qssc.internal.random;

/**
 * Standard normal numbers by the ziggurat of Marsaglia and Tsang (2000), as a pure function of 64
 * bits: a rejected candidate hashes its own bits again, so one draw never shifts the next.
 */
public final class Gaussian {
  private static final int LAYERS = 1024;

  /** Where the tail starts, and the area of each layer under exp(−x²/2). */
  private static final double TAIL = 4.038849846109505;

  private static final double AREA = 0.0012263246463530852;

  /** Layer i spans |x| below EDGE[i]; the part below EDGE[i + 1] lies wholly under the curve. */
  private static final double[] EDGE = new double[LAYERS + 1];

  private static final double[] HEIGHT = new double[LAYERS + 1];

  static {
    EDGE[1] = TAIL;
    HEIGHT[1] = StrictMath.exp(-TAIL * TAIL / 2);
    EDGE[0] = AREA / HEIGHT[1];
    for (int i = 2; i < LAYERS; i++) {
      HEIGHT[i] = HEIGHT[i - 1] + AREA / EDGE[i - 1];
      EDGE[i] = Math.sqrt(-2 * StrictMath.log(HEIGHT[i]));
    }
    HEIGHT[LAYERS] = 1;
  }

  private Gaussian() {}

  public static double of(long bits) {
    int layer = (int) bits & (LAYERS - 1);
    double x = signedUnit(bits) * EDGE[layer];
    return Math.abs(x) < EDGE[layer + 1] ? x : outsideCore(bits, layer, x);
  }

  /** Draw number {@code count} of each of some streams, scaled. */
  public static void fill(long[] keys, long count, double scale, double[] out, int length) {
    for (int k = 0; k < length; k++) {
      out[k] = scale * of(Keys.bits(keys[k], count));
    }
  }

  // The high 52 bits become a number in [2, 4), which spares a slow conversion.
  private static double signedUnit(long bits) {
    return Double.longBitsToDouble(bits >>> 12 | 0x4000000000000000L) - 3;
  }

  private static double outsideCore(long bits, int layer, double x) {
    if (layer == 0) {
      for (long count = 0; ; count += 2) {
        double beyond = Keys.exponential(Keys.bits(bits, count)) / TAIL;
        if (2 * Keys.exponential(Keys.bits(bits, count + 1)) > beyond * beyond) {
          return Math.copySign(TAIL + beyond, x);
        }
      }
    }
    double height =
        HEIGHT[layer] + Keys.unit(Keys.bits(bits, 0)) * (HEIGHT[layer + 1] - HEIGHT[layer]);
    return height < Math.exp(-x * x / 2) ? x : of(Keys.bits(bits, 1));
  }
}
