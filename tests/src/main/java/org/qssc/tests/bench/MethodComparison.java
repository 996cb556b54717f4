package org.qssc.tests.bench;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.qssc.CancelledException;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.Run;
import org.qssc.Simulation;
import org.qssc.SimulationException;
import org.qssc.tests.Checkout;

/** Steps, time and error of the methods at one tolerance. */
final class MethodComparison {
  private static final List<Method> METHODS =
      List.of(
          Method.QSS2,
          Method.QSS3,
          Method.LIQSS2,
          Method.LIQSS3,
          Method.ELIQSS2,
          Method.CHEQSS2,
          Method.CHEQSS3,
          Method.MLIQSS2,
          Method.DOPRI,
          Method.BDF,
          Method.AUTO);

  private MethodComparison() {}

  static void run() {
    compare("robertson", Checkout.simulation("robertson").variables("a", "c"), 1e-8);
    compare("buck", Checkout.simulation("buck").stop(1e-3).variables("voltage"), 1e-4);
    compare("advection", Checkout.simulation("advection"), 1e-4);
  }

  private static void compare(String name, Simulation model, double absolute) {
    Result truth = model.method(Method.BDF).tolerances(1e-9, 1e-11).run();
    System.out.printf(
        "%n%s, relative tolerance 1e-4, absolute %.0e%n| Method | Steps | ms | Error |%n",
        name, absolute);
    for (Method method : METHODS) {
      Simulation simulation = model.method(method).tolerances(1e-4, absolute);
      Run trial = simulation.begin();
      CompletableFuture.delayedExecutor(5, TimeUnit.SECONDS).execute(trial::cancel);
      try {
        long steps = trial.finish().statistics().steps();
        double milliseconds =
            Bench.milliseconds(
                steps < 100_000 && !name.equals("advection") ? 100 : 3, simulation::run);
        System.out.printf(
            "| %s | %,d | %.2f | %.0e |%n",
            method, steps, milliseconds, error(simulation.run(), truth));
      } catch (CancelledException | SimulationException stopped) {
        System.out.printf(
            "| %s | %s | | |%n",
            method, stopped instanceof CancelledException ? "over 5 s" : "fails");
      }
    }
  }

  /** The root mean square of the error over that of the values. */
  static double error(Result result, Result truth) {
    double misses = 0;
    double sizes = 0;
    for (String column : truth.columns()) {
      double[] exact = truth.values(column);
      double[] values = result.values(column);
      for (int row = 0; row < exact.length; row++) {
        misses += (values[row] - exact[row]) * (values[row] - exact[row]);
        sizes += exact[row] * exact[row];
      }
    }
    return misses == 0 ? 0 : Math.sqrt(misses / sizes);
  }
}
