package org.qssc.internal.code;

/** Receives what the structural routines report. */
public class Visitor {
  /**
   * A member of a family, with its loop indices in the cursor; an equation gives the id that it
   * defines.
   */
  public void member(int target) {}

  public void state(int id) {}

  public void algebraic(int id) {}

  public void discrete(int slot) {}

  public void noise(int index, int site) {}

  public void column(int variable, int address) {}
}
