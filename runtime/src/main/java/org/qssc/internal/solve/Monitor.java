package org.qssc.internal.solve;

import java.util.BitSet;
import java.util.List;

/** Hears from a running solver. */
public class Monitor {
  private final BitSet traced = new BitSet();
  private List<Tracer> tracers = List.of();

  public List<Tracer> tracers() {
    return tracers;
  }

  /** Before any solver is made. */
  public void trace(List<? extends Tracer> with) {
    tracers = List.copyOf(with);
    traced.clear();
    for (Tracer tracer : tracers) {
      for (int state : tracer.course().inputs) {
        traced.set(state);
      }
    }
  }

  public final boolean traces(int state) {
    return traced.get(state);
  }

  /** Called every few hundred steps; it may throw to end the run. */
  public void progress(double time) {}

  /**
   * Whether {@link #nearEvent} is wanted. Unlike {@link #detailed}, that leaves the engine its
   * short cuts.
   */
  public boolean glimpses() {
    return false;
  }

  /** The values still stand as they were before an event, other than a lone jump. */
  public void nearEvent(double time) {}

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
