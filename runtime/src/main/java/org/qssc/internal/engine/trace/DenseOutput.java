package org.qssc.internal.engine.trace;

import org.qssc.internal.gauge.Course;

/** The states within the last step of a classic method. */
public interface DenseOutput {
  /**
   * Gives the states that gauges read cubics in the frame, with the values of the dense output at
   * two times, and with its integral between them. Returns whether it could.
   */
  boolean outline(Course course, double from, double to);

  double value(int state, double time);

  /** Whether the step has not been cut, and ends at a time. */
  boolean endsAt(double time);

  /** These two are for such a time. */
  double endValue(int state, double time);

  double endSlope(int state, double time);
}
