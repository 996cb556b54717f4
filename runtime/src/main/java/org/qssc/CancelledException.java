package org.qssc;

/** A run was cancelled, or its thread was interrupted. */
public final class CancelledException extends QsscException {
  private static final long serialVersionUID = 1;

  public CancelledException(String message) {
    super(message);
  }
}
