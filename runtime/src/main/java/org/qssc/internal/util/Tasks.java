package org.qssc.internal.util;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.qssc.CancelledException;

/** Waiting for other threads. */
public final class Tasks {
  private Tasks() {}

  /** The result, or else what the task threw, as it was thrown. */
  public static <T> T await(Future<T> task) {
    try {
      return task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException("the thread was interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e.getCause());
    }
  }
}
