package org.qssc.internal.meta;

/**
 * A variable or array of a compiled model.
 *
 * @param layoutAt where the frame's ints hold its base and then its sizes
 * @param fixedPlace those ints, if the compiler knew them; else empty
 * @param twin for an array with both states and algebraic elements, the index of its other half;
 *     else −1
 * @param nominal for a state, its typical size, which scales the absolute tolerance; else 1
 */
public record VariableInfo(
    String name,
    Role role,
    ValueType type,
    int rank,
    int site,
    int flags,
    int layoutAt,
    int[] fixedPlace,
    int twin,
    double nominal,
    String unit,
    String description) {
  /** Made by the compiler. */
  public static final int HIDDEN = 1;

  /**
   * A parameter that shapes the model, as a size or a delay does, so that it cannot change in
   * mid-run.
   */
  public static final int STRUCTURAL = 2;

  /** The initial section gives it a value. */
  public static final int INITIALIZED = 4;

  /** It changes only at events, even if an equation defines it. */
  public static final int STEPWISE = 8;

  public static final int FINAL = 16;

  /** A state whose error is to be held to its nominal value, however large it grows. */
  public static final int UNBOUNDED = 32;

  /** A discrete array whose sums over neighbours are kept; hoisting adds them up anew. */
  public static final int SUMMED = 64;

  /** It is written only if it is asked for by name. */
  public static final int PROTECTED = 128;

  /** A table may drive it. As a state, it follows a hidden slope. */
  public static final int INPUT = 256;

  public static final int OUTPUT = 512;

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }
}
