package org.qssc.tests.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.qssc.Method;
import org.qssc.Run;
import org.qssc.Simulation;
import org.qssc.compiler.Qssc;
import org.qssc.tests.Checkout;
import org.qssc.tests.ModelText;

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
    cost("buck", Checkout.simulation("buck").stop(0.05).interval(1e-3), "mean(node)");
    Simulation lorenz =
        ModelText.simulation(
                "Real x(start = 1), y, z, e = x^2 + y^2; equation der(x) = 10*(y - x); der(y) = x*(28 - z) - y; der(z) = x*y - 8/3*z;")
            .method(Method.DOPRI)
            .stop(300)
            .interval(1);
    cost("Lorenz", lorenz, "mean(z)");
    cost("Lorenz", lorenz, "mean(e)");
    cost(
        "two reactions",
        ModelText.simulation(
                "Integer n; algorithm when occurs(100) then n := n + 1; end when; when occurs(n) then n := n - 1; end when;")
            .seed(1)
            .stop(1000),
        "mean(n),max(n)");
    Simulation paths =
        ModelText.simulation(
                "Real x(start = 1), e = x^2; equation der(x) = -x + 0.1*x*whiteNoise(1);")
            .variables("x")
            .method(Method.EM)
            .noiseStep(1e-3)
            .paths(2048)
            .interval(1)
            .threads(1)
            .seed(1);
    for (String measure : List.of("mean(x)", "mean(e)")) {
      compare(
          "Euler-Maruyama paths: with " + measure + " against without",
          paths.measure(measure),
          paths,
          Pairs::ensembleNanos);
    }
  }

  private static void cost(String name, Simulation model, String measures) {
    compare(name + ": with " + measures + " against without", model.measure(measures), model);
  }

  private static void compare(String what, Simulation one, Simulation other) {
    compare(what, one, other, Pairs::nanos);
  }

  private static void compare(
      String what, Simulation one, Simulation other, ToDoubleFunction<Simulation> timer) {
    List<Double> ratios = new ArrayList<>();
    for (long end = System.nanoTime() + NANOS;
        System.nanoTime() < end || ratios.size() < LEAST_TURNS; ) {
      ratios.add(timer.applyAsDouble(one) / timer.applyAsDouble(other));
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

  private static double ensembleNanos(Simulation paths) {
    long began = System.nanoTime();
    paths.run();
    return (double) (System.nanoTime() - began);
  }
}
