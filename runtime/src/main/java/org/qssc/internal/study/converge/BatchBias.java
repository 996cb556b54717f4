package org.qssc.internal.study.converge;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.run.Setup;
import org.qssc.internal.run.Watch;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.study.Executor;
import org.qssc.internal.study.Job;
import org.qssc.internal.study.Moments;
import org.qssc.internal.study.PathRange;

/**
 * The bias and cost of batching, from exact and batched runs on the same draws. It is about the
 * first column at the stop time.
 */
public final class BatchBias {
  /** The first row is the exact run's. Events and time are per path. */
  public record Row(
      double step,
      double mean,
      double bias,
      double standardError,
      double events,
      double milliseconds) {}

  /** Series 2k holds plan k's values, and series 2k + 1 their differences from the exact ones. */
  private record Part(Moments moments, Effort[] efforts) implements Serializable {}

  private record Pairs(PathRange paths, Plan[] plans) implements Job<Part> {
    @Override
    public long chunks() {
      return paths.chunks();
    }

    @Override
    public LongFunction<Part> worker(Setup setup) {
      List<PathRunner> runners =
          Arrays.stream(plans).map(plan -> new PathRunner(setup, plan, new Watch(setup))).toList();
      return chunk -> {
        Part part = empty(plans.length);
        for (long path = paths.firstOf(chunk), end = path + paths.sizeOf(chunk);
            path < end;
            path++) {
          double exact = 0;
          for (int k = 0; k < plans.length; k++) {
            PathRunner runner = runners.get(k);
            runner.prepare(path);
            runner.solver();
            long began = System.nanoTime();
            runner.start();
            runner.advanceTo(plans[k].stop());
            part.efforts[k] =
                part.efforts[k].plus(runner.effort().taking(System.nanoTime() - began));
            double value = runner.readDefined()[0];
            exact = k == 0 ? value : exact;
            part.moments.add(2 * k, value);
            part.moments.add(2 * k + 1, value - exact);
          }
        }
        return part;
      };
    }
  }

  private BatchBias() {}

  private static Part empty(int plans) {
    return new Part(
        new Moments(2 * plans), Collections.nCopies(plans, Effort.NONE).toArray(new Effort[0]));
  }

  public static List<Row> measure(Setup setup, Executor executor, double[] steps, long paths) {
    Plan[] plans =
        DoubleStream.concat(DoubleStream.of(0), Arrays.stream(steps))
            .mapToObj(setup.plan().withConditions(Plan.Conditions.PAIRED)::withBatchStep)
            .toArray(Plan[]::new);
    Part total = empty(plans.length);
    double count = (double) paths;
    executor.run(
        setup,
        new Pairs(PathRange.of(1, paths, 256), plans),
        part -> {
          total.moments.merge(part.moments);
          Arrays.setAll(total.efforts, k -> total.efforts[k].plus(part.efforts[k]));
          setup.progress().reached((double) total.moments.count(0) / count);
        });
    return IntStream.range(0, plans.length)
        .mapToObj(
            k ->
                new Row(
                    plans[k].batchStep(),
                    total.moments.mean(2 * k),
                    total.moments.mean(2 * k + 1),
                    Math.sqrt(total.moments.variance(k == 0 ? 0 : 2 * k + 1) / count),
                    (double) total.efforts[k].events() / count,
                    total.efforts[k].milliseconds() / count))
        .toList();
  }
}
