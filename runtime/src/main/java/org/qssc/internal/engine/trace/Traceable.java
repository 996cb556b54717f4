package org.qssc.internal.engine.trace;

import org.jspecify.annotations.Nullable;

/** What gauges need of a solver, beside the polynomials in the frame. */
public interface Traceable {
  /** Null if those polynomials are the trajectories. */
  default @Nullable DenseOutput denseOutput() {
    return null;
  }

  default @Nullable Settling settling() {
    return null;
  }
}
