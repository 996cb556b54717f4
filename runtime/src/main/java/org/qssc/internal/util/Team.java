package org.qssc.internal.util;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Threads that do some short tasks at once, again and again. They wait by spinning, since waking
 * one takes longer than a task, and end when no more tasks come. The caller does what nobody else
 * has claimed, so a late thread delays nothing.
 */
public final class Team {
  private static final long PATIENCE_NANOS = 5_000_000;
  private static final int SPINS_PER_YIELD = 256;

  /** Work on the elements from one index up to another. */
  public interface Stretch {
    void run(int part, int from, int to);
  }

  private static final class Round {
    final IntConsumer task;
    final AtomicIntegerArray claimed;
    final AtomicInteger left;
    final @Nullable Throwable[] failures;

    Round(int count, IntConsumer task) {
      this.task = task;
      claimed = new AtomicIntegerArray(count);
      left = new AtomicInteger(count);
      failures = new Throwable[count];
    }

    /** Each seat begins with the same tasks every time, whose data its cache holds. */
    void join(int seat, int seats) {
      for (int k = 0; k < failures.length; k++) {
        int part = (seat * failures.length / seats + k) % failures.length;
        if (claimed.get(part) == 0 && claimed.compareAndSet(part, 0, 1)) {
          try {
            task.accept(part);
          } catch (RuntimeException | Error failure) {
            failures[part] = failure;
          }
          left.decrementAndGet();
        }
      }
    }
  }

  public final int parts;
  public final int threads;
  private final AtomicIntegerArray seated;
  private volatile @Nullable Round current;

  public Team(int parts, int threads) {
    this.parts = parts;
    this.threads = Math.min(parts, threads);
    seated = new AtomicIntegerArray(this.threads);
  }

  /** Runs a task for each part. If several fail, the first part's failure is thrown. */
  public void each(IntConsumer task) {
    Round round = new Round(parts, task);
    current = round;
    for (int seat = 1; seat < threads; seat++) {
      if (seated.get(seat) == 0) {
        hire(seat);
      }
    }
    round.join(0, threads);
    for (int spins = 1; round.left.get() > 0; spins++) {
      pause(spins);
    }
    for (Throwable failure : round.failures) {
      if (failure instanceof Error error) {
        throw error;
      } else if (failure instanceof RuntimeException exception) {
        throw exception;
      }
    }
  }

  public void share(int length, Stretch work) {
    each(
        part ->
            work.run(
                part,
                (int) ((long) length * part / parts),
                (int) ((long) length * (part + 1) / parts)));
  }

  private void hire(int seat) {
    seated.set(seat, 1);
    Thread thread = new Thread(null, () -> serve(seat), "qssc part", Limits.STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
  }

  private void serve(int seat) {
    Round last = null;
    long idleSince = System.nanoTime();
    for (int spins = 1;
        spins % SPINS_PER_YIELD != 0 || System.nanoTime() - idleSince < PATIENCE_NANOS;
        spins++) {
      Round round = current;
      if (round != null && round != last) {
        round.join(seat, threads);
        last = round;
        idleSince = System.nanoTime();
      } else {
        pause(spins);
      }
    }
    seated.set(seat, 0);
  }

  @SuppressWarnings("ThreadPriorityCheck") // With more threads than cores, spinning must give way.
  private static void pause(int spins) {
    if (spins % SPINS_PER_YIELD == 0) {
      Thread.yield();
    } else {
      Thread.onSpinWait();
    }
  }
}
