package org.qssc.internal.engine.trace;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.gauge.Course;

/** What a solver does so that gauges can read its states as polynomials. */
public interface Polynomials {
  /**
   * Returns whether the polynomials in the frame now tell all that the gauges in use need between
   * two times.
   */
  default boolean expose(Course course, double from, double to) {
    return true;
  }

  default @Nullable Settling settling() {
    return null;
  }
}
