package org.qssc.internal.run;

import org.qssc.internal.solve.Monitor;

/** The monitor of a path that only has to notice being cancelled. */
public class Watch extends Monitor {
  private final Setup setup;

  public Watch(Setup setup) {
    this.setup = setup;
  }

  @Override
  public void progress(double time) {
    setup.checkCancelled();
  }
}
