package org.qssc.internal.study;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.RowObserver;
import org.qssc.internal.column.Header;
import org.qssc.internal.run.Effort;

/** Something that gives a table over time: one path, an ensemble or a sweep. */
public interface Study {

  /** It instantiates the model, so that what is wrong shows before anything is written. */
  Header header();

  /** May be called again, with the same result. */
  Effort run(Executor executor, RowObserver observer);

  /** Its names are known at once, and its values after a run. */
  Measured measured();

  /** The columns of a path's last row, with its measures after them. */
  List<String> finalColumns();

  /** Passes on that row of each path, with the path's number in the place of the time. */
  void observeFinals(@Nullable RowObserver observer);
}
