package org.qssc.compiler.internal.report;

import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.qssc.internal.util.Tasks;

/**
 * Runs the compiler's recursive passes on a stack that its stated limits cannot exhaust, whatever
 * the caller's thread has.
 */
public final class DeepStack {
  private static final long BYTES = 1L << 30;

  private DeepStack() {}

  public static <T> T call(Supplier<T> work) {
    FutureTask<T> task = new FutureTask<>(work::get);
    Thread thread = new Thread(null, task, "qssc compiler", BYTES);
    thread.setDaemon(true);
    thread.start();
    return Tasks.await(task);
  }
}
