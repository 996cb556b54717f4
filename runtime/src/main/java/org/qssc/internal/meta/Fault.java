package org.qssc.internal.meta;

/** A model's code cannot go on. Whoever called it knows the phase and adds the time. */
public final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int site;

  public Fault(int site, String message) {
    super(message, null, false, false);
    this.site = site;
  }

  public int site() {
    return site;
  }
}
