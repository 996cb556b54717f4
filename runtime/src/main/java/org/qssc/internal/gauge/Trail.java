package org.qssc.internal.gauge;

import org.jspecify.annotations.Nullable;

/** A gauge as an engine serves it: what its variable is like, and where its last piece ended. */
public final class Trail {
  /** How a variable moves while no state changes its course. */
  public enum Motion {
    /** As the states do: it is one, or linear in them and in time. */
    LINEAR,
    /** As a smooth function of states, whose steps announce its turns. */
    CURVED,
    /** With a sine of time or of an angle, which whole periods lead back to its start. */
    WAVY,
    /** In ways that only a look can show. */
    UNFORESEEABLE
  }

  public final Gauge gauge;

  /** The variable's id or slot. */
  public final int address;

  /** That of its equation, if it is algebraic. */
  public final int family;

  public final boolean linear;
  public final boolean wavy;

  /** Whether the ends of a piece do not vouch for what lies between them. */
  public final boolean probed;

  /** Whether a piece that fits is needed only for its mean. */
  public final boolean onlyMean;

  /** The next in its chain of a {@link Course}. */
  public @Nullable Trail next;

  /** The value where the last series ended, and when that was. */
  public double reached;

  public double reachedAt;

  /** The value and the slope at {@link Course#knotAt}. */
  public double knot;

  public double slope;

  /** The term in u³ of the piece before that, or NaN if it tells nothing of the next. */
  public double lastCubic;

  /** The largest magnitude that has been seen. */
  public double size;

  /** So many pieces go by before another series is tried. */
  public int resting;

  /** Which of the two probes was taken last. */
  public boolean lookedAtSecond;

  /** Whether a piece must fit at both, since the one before did not. */
  public boolean doubted;

  public Trail(Gauge gauge, int address, int family, Motion motion) {
    this.gauge = gauge;
    this.address = address;
    this.family = family;
    linear = motion == Motion.LINEAR;
    wavy = motion == Motion.WAVY;
    probed = wavy || motion == Motion.UNFORESEEABLE;
    onlyMean = gauge.wantsOnlyMean();
  }

  /** Takes two values into the size, and returns that. */
  public double grow(double one, double other) {
    double larger = Math.abs(one) > Math.abs(other) ? Math.abs(one) : Math.abs(other);
    if (larger > size && larger < Double.POSITIVE_INFINITY) {
      size = larger;
    }
    return size;
  }

  public void reset() {
    gauge.reset();
    reachedAt = Double.NaN;
    size = 0;
    resting = 0;
    lookedAtSecond = true;
    doubted = probed;
  }
}
