package org.qssc.internal.util;

/** Limits that the compiler and the runtime share. */
public final class Limits {
  /** Elements of one model, nodes or edges of one graph, and turns of one while-loop. */
  public static final int ELEMENTS = 100_000_000;

  /**
   * Noise samples, fixed steps, batches or ticks of one path, and paths of one ensemble: more would
   * take hours.
   */
  public static final double SAMPLES = 1e10;

  /** A thread's stack: room for the deepest recursion that a model's functions are allowed. */
  public static final long STACK_BYTES = 256L << 20;

  private Limits() {}
}
