package org.qssc.internal.code;

/** Generated code for one {@link Purpose}, over all the families of a model. */
public interface Routine {
  /**
   * Runs for member {@code id} of a family. A series returns its value and leaves its higher Taylor
   * coefficients in the frame.
   */
  double run(Frame frame, int family, int id, double time);
}
