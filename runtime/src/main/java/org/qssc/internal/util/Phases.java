package org.qssc.internal.util;

/** For looks at a signal that must not all fall on one of its phases. */
public final class Phases {
  /** Its multiples never fall in with a period. */
  public static final double GOLDEN = 0.6180339887498949;

  private Phases() {}
}
