package org.qssc.internal.engine.chance;

import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.LiteralLevels;
import org.qssc.internal.meta.Space;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.util.Decimal;

/** Evaluates the rates of jumps, and refuses those that make no sense. */
final class RateReader {
  /** A rate that is kept by subtraction may end this share of the greatest rate below 0. */
  private static final double ROUNDING = 1e-12;

  /** Before any rate has been large, terms of size 1 may still have cancelled. */
  private static final double LEAST_PEAK = 1e-2;

  private final Instance instance;
  private final Frame frame;
  private final int[] family;
  private double peak;

  RateReader(Instance instance) {
    this.instance = instance;
    frame = instance.frame();
    family = instance.structure().members().of(Space.WATCHER);
  }

  void reset() {
    peak = LEAST_PEAK;
  }

  void note(double rate) {
    if (rate > peak) {
      peak = rate;
    }
  }

  /** The states' own error may take it below 0 by {@code noise}. */
  double read(int id, double time, double noise) {
    double rate =
        Fixed.WATCH.run(
            frame, Fixed.ONE_JUMP_FAMILY < 0 ? family[id] : Fixed.ONE_JUMP_FAMILY, id, time);
    if (!(rate >= 0 && rate < Roots.NEVER)) {
      return mend(id, time, rate, noise);
    }
    note(rate);
    return rate;
  }

  private double mend(int id, double time, double found, double noise) {
    double rate = found;
    if (Fixed.CURVED_WATCHERS && Double.isNaN(rate)) {
      LiteralLevels literal = new LiteralLevels(instance);
      literal.apply(Space.WATCHER, id, time);
      rate = Fixed.WATCH.run(frame, family[id], id, time);
      literal.restore();
    }
    if (!(rate >= -noise - ROUNDING * peak && rate < Roots.NEVER)) {
      throw instance.fault(
          Space.WATCHER,
          id,
          "the rate of this clause{} is "
              + (rate < 0 ? "negative" : "not finite")
              + ": "
              + Decimal.toString(rate)
              + ". A rate must be a finite number, 0 or more; max(0, rate) cuts one off");
    }
    return Math.max(0, rate);
  }
}
