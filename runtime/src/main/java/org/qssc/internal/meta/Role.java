package org.qssc.internal.meta;

/** What a variable is to the solver. The ordinals are stored in generated classes. */
public enum Role {
  STATE,
  ALGEBRAIC,
  DISCRETE,
  PARAMETER,
  CONSTANT,
  /** A function's own variable. */
  LOCAL
}
