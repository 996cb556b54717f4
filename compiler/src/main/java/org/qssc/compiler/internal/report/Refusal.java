package org.qssc.compiler.internal.report;

import org.qssc.internal.meta.Sources;

/** Abandons the construct in hand, with a place and a cause. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int site;

  public Refusal(int site, String message) {
    super(message, null, false, false);
    this.site = site;
  }

  /** For a use of something whose own fault is already in the log. */
  public static Refusal alreadyReported() {
    return new Refusal(Sources.NOWHERE, "");
  }

  public int site() {
    return site;
  }
}
