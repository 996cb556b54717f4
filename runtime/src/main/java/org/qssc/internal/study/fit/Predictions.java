package org.qssc.internal.study.fit;

import java.io.Serializable;
import java.util.function.LongFunction;
import org.qssc.ModelException;
import org.qssc.SimulationException;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.run.Watch;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.study.Job;
import org.qssc.internal.study.PathRange;
import org.qssc.internal.util.Decimal;

/**
 * The model's values at some times, for each of some points in the space of the parameters. A
 * random model gives its sums over a chunk of paths, which are the same at every point. A path
 * fails if its work passes the budget.
 */
record Predictions(
    String[] names, double[][] points, double[] times, Plan plan, PathRange paths, double budget)
    implements Job<Predictions.Sums> {
  /** The values are by time, then by column. A failure leaves none. */
  record Sums(double[] values, String failure, Effort effort, double mostWork)
      implements Serializable {}

  @Override
  public long chunks() {
    return points.length * paths.chunks();
  }

  @Override
  public LongFunction<Sums> worker(Setup setup) {
    return chunk -> run(setup, points[(int) (chunk / paths.chunks())], chunk % paths.chunks());
  }

  static Setup at(Setup setup, String[] names, double[] point) {
    Settings settings = setup.settings().copy();
    for (int k = 0; k < names.length; k++) {
      settings.set(names[k], Decimal.toString(point[k]));
    }
    return setup.silent(settings);
  }

  private Sums run(Setup given, double[] point, long chunk) {
    Setup setup = at(given, names, point);
    PathRunner runner = new PathRunner(setup, plan, new Watch(setup));
    double[] sums = new double[times.length * setup.settings().variables.length];
    Effort effort = Effort.NONE;
    double mostWork = 0;
    try {
      for (int path = 0; path < paths.sizeOf(chunk); path++) {
        runner.begin(paths.firstOf(chunk) + path);
        for (int row = 0, at = 0; row < times.length; row++) {
          if (!runner.advanceWithin(times[row], budget)) {
            return new Sums(new double[0], "it takes too long", effort, 0);
          }
          for (double value : runner.read()) {
            sums[at++] += value;
          }
        }
        effort = effort.plus(runner.effort());
        mostWork = Math.max(mostWork, runner.solver().work());
      }
      return new Sums(sums, "", effort, mostWork);
    } catch (SimulationException | ModelException failed) {
      return new Sums(new double[0], String.valueOf(failed.getMessage()), effort, 0);
    }
  }
}
