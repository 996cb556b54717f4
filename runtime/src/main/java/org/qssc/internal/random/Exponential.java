package org.qssc.internal.random;

/**
 * Exponential numbers of mean 1 by the ziggurat of Marsaglia and Tsang (2000), as in {@link
 * Gaussian}.
 */
public final class Exponential {
  private static final int LAYERS = 256;

  /** Where the tail starts, and the area of each layer under exp(−x). */
  private static final double TAIL = 7.69711747013105;

  private static final double AREA = 0.003949659822581557;

  /** Layer i spans x below EDGE[i]; the part below EDGE[i + 1] lies wholly under the curve. */
  private static final double[] EDGE = new double[LAYERS + 1];

  private static final double[] HEIGHT = new double[LAYERS + 1];

  static {
    EDGE[1] = TAIL;
    HEIGHT[1] = StrictMath.exp(-TAIL);
    EDGE[0] = AREA / HEIGHT[1];
    for (int i = 2; i < LAYERS; i++) {
      HEIGHT[i] = HEIGHT[i - 1] + AREA / EDGE[i - 1];
      EDGE[i] = -StrictMath.log(HEIGHT[i]);
    }
    HEIGHT[LAYERS] = 1;
  }

  private Exponential() {}

  /** Never 0. */
  public static double of(long bits) {
    int layer = (int) bits & (LAYERS - 1);
    double x = (2 - Double.longBitsToDouble(bits >>> 12 | 0x3ff0000000000000L)) * EDGE[layer];
    return x < EDGE[layer + 1] ? x : outsideCore(bits, layer, x);
  }

  private static double outsideCore(long bits, int layer, double x) {
    if (layer == 0) {
      return TAIL + of(Keys.bits(bits, 1));
    }
    double height =
        HEIGHT[layer] + Keys.unit(Keys.bits(bits, 0)) * (HEIGHT[layer + 1] - HEIGHT[layer]);
    return height < Math.exp(-x) ? x : of(Keys.bits(bits, 1));
  }
}
