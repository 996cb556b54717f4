package org.qssc.internal.study;

import java.io.Serializable;
import java.util.function.Consumer;
import org.qssc.internal.run.Setup;

/** Does the chunks of a job somewhere, and hands the results over in order. */
public interface Executor extends AutoCloseable {
  <R extends Serializable> void run(Setup setup, Job<R> job, Consumer<R> inOrder);

  @Override
  default void close() {}
}
