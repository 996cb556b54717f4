package org.qssc.tests.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.qssc.Method;
import org.qssc.Run;
import org.qssc.Simulation;
import org.qssc.compiler.Qssc;
import org.qssc.tests.Checkout;

/** Times two settings of one model in turn, so that both meet the same machine. */
final class Pairs {
  private static final long NANOS = 4_000_000_000L;
  private static final int LEAST_TURNS = 6;

  private Pairs() {}

  static void partitions() {
    Simulation ring = large("ring", 100_000);
    Simulation grid = large("grid", 250_000);
    threads("ring, QSS2", ring.tolerances(0, 1e-3));
    threads("ring, DOPRI", ring.method(Method.DOPRI).tolerances(1e-8, 1e-8).stop(20));
    threads("grid, QSS2", grid);
    threads("grid, RK4", grid.method(Method.RK4).step(0.002));
  }

  private static Simulation large(String name, int states) {
    return Simulation.of(Qssc.compile(Checkout.ROOT.resolve("tests/bench/" + name + ".mo")))
        .set("n", states)
        .interval(20);
  }

  private static void threads(String name, Simulation model) {
    System.out.printf(
        "%s: one thread takes %.2f times as long as two%n",
        name, ratio(model.partitions(2).threads(1), model.partitions(2).threads(2)));
  }

  /** How many times as long one warm simulation takes as another. */
  static double ratio(Simulation one, Simulation other) {
    return ratio(() -> nanos(one), () -> nanos(other));
  }

  /** The median over the later half of the turns. */
  static double ratio(DoubleSupplier one, DoubleSupplier other) {
    List<Double> ratios = new ArrayList<>();
    for (long end = System.nanoTime() + NANOS;
        System.nanoTime() < end || ratios.size() < LEAST_TURNS; ) {
      ratios.add(one.getAsDouble() / other.getAsDouble());
    }
    List<Double> warm = ratios.subList(ratios.size() / 2, ratios.size()).stream().sorted().toList();
    return warm.get(warm.size() / 2);
  }

  private static double nanos(Simulation model) {
    Run run = model.begin();
    long began = System.nanoTime();
    run.finish();
    return (double) (System.nanoTime() - began);
  }
}
