package org.qssc.internal.study;

import org.qssc.RowObserver;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.Header;

/** Something that gives a table over time: one path, an ensemble or a sweep. */
public interface Study {

  /** It instantiates the model, so that what is wrong shows before anything is written. */
  Header header();

  /** May be called again, with the same result. */
  Effort run(Executor executor, RowObserver observer);
}
