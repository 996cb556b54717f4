package org.qssc.internal.measure;

import java.util.List;

/** What {@link Meter} does for one path, for a block of Euler-Maruyama paths. */
public final class LaneMeter {
  private final Measures measures;
  private final LaneGauge[] gauges;

  LaneMeter(Measures measures, List<LaneGauge> gauges) {
    this.measures = measures;
    this.gauges = gauges.toArray(new LaneGauge[0]);
  }

  /** The lanes hold each state's start values. */
  public void begin(double[][] lanes) {
    for (LaneGauge gauge : gauges) {
      gauge.begin(lanes);
    }
  }

  /** So many lanes have just taken a step between two times. */
  public void follow(double[][] lanes, int count, double from, double to) {
    for (LaneGauge gauge : gauges) {
      gauge.follow(lanes, count, from, to);
    }
  }

  /** The measures of a lane at the end of its path. */
  public double[] finish(int lane) {
    for (LaneGauge gauge : gauges) {
      gauge.show(lane);
    }
    return measures.finalValues();
  }
}
