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

  public void begin(Lanes lanes, double time) {
    for (LaneGauge gauge : gauges) {
      gauge.begin(lanes, time);
    }
  }

  /** The lanes have just taken a step between two times. */
  public void follow(Lanes lanes, double from, double to) {
    for (LaneGauge gauge : gauges) {
      gauge.follow(lanes, from, to);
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
