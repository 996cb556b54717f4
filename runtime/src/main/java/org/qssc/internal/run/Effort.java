package org.qssc.internal.run;

import java.io.Serializable;

/** What a piece of simulation took. */
public record Effort(long steps, long events, long draws, long nanos) implements Serializable {
  public static final Effort NONE = new Effort(0, 0, 0, 0);

  public Effort plus(Effort other) {
    return new Effort(
        steps + other.steps, events + other.events, draws + other.draws, nanos + other.nanos);
  }

  public Effort taking(long otherNanos) {
    return new Effort(steps, events, draws, otherNanos);
  }

  public double milliseconds() {
    return (double) nanos / 1e6;
  }
}
