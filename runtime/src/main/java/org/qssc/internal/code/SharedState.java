package org.qssc.internal.code;

/**
 * Who has called C that may keep state. No dependency graph shows that a clause's call changes what
 * an equation's call returns, so that is assumed once both have been made.
 */
public final class SharedState {
  private boolean inClause;
  private boolean readByEquations;
  private boolean changedByClauses;
  private boolean changedLately;

  /** After the initial sections, whose calls do not count. */
  public void beginRun() {
    inClause = false;
    readByEquations = false;
    changedByClauses = false;
    changedLately = false;
  }

  public void setInClause(boolean running) {
    inClause = running;
  }

  void noteCall() {
    readByEquations |= !inClause;
    changedByClauses |= inClause;
    changedLately |= inClause;
  }

  /** Whether equations or conditions may give other values than when this was last asked. */
  public boolean takeChange() {
    boolean changed = changedLately && readByEquations;
    changedLately = false;
    return changed;
  }

  /** Whether equations have read a copy of the state that another's clauses have changed. */
  public boolean isBehind(SharedState original) {
    return readByEquations && original.changedByClauses;
  }
}
