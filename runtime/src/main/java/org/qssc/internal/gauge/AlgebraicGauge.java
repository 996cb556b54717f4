package org.qssc.internal.gauge;

import org.jspecify.annotations.Nullable;

/** A gauge on a curved algebraic variable, and what its series carry from piece to piece. */
public final class AlgebraicGauge {
  public final Gauge gauge;

  /** Whether a look inside each piece is needed too, as a whole period leads back to its start. */
  public final boolean probed;

  /** Whether a piece that fits is needed only for its mean. */
  public final boolean onlyMean;

  /** The next in its chain of a {@link Course}. */
  public @Nullable AlgebraicGauge next;

  /** The value at {@link Gauge#servedTo}. */
  public double reached;

  /** The largest magnitude that has been seen. */
  public double size;

  /** So many pieces go by before another series is tried. */
  public int resting;

  public AlgebraicGauge(Gauge gauge, boolean probed) {
    this.gauge = gauge;

    this.probed = probed;
    onlyMean = !probed && gauge.wantsOnlyMean();
  }

  public void reset() {

    size = 0;
    resting = 0;
  }
}
