package org.qssc.compiler.internal.ir;

/** The kinds of scalar expression, with the symbol and operands of each. */
public enum Op {
  CONSTANT,
  TIME,
  /** An Index. */
  INDEX,
  /** A Variable, with subscripts. */
  REF,
  /**
   * The derivative of a REF or a DER, and in a flat model of any expression; none is left once
   * equations are solved.
   */
  DER,
  /** The value of its operand before the event. */
  PRE,
  /** A Variable's size in the dimension that the value gives. */
  SIZE,
  /** The id or slot of a REF or LEVEL, with its subscripts checked. */
  ADDRESS,
  /** A watcher's Family.Name, with its loop indices. */
  LEVEL,
  /** The noise term that the derivative in hand holds. */
  HELD,
  /** whiteNoise(index) */
  NOISE,
  /** sample(start, interval) and occurs(rate), until they become levels. */
  SAMPLE,
  OCCURS,
  /** A value, its delay and the longest delay; none is left in a flat model. */
  DELAY,
  NO_EVENT,
  /** The actual value, then the simplified one; none is left once equations are solved. */
  HOMOTOPY,
  /**
   * A value, then its time derivative as an annotation gives it; none is left once the index is
   * reduced.
   */
  SLOPED,
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  NEGATE,
  POWER,
  /** A MathFunction of one operand. */
  APPLY,
  ATAN2,
  MIN,
  MAX,
  LESS,
  LESS_EQUAL,
  EQUAL,
  /** Also and, or and not. */
  IF,
  /** A position from 1, then the items to choose from. */
  PICK,
  /** Reductions over an Index: from, step, to, term. */
  SUM,
  PRODUCT,
  LEAST,
  GREATEST,
  /** The Family.Name of its terms, and the SUM that it stands for. */
  RUNNING_SUM,
  /** An array argument, one dimension at a time: an Index, then the size and the element. */
  ARRAY,
  /**
   * A UserFunction, with the output's position as the value: the arguments, then the output's
   * subscripts.
   */
  CALL,
  /** A Variable of the function that a {@code Stmt.With} called, with subscripts. */
  RESULT,
  /** An Intrinsic, with its arguments. */
  RUNTIME,
  /** A JavaMethod, with its arguments. */
  EXTERNAL;

  public boolean isReduction() {
    return this == SUM || this == PRODUCT || this == LEAST || this == GREATEST;
  }
}
