package org.qssc.internal.engine.chance;

import java.util.function.IntConsumer;

/** How a jump that fires reaches the event iteration. */
public interface Pulses extends IntConsumer {
  /** Raises a watcher's level until the clauses of this instant have seen it. */
  void pulse(int id);

  @Override
  default void accept(int id) {
    pulse(id);
  }

  boolean isRaised(int id);
}
