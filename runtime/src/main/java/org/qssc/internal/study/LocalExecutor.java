package org.qssc.internal.study;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.qssc.internal.run.Setup;
import org.qssc.internal.util.Limits;
import org.qssc.internal.util.Tasks;

/** Does a job on this machine's threads, with only a few results waiting at a time. */
public final class LocalExecutor implements Executor {
  @Override
  public <R extends Serializable> void run(Setup setup, Job<R> job, Consumer<R> inOrder) {
    int threads = (int) Math.min(setup.settings().threads, job.chunks());
    if (threads <= 1) {
      LongFunction<R> worker = job.worker(setup);
      for (long chunk = 0; chunk < job.chunks(); chunk++) {
        inOrder.accept(worker.apply(chunk));
      }
      return;
    }
    ExecutorService pool =
        Executors.newFixedThreadPool(
            threads,
            task -> {
              Thread thread = new Thread(null, task, "qssc worker", Limits.STACK_BYTES);
              thread.setDaemon(true);
              return thread;
            });
    Map<Thread, LongFunction<R>> workers = new ConcurrentHashMap<>();
    try {
      ArrayDeque<Future<R>> pending = new ArrayDeque<>();
      for (long next = 0; next < job.chunks() || !pending.isEmpty(); ) {
        if (next < job.chunks() && pending.size() < 4 * threads) {
          long chunk = next++;
          pending.add(
              pool.submit(
                  () ->
                      workers
                          .computeIfAbsent(Thread.currentThread(), thread -> job.worker(setup))
                          .apply(chunk)));
        } else {
          inOrder.accept(Tasks.await(pending.remove()));
        }
      }
    } finally {
      pool.shutdownNow();
    }
  }
}
