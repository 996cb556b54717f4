package org.qssc.internal.solve;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.ResetClocks;

/**
 * How far ahead a Taylor series may be trusted. A model states no time scale of its own, so these
 * are shares of the run, or of the time that has passed.
 *
 * @param earliest what counts as passed at the start
 * @param clocks null with given tolerances
 */
public record Horizons(double start, double run, double earliest, @Nullable ResetClocks clocks) {
  /** With a step's stages, this sees a pulse of a hundredth of a sawtooth's period. */
  private static final int LOOKS_PER_PERIOD = 32;

  /** As often as the default grid has rows: what shows in a default plot is not passed over. */
  private static final int LOOKS_PER_RUN = 500;

  /** However far the stop time, an early pulse of a hundredth of its own time is looked into. */
  private static final int LOOKS_PER_PAST = 64;

  /**
   * Without given tolerances, that holds from this share of the run on; with them, from one unit of
   * time.
   */
  private static final double EARLIEST_SHARE = 1e-4;

  /** Short enough for a model's fastest start, and yet a dozen growths from the longest look. */
  private static final double FIRST_SHARE = 1e-6;

  /** Halving stops here, where a function that still disagrees must have a jump or a pole. */
  private static final double SHORTEST_SHARE = 1e-12;

  /** A shorter span is lost in the clock's rounding. */
  private static final int SHORTEST_TICKS = 4;

  public static Horizons of(Plan plan, Instance instance) {
    double run = Math.max(plan.span(), Double.MIN_NORMAL);
    return new Horizons(
        plan.start(),
        run,
        plan.tolerance().given() ? 1 : Math.min(1, EARLIEST_SHARE * run),
        plan.tolerance().given() ? null : instance.clocks());
  }

  /** Before anything is known of a function. */
  public double first() {
    return Math.min(FIRST_SHARE * run, earliest / LOOKS_PER_PAST);
  }

  /** For a function whose next turn nothing announces. */
  public double longestLook(double time) {
    double look = Math.min(run / LOOKS_PER_RUN, Math.max(time - start, earliest) / LOOKS_PER_PAST);
    return clocks == null ? look : Math.min(look, clocks.period(time) / LOOKS_PER_PERIOD);
  }

  public double shortest(double time) {
    return Math.max(
        SHORTEST_SHARE * Math.min(run, Math.max(time - start, earliest) / FIRST_SHARE),
        SHORTEST_TICKS * Math.ulp(time));
  }
}
