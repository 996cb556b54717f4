package org.qssc;

/** The model is wrong, as found by the compiler or when it was instantiated. */
public final class ModelException extends QsscException {
  private static final long serialVersionUID = 1;

  public ModelException(String message) {
    super(message);
  }
}
