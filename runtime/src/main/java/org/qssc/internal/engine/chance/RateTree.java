package org.qssc.internal.engine.chance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Rates and their sums, in a tree whose nodes each fill one cache line. A sum is always added up
 * anew from its parts, so no rounding builds up and the total of no rates is exactly 0.
 */
final class RateTree {
  private static final int BITS = 3;
  private static final int WIDTH = 1 << BITS;

  /** The rates, then each level of sums; the last has one node. */
  private final double[][] levels;

  final double[] rates;
  private final double[] sumsBefore = new double[WIDTH];
  private double total;

  /** What the last descent left of its part of the total. */
  private double rest;

  RateTree(int count) {
    List<double[]> all = new ArrayList<>();
    int size = count;
    do {
      size = Math.max(1, (size + WIDTH - 1) / WIDTH);
      all.add(new double[size * WIDTH]);
    } while (size > 1);
    levels = all.toArray(new double[0][]);
    rates = levels[0];
  }

  void clear() {
    for (double[] level : levels) {
      Arrays.fill(level, 0);
    }
    total = 0;
  }

  double total() {
    return total;
  }

  private static double sum(double[] level, int at) {
    return ((level[at] + level[at + 1]) + (level[at + 2] + level[at + 3]))
        + ((level[at + 4] + level[at + 5]) + (level[at + 6] + level[at + 7]));
  }

  /** After some rates have changed. Level by level, so that their ways up overlap. */
  void addUp(int[] changed, int count) {
    for (int height = 1; height < levels.length; height++) {
      double[] below = levels[height - 1];
      double[] above = levels[height];
      if (below.length <= count * WIDTH) {
        addUpLevel(below, above);
      } else {
        for (int k = count; k-- != 0; ) {
          int node = changed[k] >> (BITS * height);
          above[node] = sum(below, node << BITS);
        }
      }
    }
    total = sum(levels[levels.length - 1], 0);
  }

  void addUpAll() {
    if (rates.length == WIDTH) {
      total = sum(rates, 0);
      return;
    }
    for (int height = 1; height != levels.length; height++) {
      addUpLevel(levels[height - 1], levels[height]);
    }
    total = sum(levels[levels.length - 1], 0);
  }

  /** Whether a rate is negative beyond rounding, or has no value. */
  boolean anyNegative() {
    double sizes = sumOfSizes(0);
    double sum = sum(rates, 0);
    for (int at = WIDTH; at != rates.length; at += WIDTH) {
      sizes += sumOfSizes(at);
      sum += sum(rates, at);
    }
    return sum != sizes;
  }

  private double sumOfSizes(int at) {
    double[] r = rates;
    return ((Math.abs(r[at]) + Math.abs(r[at + 1])) + (Math.abs(r[at + 2]) + Math.abs(r[at + 3])))
        + ((Math.abs(r[at + 4]) + Math.abs(r[at + 5]))
            + (Math.abs(r[at + 6]) + Math.abs(r[at + 7])));
  }

  private static void addUpLevel(double[] below, double[] above) {
    for (int node = below.length >> BITS; node-- != 0; ) {
      above[node] = sum(below, node << BITS);
    }
  }

  /** The entry in whose stretch a share of the total falls. The total is not 0. */
  int find(double share) {
    double left = share * total;
    int node = 0;
    for (int height = levels.length; --height != 0; left = rest) {
      node = descend(levels[height], node, left, false);
    }
    return descend(rates, node, left, true);
  }

  /**
   * The same for a range of shares, which it uses up. Level by level, so that their ways overlap.
   */
  void findAll(double[] shares, int[] found, int from, int to) {
    for (int k = from; k != to; k++) {
      shares[k] *= total;
      found[k] = 0;
    }
    for (int height = levels.length; height-- != 0; ) {
      double[] level = levels[height];
      for (int k = from; k != to; k++) {
        found[k] = descend(level, found[k], shares[k], false);
        shares[k] = rest;
      }
    }
  }

  private int descend(double[] level, int parent, double left, boolean last) {
    int at = parent << BITS;
    // The outcome is too random for branches, so the sums that the share has passed are counted.
    double one = level[at];
    double two = one + level[at + 1];
    double three = two + level[at + 2];
    double four = two + (level[at + 2] + level[at + 3]);
    double five = four + level[at + 4];
    double six = four + (level[at + 4] + level[at + 5]);
    double seven = six + level[at + 6];
    int passed =
        WIDTH
            - 1
            - ((below(left, one) + below(left, two)) + (below(left, three) + below(left, four)))
            - ((below(left, five) + below(left, six)) + below(left, seven));
    if (!last) {
      double[] before = sumsBefore;
      before[1] = one;
      before[2] = two;
      before[3] = three;
      before[4] = four;
      before[5] = five;
      before[6] = six;
      before[7] = seven;
      rest = left - before[passed];
    }
    return level[at + passed] == 0 ? lastWithRate(level, at, at + passed) : at + passed;
  }

  /** Rounding may lead past the last entry that has a rate. */
  private int lastWithRate(double[] level, int at, int reached) {
    int node = reached;
    while (level[node] == 0) {
      node += node == at ? WIDTH - 1 : -1;
    }
    rest = level[node];
    return node;
  }

  private static int below(double a, double b) {
    return (int) (Double.doubleToRawLongBits(a - b) >>> (Long.SIZE - 1));
  }
}
