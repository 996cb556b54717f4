package org.qssc;

/** Anything that qssc refuses or fails at. The message is complete, and meant for the user. */
public abstract sealed class QsscException extends RuntimeException
    permits ModelException, SettingException, SimulationException, CancelledException {
  private static final long serialVersionUID = 1;

  QsscException(String message) {
    super(message);
  }
}
