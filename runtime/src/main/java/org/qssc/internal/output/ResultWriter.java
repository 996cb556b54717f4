package org.qssc.internal.output;

import java.io.File;
import org.jspecify.annotations.Nullable;
import org.qssc.RowObserver;

/** Streams rows to a result in some format. */
public interface ResultWriter extends RowObserver {
  /** Puts the complete result in its place. */
  void commit();

  /** Leaves the earlier result alone. Returns where the rows so far are, if there are any. */
  @Nullable File abandon();
}
