package org.qssc.internal.code;

/** The routines of a model. Generated classes store the ordinals, so new ones go last. */
public enum Purpose {
  /** Sizes the variables and evaluates bindings and start values. */
  DECLARE,
  /** Initial equations and algorithms, then the hoisted parameter expressions. */
  INITIALIZE,
  HOIST,
  /** Tells the visitor each member of a family. */
  ENUMERATE,
  /** Tells the visitor what a member reads directly, checking its subscripts. */
  READS,
  /** Tells the visitor the columns that the annotation asks for. */
  COLUMNS,
  /** A derivative's series on q, with one to three coefficients. */
  DERIVATIVE_1,
  DERIVATIVE_2,
  DERIVATIVE_3,
  /**
   * The same, fused with advancing the state and finding the wait until its next step, which it
   * returns.
   */
  UPDATE_1,
  UPDATE_2,
  UPDATE_3,
  /** A derivative's value with relations taken as they stand, not as the last event left them. */
  DERIVATIVE_LITERAL,
  /** The partial derivative by the state itself, and by {@link Frame#seed}. */
  DIAGONAL,
  PARTIAL,
  /** A condition's or rate's series on x, for states of degree one to three. */
  WATCH_1,
  WATCH_2,
  WATCH_3,
  /** The mask of a when-clause's conditions that hold. */
  TEST,
  /** The body of branch {@link Frame#branch}. */
  FIRE,
  /** The noise term of a derivative on x, and its derivative at q0 in the direction q1. */
  NOISE,
  NOISE_SLOPE,
  /** One Euler-Maruyama step of {@code id} paths in {@link Frame#lanes}. */
  BLOCK_STEP,
  /** Algebraic variables, in each of the ways in which the routines above read states. */
  ALGEBRAIC_Q1,
  ALGEBRAIC_Q2,
  ALGEBRAIC_Q3,
  ALGEBRAIC_LITERAL,
  ALGEBRAIC_PARTIAL,
  ALGEBRAIC_VALUE,
  ALGEBRAIC_X1,
  ALGEBRAIC_X2,
  ALGEBRAIC_X3,
  ALGEBRAIC_PRE,
  ALGEBRAIC_DIRECTION,
  /** All derivatives at once, from {@link Frame#values} into {@link Frame#slopes}. */
  SWEEP,
  /**
   * For each condition on states, a number that is positive if {@link Frame#values} agree with its
   * level: the level times the function, for a sign. They go into {@link Frame#byWatcher}.
   */
  CONDITION_SWEEP,
  /** Algebraic variables, as those two read states. */
  ALGEBRAIC_DENSE,
  /**
   * A number that tells the signs of an equation's divisors at {@link Frame#values}, with its value
   * in c1. Relations are taken as they stand.
   */
  DIVISORS,
  /**
   * The rates of all jumps that read no state or time, into {@link Frame#byWatcher} at their
   * level's slot less {@code id}.
   */
  RATE_SWEEP,
  /**
   * As {@link #CONDITION_SWEEP}, with 0 where that gives a positive number, and never 0 elsewhere.
   */
  SUSPECT_SWEEP,
  /** Takes {@link Frame#values} one Euler step of {@link Frame#step} on, and spoils the slopes. */
  EULER_SWEEP,
  /** The derivative of a loop's equation by {@link Loops#seeds}, in c1. */
  LOOP_SLOPE,
  /** Where the search for an algebraic element begins. */
  GUESS,
  /** As {@link #SWEEP}, for the frame's {@link Share} of each family. */
  PART_SWEEP,
  /** Tells the visitor all that a clause's bodies may read and write. */
  TOUCHES,
  /**
   * For {@code id} paths, the algebraic element whose id stands for the family, into the last of
   * {@link Frame#lanes}. Its parts that only time moves follow there. Returns 0 if it has no such
   * code, and else one more than their number.
   */
  BLOCK_VALUE,
  /** Algebraic variables with their slopes, where a step ends; see {@link StateValues#endSlope}. */
  ALGEBRAIC_TANGENT;

  /** The number of coefficients that a routine for algebraic variables gives. */
  int width() {
    return switch (this) {
      case ALGEBRAIC_Q2, ALGEBRAIC_X1, ALGEBRAIC_PARTIAL, ALGEBRAIC_DIRECTION, ALGEBRAIC_TANGENT ->
          2;
      case ALGEBRAIC_Q3, ALGEBRAIC_X2 -> 3;
      case ALGEBRAIC_X3 -> 4;
      default -> 1;
    };
  }
}
