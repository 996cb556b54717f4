package org.qssc.internal.meta;

/** What the members of a family are. The ordinals are stored in generated classes. */
public enum FamilyKind {
  DERIVATIVE(Space.STATE),
  ALGEBRAIC(Space.ALGEBRAIC),
  /** A term of a sum that is kept up to date term by term. */
  TERM(Space.ALGEBRAIC),
  /** Watches the sign of a function: its level is −1, 0 or 1. */
  SIGN(Space.WATCHER),
  /** Watches a function's floor, which is its level. */
  FLOOR(Space.WATCHER),
  /** Its level is 1 at start + k·interval, and else 0. */
  SAMPLE(Space.WATCHER),
  /** Its level is 1 at random instants, and else 0. */
  JUMP(Space.WATCHER),
  CLAUSE(Space.CLAUSE);

  private final Space space;

  FamilyKind(Space space) {
    this.space = space;
  }

  public Space space() {
    return space;
  }

  /**
   * An equation's members take the ids of the elements they define; others get a box of ids of
   * their own.
   */
  public boolean isEquation() {
    return this == DERIVATIVE || this == ALGEBRAIC;
  }
}
