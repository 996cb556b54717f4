package org.qssc.internal.study.ensemble;

import org.qssc.internal.run.Setup;
import org.qssc.internal.study.SinglePath;
import org.qssc.internal.study.Study;

/** Chooses the study that some settings ask for. */
public final class Studies {
  private Studies() {}

  public static Study of(Setup setup) {
    return setup.settings().paths > 0 ? new Ensemble(setup) : new SinglePath(setup);
  }
}
