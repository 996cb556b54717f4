package org.qssc.internal.engine.classic;

import java.util.Arrays;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.util.Team;

/**
 * Sums of vectors, in loops short enough for the JIT to vectorise. The result may be an operand. In
 * parts, each thread takes a stretch.
 */
final class Vectors {
  /** The team of the solver that last began work on this thread. */
  private static final ThreadLocal<Team> TEAM = new ThreadLocal<>();

  private Vectors() {}

  static void shareAmong(Instance instance) {
    if (Fixed.PARTED) {
      TEAM.set(instance.team());
    }
  }

  /** Only in parts. */
  static Team team() {
    return TEAM.get();
  }

  static boolean areFinite(double[] values) {
    boolean[] undefined = new boolean[team().parts];
    team()
        .share(
            values.length,
            (part, from, to) -> {
              for (int k = from; k < to; k++) {
                if (!Double.isFinite(values[k])) {
                  undefined[part] = true;
                }
              }
            });
    return Arrays.equals(undefined, new boolean[undefined.length]);
  }

  static void copy(double[] out, double[] x) {
    if (Fixed.PARTED) {
      team().share(out.length, (part, from, to) -> System.arraycopy(x, from, out, from, to - from));
    } else {
      System.arraycopy(x, 0, out, 0, Fixed.length(out));
    }
  }

  static void scale(double[] out, double a, double[] x) {
    if (Fixed.PARTED) {
      team().share(out.length, (part, from, to) -> scale(from, to, out, a, x));
    } else {
      scale(0, Fixed.length(out), out, a, x);
    }
  }

  private static void scale(int from, int to, double[] out, double a, double[] x) {
    for (int k = from; k < to; k++) {
      out[k] = a * x[k];
    }
  }

  static void combine(double[] out, double[] base, double a, double[] x) {
    if (Fixed.PARTED) {
      team().share(out.length, (part, from, to) -> combine(from, to, out, base, a, x));
    } else {
      combine(0, Fixed.length(out), out, base, a, x);
    }
  }

  private static void combine(int from, int to, double[] out, double[] base, double a, double[] x) {
    for (int k = from; k < to; k++) {
      out[k] = base[k] + a * x[k];
    }
  }

  static void combine(double[] out, double[] base, double a, double[] x, double b, double[] y) {
    if (Fixed.PARTED) {
      team().share(out.length, (part, from, to) -> combine(from, to, out, base, a, x, b, y));
    } else {
      combine(0, Fixed.length(out), out, base, a, x, b, y);
    }
  }

  private static void combine(
      int from, int to, double[] out, double[] base, double a, double[] x, double b, double[] y) {
    for (int k = from; k < to; k++) {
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
    if (Fixed.PARTED) {
      team().share(out.length, (part, from, to) -> combine(from, to, out, base, a, x, b, y, c, z));
    } else {
      combine(0, Fixed.length(out), out, base, a, x, b, y, c, z);
    }
  }

  private static void combine(
      int from,
      int to,
      double[] out,
      double[] base,
      double a,
      double[] x,
      double b,
      double[] y,
      double c,
      double[] z) {
    for (int k = from; k < to; k++) {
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
