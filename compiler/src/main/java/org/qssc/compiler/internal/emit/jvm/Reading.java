package org.qssc.compiler.internal.emit.jvm;

import org.qssc.internal.code.Purpose;

/**
 * How generated code reads states.
 *
 * @param width the number of coefficients in each series
 * @param degree the highest power that the polynomial being read may have
 * @param algebraics the routine that evaluates algebraic variables in the same way
 */
record Reading(Source source, int width, int degree, Purpose algebraics) {
  enum Source {
    /** The series in time of q. */
    Q,
    /** The value of x, wherever the solver keeps it. */
    X,
    /** The value and the slope of x where a step ends, wherever the solver keeps them. */
    TANGENT,
    /** The series of q or x, whichever conditions are to read. */
    WATCHED,
    /** q's value, and the derivative by the frame's seed. */
    PARTIAL,
    /** The same, where the seed is the member's own state. */
    DIAGONAL,
    /** q0, and the derivative in the direction q1. */
    DIRECTION,
    /** Everything as it was before the event. */
    PRE,
    /** One path of a block. */
    LANES,
    /** The frame's dense values. */
    DENSE,
    /** Values as the loop in hand reads them, and the derivative by its seeds. */
    LOOP
  }

  static final Reading VALUE = new Reading(Source.X, 1, 3, Purpose.ALGEBRAIC_VALUE);
  static final Reading TANGENT = new Reading(Source.TANGENT, 2, 3, Purpose.ALGEBRAIC_TANGENT);
  static final Reading LITERAL = new Reading(Source.Q, 1, 2, Purpose.ALGEBRAIC_LITERAL);
  static final Reading PARTIAL = new Reading(Source.PARTIAL, 2, 2, Purpose.ALGEBRAIC_PARTIAL);
  static final Reading DIAGONAL = new Reading(Source.DIAGONAL, 2, 2, Purpose.ALGEBRAIC_PARTIAL);
  static final Reading DIRECTION = new Reading(Source.DIRECTION, 2, 0, Purpose.ALGEBRAIC_DIRECTION);
  static final Reading PRE = new Reading(Source.PRE, 1, 3, Purpose.ALGEBRAIC_PRE);
  static final Reading LANES = new Reading(Source.LANES, 1, 0, Purpose.ALGEBRAIC_VALUE);

  static final Reading DENSE = new Reading(Source.DENSE, 1, 0, Purpose.ALGEBRAIC_DENSE);

  static final Reading LOOP = new Reading(Source.LOOP, 2, 0, Purpose.LOOP_SLOPE);

  static Reading quantized(int order) {
    return new Reading(
        Source.Q, order, order - 1, Purpose.values()[Purpose.ALGEBRAIC_Q1.ordinal() + order - 1]);
  }

  static Reading trajectory(int degree) {
    return new Reading(
        Source.WATCHED,
        degree + 1,
        degree,
        Purpose.values()[Purpose.ALGEBRAIC_X1.ordinal() + degree - 1]);
  }

  /** Inside a function, only the width matters. */
  static Reading function(int width) {
    return new Reading(Source.X, width, 0, Purpose.ALGEBRAIC_VALUE);
  }

  boolean followsTime() {
    return source == Source.Q
        || source == Source.X
        || source == Source.TANGENT
        || source == Source.WATCHED;
  }
}
