package org.qssc.internal.engine.chance;

/** How a jump that fires reaches the event iteration. */
public interface Pulses {
  /** Raises a watcher's level until the clauses of this instant have seen it. */
  void pulse(int id);

  boolean isRaised(int id);
}
