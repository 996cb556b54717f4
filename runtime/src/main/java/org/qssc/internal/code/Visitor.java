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

  /** What comes next is written, for 1, or read again, for 0. */
  public void writing(int on) {}

  /** The clause draws, ends the run, or keeps something outside the model's variables. */
  public void sideEffect() {}
}
