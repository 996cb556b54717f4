package org.qssc.internal.study;

import java.io.Serializable;
import java.util.function.LongFunction;
import org.qssc.internal.run.Setup;

/**
 * Work in numbered chunks. A chunk's result depends only on its number, and results are combined in
 * order, so neither threads nor machines can change an answer.
 */
public interface Job<R extends Serializable> extends Serializable {
  long chunks();

  /** Something that does chunks on one thread. */
  LongFunction<R> worker(Setup setup);

  /** About the size of a chunk's result. */
  default long resultBytes() {
    return 0;
  }
}
