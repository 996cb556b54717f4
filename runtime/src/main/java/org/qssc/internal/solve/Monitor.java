package org.qssc.internal.solve;

import org.jspecify.annotations.Nullable;

/** Hears from a running solver. */
public class Monitor {
  private @Nullable Tracer tracer;

  public @Nullable Tracer tracer() {
    return tracer;
  }

  /** Before any solver is made. */
  public void trace(@Nullable Tracer with) {
    tracer = with;
  }

  /** See {@link Tracer#pass}. */
  public final void pass(double time, int touched, boolean event) {
    if (tracer != null) {
      tracer.pass(time, touched, event);
    }
  }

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
