package org.qssc.tests.papers;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.Simulation;
import org.qssc.internal.study.converge.PowerLaw;
import org.qssc.tests.ModelText;

/** Figure 2 of Mahawattege and Nutaro: the errors of x' = −2x + y, y' = −y against the quantum. */
public final class Qrk2Paper {
  private static final Simulation SYSTEM =
      ModelText.simulation("Real x, y(start = sqrt(2)); equation der(x) = -2*x + y; der(y) = -y;");

  /** The fitted orders of the greatest errors. */
  public record Orders(double x, double y) {}

  private Qrk2Paper() {}

  /** The errors are taken over the last unit of time before {@code stop}. */
  public static Orders orders(Method method, double stop, double... quanta) {
    List<Result> results =
        Arrays.stream(quanta)
            .mapToObj(
                quantum ->
                    SYSTEM.method(method).tolerances(0, quantum).stop(stop).interval(0.01).run())
            .toList();
    return new Orders(
        PowerLaw.slope(
            quanta,
            errors(results, "x", time -> Math.sqrt(2) * (Math.exp(-time) - Math.exp(-2 * time)))),
        PowerLaw.slope(quanta, errors(results, "y", time -> Math.sqrt(2) * Math.exp(-time))));
  }

  private static double[] errors(List<Result> results, String column, DoubleUnaryOperator exact) {
    return results.stream()
        .mapToDouble(
            result -> {
              double[] times = result.times();
              double[] values = result.values(column);
              return IntStream.range(times.length - 101, times.length)
                  .mapToDouble(k -> Math.abs(values[k] - exact.applyAsDouble(times[k])))
                  .max()
                  .orElseThrow();
            })
        .toArray();
  }

  static void print() {
    for (Method method : List.of(Method.QRK2, Method.QSS1)) {
      Orders early = orders(method, 1, 1e-2, 1e-3, 1e-4, 1e-5);
      Orders late = orders(method, 15, 2e-7, 1e-7, 5e-8, 2.5e-8);
      System.out.printf(
          "%s: up to time 1, order %.2f for y and %.2f for x; at time 15, %.2f and %.2f%n",
          method, early.y, early.x, late.y, late.x);
    }
  }
}
