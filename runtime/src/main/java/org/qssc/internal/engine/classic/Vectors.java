package org.qssc.internal.engine.classic;

/**
 * Sums of vectors, in loops short enough for the JIT to vectorise. The result may be an operand.
 */
final class Vectors {
  private Vectors() {}

  static void scale(double[] out, double a, double[] x) {
    for (int k = 0; k < out.length; k++) {
      out[k] = a * x[k];
    }
  }

  static void combine(double[] out, double[] base, double a, double[] x) {
    for (int k = 0; k < out.length; k++) {
      out[k] = base[k] + a * x[k];
    }
  }

  static void combine(double[] out, double[] base, double a, double[] x, double b, double[] y) {
    for (int k = 0; k < out.length; k++) {
      out[k] = base[k] + (a * x[k] + b * y[k]);
    }
  }

  static void combine(
      double[] out,
      double[] base,
      double a,
      double[] x,
      double b,
      double[] y,
      double c,
      double[] z) {
    for (int k = 0; k < out.length; k++) {
      out[k] = base[k] + (a * x[k] + b * y[k] + c * z[k]);
    }
  }

  /** The base plus the first so many terms, each with its weight. */
  static void combine(double[] out, double[] base, double[] weights, double[][] terms, int count) {
    double[] sum = base;
    int k = 0;
    for (; k + 3 <= count; k += 3, sum = out) {
      combine(
          out,
          sum,
          weights[k],
          terms[k],
          weights[k + 1],
          terms[k + 1],
          weights[k + 2],
          terms[k + 2]);
    }
    if (k + 2 == count) {
      combine(out, sum, weights[k], terms[k], weights[k + 1], terms[k + 1]);
    } else if (k + 1 == count) {
      combine(out, sum, weights[k], terms[k]);
    }
  }
}
