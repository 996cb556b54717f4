package org.qssc;

/**
 * A run could not go on. The message gives the time, the variable or clause, and the seed and path
 * if chance had a part.
 */
public final class SimulationException extends QsscException {
  private static final long serialVersionUID = 1;

  public SimulationException(String message) {
    super(message);
  }
}
