package org.qssc.tests.bench;

import java.util.ArrayList;
import java.util.List;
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
    compare(
        name + ": one thread against two",
        model.partitions(2).threads(1),
        model.partitions(2).threads(2));
  }

  static void measures() {
    Simulation boost = Checkout.simulation("boost").interval(1e-3);
    String efficiency = "eta=mean(pOut)/mean(pIn)";
    cost("boost", boost, "swing(voltage),mean(voltage)");
    cost("boost", boost, efficiency);
    cost("boost, from 0.019", boost, "eta=mean(pOut,0.019)/mean(pIn,0.019)");
    cost("boost, QSS2", boost.method(Method.QSS2), efficiency);
    cost(
        "buck",
        Checkout.simulation("buck").stop(0.05).interval(1e-3),
        "swing(voltage),rms(current)");
    cost("advection", Checkout.simulation("advection").interval(1), "mean(u[10])");
  }

  private static void cost(String name, Simulation model, String measures) {
    compare(name + ": with " + measures + " against without", model.measure(measures), model);
  }

  private static void compare(String what, Simulation one, Simulation other) {
    List<Double> ratios = new ArrayList<>();
    for (long end = System.nanoTime() + NANOS;
        System.nanoTime() < end || ratios.size() < LEAST_TURNS; ) {
      ratios.add(nanos(one) / nanos(other));
    }
    List<Double> warm = ratios.subList(ratios.size() / 2, ratios.size()).stream().sorted().toList();
    System.out.printf("%s takes %.2f times as long%n", what, warm.get(warm.size() / 2));
  }

  private static double nanos(Simulation model) {
    Run run = model.begin();
    long began = System.nanoTime();
    run.finish();
    return (double) (System.nanoTime() - began);
  }
}
