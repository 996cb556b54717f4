package org.qssc.internal.solve;

/** Hears from a running solver. */
public class Monitor {
  /** Called every few hundred steps; it may throw to end the run. */
  public void progress(double time) {}

  /** Whether the calls below are wanted. */
  public boolean detailed() {
    return false;
  }

  public void stepped(double time) {}

  /** Something may be about to change at this instant. */
  public void beforeEvent(double time) {}

  public void fired(double time, int clause, int branch) {}

  /** Something did change. */
  public void afterEvent(double time) {}
}
