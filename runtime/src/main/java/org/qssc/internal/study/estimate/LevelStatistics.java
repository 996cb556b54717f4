package org.qssc.internal.study.estimate;

import java.util.List;
import org.qssc.internal.util.Notes;

/** What the levels' means and variances say of an estimate. */
final class LevelStatistics {
  /** A difference whose variance is this share of the value's is only rounding. */
  private static final double ROUNDING = 1e-12;

  /** Over three levels a variance should fall to an eighth; above this share it has not fallen. */
  private static final double STAGNANT = 0.7;

  private LevelStatistics() {}

  /**
   * Where a level's paths seldom differ, its first samples may miss those that do. So a variance is
   * not believed to fall faster than it can: by half with thresholds, and else to an eighth. Nor is
   * it believed to rise, or the first to be far below that of the value itself, which all levels
   * have sampled.
   */
  static double[] believedVariances(List<Level> levels, boolean thresholds) {
    double[] variances = levels.stream().mapToDouble(Level::variance).toArray();
    for (int k = 2; k < variances.length; k++) {
      variances[k] = Math.max(variances[k], variances[k - 1] / (thresholds ? 2 : 8));
    }
    for (int k = variances.length - 2; k > 0; k--) {
      variances[k] = Math.max(variances[k], variances[k + 1]);
    }
    variances[0] = Math.max(variances[0], leastVarianceOfValue(levels));
    return variances;
  }

  /** Half of what the levels have seen, which leaves room for chance and for the step. */
  static double leastVarianceOfValue(List<Level> levels) {
    return levels.stream()
            .mapToDouble(level -> level.moments.variance(LevelJob.FINE))
            .average()
            .orElse(0)
        / 2;
  }

  /** A difference that varies more than the value itself gains nothing. */
  static boolean isWild(List<Level> levels) {
    double spread = levels.get(levels.size() - 1).moments.variance(LevelJob.FINE);
    return levels.size() > 1 && spread > 0 && levels.get(1).variance() > 2 * spread;
  }

  /**
   * What the finer levels would still add, if their means go on falling by the ratio seen so far
   * (Giles, 2015). The ratio is held between the first order of smooth models and the half order
   * that events can bring.
   */
  static double bias(List<Level> levels) {
    int last = levels.size() - 1;
    if (last < 3) {
      return Double.NaN;
    }
    double[] means =
        levels.subList(last - 2, last + 1).stream().mapToDouble(Level::significantMean).toArray();
    double ratio =
        means[2] == 0 ? 2 : Math.max(Math.sqrt(2), Math.min(2, Math.sqrt(means[0] / means[2])));
    return Math.max(means[2], Math.max(means[1] / ratio, means[0] / (ratio * ratio))) / (ratio - 1);
  }

  static void warnOfVariances(List<Level> levels, boolean thresholds, Notes notes) {
    int last = levels.size() - 1;
    double first = last < 3 ? 0 : levels.get(Math.max(1, last - 3)).variance();
    if (levels.get(last).sightings() >= Level.TRUSTED_SIGHTINGS
        && first > ROUNDING * levels.get(last).moments.variance(LevelJob.FINE)
        && ((!thresholds && levels.get(last).variance() > STAGNANT * first) || isWild(levels))) {
      notes.add(
          "warning: the level variances do not fall, so multilevel sampling gains little and its error may be understated. Begin with a smaller --noise-step, or use --estimator mc");
    }
  }
}
