package org.qssc.internal.solve;

/**
 * How far ahead a Taylor series may be trusted. A model states no time scale of its own, so these
 * are shares of the run.
 */
public record Horizons(double run) {
  /** As often as the default grid has rows: what shows in a default plot is not passed over. */
  private static final int LOOKS_PER_RUN = 500;

  /** Short enough for a model's fastest start, and yet a dozen growths from the longest look. */
  private static final double FIRST_SHARE = 1e-6;

  /** Halving stops here, where a function that still disagrees must have a jump or a pole. */
  private static final double SHORTEST_SHARE = 1e-12;

  /** A shorter span is lost in the clock's rounding. */
  private static final int SHORTEST_TICKS = 4;

  public static Horizons of(Plan plan) {
    return new Horizons(Math.max(plan.span(), Double.MIN_NORMAL));
  }

  /** Before anything is known of a function. */
  public double first() {
    return FIRST_SHARE * run;
  }

  /** For a function whose next turn nothing announces. */
  public double longestLook() {
    return run / LOOKS_PER_RUN;
  }

  public double shortest(double time) {
    return Math.max(SHORTEST_SHARE * run, SHORTEST_TICKS * Math.ulp(time));
  }
}
