package org.qssc.internal.study.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Quantiles of a stream in little memory, by the compactors of Karnin, Lang and Liberty (2016) with
 * alternation in place of coin flips. It is exact up to 1,024 values, and then good to about 0.3 %
 * in rank.
 */
final class Quantiles {
  private static final int TOP_CAPACITY = 1024;

  /** A value at height h stands for 2^h of the stream. */
  private static final class Level {
    double[] values = new double[8];
    int size;
    int parity;
  }

  private final List<Level> levels = new ArrayList<>(List.of(new Level()));

  void add(double value) {
    add(0, value);
  }

  private void add(int height, double value) {
    Level level = levels.get(height);
    if (level.size >= Math.max(16, TOP_CAPACITY >> ((levels.size() - height) / 2))) {
      compact(height);
    }
    if (level.size == level.values.length) {
      level.values = Arrays.copyOf(level.values, 2 * level.size);
    }
    level.values[level.size++] = value;
  }

  private void compact(int height) {
    Level level = levels.get(height);
    if (height + 1 == levels.size()) {
      levels.add(new Level());
    }
    int paired = level.size & ~1;
    Arrays.sort(level.values, 0, paired);
    level.parity ^= 1;
    for (int k = level.parity; k < paired; k += 2) {
      add(height + 1, level.values[k]);
    }
    level.values = Arrays.copyOfRange(level.values, paired, paired + 16);
    level.size -= paired;
  }

  /** For each share, the least value that at least so much of the stream does not exceed. */
  double[] at(double... probabilities) {
    List<double[]> weighted = new ArrayList<>();
    for (int height = 0; height < levels.size(); height++) {
      for (int k = 0; k < levels.get(height).size; k++) {
        weighted.add(new double[] {levels.get(height).values[k], Math.scalb(1.0, height)});
      }
    }
    weighted.sort(Comparator.comparingDouble(entry -> entry[0]));
    double[] ranks = weighted.stream().mapToDouble(entry -> entry[1]).toArray();
    for (int k = 1; k < ranks.length; k++) {
      ranks[k] += ranks[k - 1];
    }
    return Arrays.stream(probabilities)
        .map(
            probability -> {
              int found =
                  Arrays.binarySearch(ranks, probability * ranks[ranks.length - 1] * (1 - 1e-15));
              return weighted.get(Math.min(ranks.length - 1, found >= 0 ? found : -found - 1))[0];
            })
        .toArray();
  }
}
