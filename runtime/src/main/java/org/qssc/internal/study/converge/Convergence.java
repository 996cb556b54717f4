package org.qssc.internal.study.converge;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.qssc.SimulationException;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.run.Setup;
import org.qssc.internal.run.Watch;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.study.Executor;
import org.qssc.internal.study.Job;

/**
 * The errors of some plans against a fine reference on the same paths, as Pizzi et al. define them:
 * the Euclidean distance at each noise sample, averaged over time (e1) or at its worst (e2), then
 * averaged over the paths.
 */
public final class Convergence {
  /** Long enough for the JIT to optimise a small model. */
  private static final long TIMING_NANOS = 150_000_000;

  /** The errors are infinite for a plan that failed on some path. */
  public record Row(Plan plan, double e1, double e2, double steps, double milliseconds) {}

  private record Errors(double[] e1, double[] e2, long[] steps) implements Serializable {}

  /** All plans run beside the reference, so nothing is stored and the reference runs once. */
  private record Comparison(Plan reference, Plan[] plans, long chunks) implements Job<Errors> {
    @Override
    public LongFunction<Errors> worker(Setup setup) {
      PathRunner truth = new PathRunner(setup, reference, new Watch(setup));
      List<PathRunner> runners =
          Arrays.stream(plans).map(plan -> new PathRunner(setup, plan, new Watch(setup))).toList();
      return chunk -> compare(truth, runners, chunk + 1);
    }

    private Errors compare(PathRunner truth, List<PathRunner> runners, long path) {
      Errors errors =
          new Errors(new double[plans.length], new double[plans.length], new long[plans.length]);
      long[] row = new long[plans.length];
      double[] due = new double[plans.length];
      truth.begin(path);
      Arrays.fill(due, reference.start());
      for (double time = reference.start();
          time < Double.POSITIVE_INFINITY;
          time = Arrays.stream(due).min().orElseThrow()) {
        truth.advanceTo(time);
        double[] exact = truth.read();
        for (int k = 0; k < plans.length; k++) {
          if (due[k] <= time + Plan.slack(time)) {
            double distance = distance(runners.get(k), row[k] == 0 ? path : 0, due[k], exact);
            errors.e1[k] += distance / (double) (plans[k].rows() - 1);
            errors.e2[k] = Math.max(errors.e2[k], distance);
            errors.steps[k] = runners.get(k).steps();
            due[k] =
                ++row[k] < plans[k].rows() && Double.isFinite(distance)
                    ? plans[k].rowTime(row[k])
                    : Double.POSITIVE_INFINITY;
          }
        }
      }
      return errors;
    }

    private static double distance(
        PathRunner runner, long pathToBegin, double time, double[] exact) {
      try {
        if (pathToBegin > 0) {
          runner.begin(pathToBegin);
        }
        runner.advanceTo(time);
        double[] values = runner.read();
        double sum = 0;
        for (int k = 0; k < values.length; k++) {
          sum += (values[k] - exact[k]) * (values[k] - exact[k]);
        }
        return Math.sqrt(sum);
      } catch (SimulationException failed) {
        return Double.POSITIVE_INFINITY;
      }
    }
  }

  private Convergence() {}

  /** Each plan is compared at its rows. */
  public static List<Row> measure(
      Setup setup, Executor executor, Plan reference, List<Plan> plans, long paths) {
    Errors total =
        new Errors(new double[plans.size()], new double[plans.size()], new long[plans.size()]);
    long[] done = {0};
    executor.run(
        setup,
        new Comparison(reference, plans.toArray(new Plan[0]), paths),
        errors -> {
          for (int k = 0; k < plans.size(); k++) {
            total.e1[k] += errors.e1[k] / (double) paths;
            total.e2[k] += errors.e2[k] / (double) paths;
            total.steps[k] += errors.steps[k];
          }
          setup.progress().reached((double) ++done[0] / (double) paths);
        });
    return IntStream.range(0, plans.size())
        .mapToObj(
            k ->
                new Row(
                    plans.get(k),
                    total.e1[k],
                    total.e2[k],
                    (double) total.steps[k] / (double) paths,
                    Double.isFinite(total.e2[k]) ? milliseconds(setup, plans.get(k)) : Double.NaN))
        .toList();
  }

  /** The best time of one path alone, repeated for a while so that the JIT has had its turn. */
  private static double milliseconds(Setup setup, Plan plan) {
    Plan alone = plan.withNoise(plan.noiseStep(), plan.noiseStep());
    PathRunner runner = new PathRunner(setup, alone, new Watch(setup));
    long best = Long.MAX_VALUE;
    for (long spent = 0; spent < TIMING_NANOS; ) {
      long before = System.nanoTime();
      runner.prepare(1);
      long began = System.nanoTime();
      try {
        runner.start();
        runner.advanceTo(plan.stop());
      } catch (SimulationException failed) {
        return Double.NaN;
      }
      best = Math.min(best, System.nanoTime() - began);
      spent += System.nanoTime() - before;
    }
    return (double) best / 1e6;
  }
}
