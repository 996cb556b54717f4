package org.qssc.tests.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qssc.Method;
import org.qssc.Simulation;
import org.qssc.tests.Checkout;
import org.qssc.tests.ModelText;

/** The time that measures add to a simulation, and to a whole command. */
final class MeasureCost {
  private static final String EFFICIENCY = "eta=mean(pOut)/mean(pIn)";

  /** A command's time varies so much that fewer turns cannot tell 10 % from 20 %. */
  private static final int COMMAND_TURNS = 11;

  private MeasureCost() {}

  static void run(Bench bench) {
    System.out.println("| Model | Measures | Added |");
    large();
    converters();
    lorenz();
    chance();
    whole(bench, "boost", "--from 0.019 --measure swing(voltage)," + EFFICIENCY);
    whole(bench, "boost", "--measure swing(voltage)," + EFFICIENCY);
    whole(bench, "buck", "--measure swing(voltage),rms(current),mean(node)");
    whole(bench, "outbreak", "--measure max(I),peakTime(I)");
    whole(bench, "synfire", "--measure swing(spikes[1]),mean(v[1])");
  }

  private static void large() {
    Simulation advection = Checkout.simulation("advection").interval(1);
    warm("advection", advection, "mean(u[10])");
    print("advection", "500 states", Pairs.ratio(advection.measure(means("u", 10)), advection));
    Simulation neurons = Checkout.simulation("neurons").seed(1).interval(10);
    print("neurons", "500 states", Pairs.ratio(neurons.measure(means("v", 1)), neurons));
  }

  private static String means(String array, int spacing) {
    return IntStream.rangeClosed(1, 500)
        .mapToObj(k -> "mean(" + array + "[" + k * spacing + "])")
        .collect(Collectors.joining(","));
  }

  private static void converters() {
    Simulation boost = Checkout.simulation("boost").interval(1e-3);
    warm("boost", boost, "eta=mean(pOut,0.019)/mean(pIn,0.019)");
    warm("boost", boost, "swing(voltage),mean(voltage)");
    warm("boost", boost, EFFICIENCY);
    warm("boost, QSS2", boost.method(Method.QSS2), EFFICIENCY);
    Simulation buck =
        Simulation.of(
                ModelText.compile(
                    Checkout.read(Checkout.model("buck"))
                        .replace(
                            "\nequation",
                            "Real pIn = supply*(supply - node)/switch, pOut = voltage^2/load; equation")))
            .stop(0.05)
            .interval(1e-3);
    warm("buck, LIQSS2", buck, "swing(voltage),rms(current)");
    warm("buck, LIQSS2", buck, "mean(node)");
    warm("buck, LIQSS2", buck, EFFICIENCY);
    warm("buck, BDF", buck.method(Method.BDF), EFFICIENCY);
  }

  private static void lorenz() {
    Simulation lorenz =
        ModelText.simulation(
                "Real x(start = 1), y, z, e = x^2 + y^2; equation der(x) = 10*(y - x); der(y) = x*(28 - z) - y; der(z) = x*y - 8/3*z;")
            .stop(300)
            .interval(1);
    for (String measures :
        List.of("mean(z)", "mean(e)", "max(z),rms(x)", "max(x),max(y),max(z),max(e)")) {
      warm("Lorenz, DOPRI", lorenz.method(Method.DOPRI), measures);
    }
    warm("Lorenz, RK4", lorenz.method(Method.RK4).step(0.005), "mean(e)");
    warm("Lorenz, Euler", lorenz.method(Method.EULER).step(0.001), "max(z)");
  }

  private static void chance() {
    warm(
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
      Simulation measured = paths.measure(measure);
      print(
          "Euler-Maruyama paths", measure, Pairs.ratio(() -> nanos(measured), () -> nanos(paths)));
    }
  }

  private static double nanos(Simulation paths) {
    long began = System.nanoTime();
    paths.run();
    return (double) (System.nanoTime() - began);
  }

  private static void warm(String name, Simulation model, String measures) {
    print(name, measures, Pairs.ratio(model.measure(measures), model));
  }

  private static void whole(Bench bench, String name, String options) {
    Path model = Checkout.model(name);
    print(
        "qssc run " + name,
        options,
        Bench.median(
            COMMAND_TURNS,
            () ->
                bench.qssc("run", model, options).seconds()
                    / bench.qssc("run", model, "").seconds()));
  }

  private static void print(String name, String measures, double ratio) {
    System.out.printf("| %s | %s | %.0f %% |%n", name, measures, 100 * (ratio - 1));
  }
}
