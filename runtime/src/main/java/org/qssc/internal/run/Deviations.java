package org.qssc.internal.run;

/**
 * The root mean square by which some series miss their references, beside the references' spread.
 */
final class Deviations {
  private final double[] mean;
  private final double[] spread;
  private final double[] miss;
  private final long[] count;

  Deviations(int series) {
    mean = new double[series];
    spread = new double[series];
    miss = new double[series];
    count = new long[series];
  }

  int size() {
    return mean.length;
  }

  // Welford's update.
  void add(int series, double reference, double value) {
    double offset = reference - mean[series];
    mean[series] += offset / (double) ++count[series];
    spread[series] += offset * (reference - mean[series]);
    miss[series] += (value - reference) * (value - reference);
  }

  boolean areWithin(double share) {
    for (int series = 0; series < mean.length; series++) {
      if (!(miss[series] <= share * share * spread[series])) {
        return false;
      }
    }
    return true;
  }
}
