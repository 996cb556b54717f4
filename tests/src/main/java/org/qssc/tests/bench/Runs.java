package org.qssc.tests.bench;

import java.nio.file.Path;
import java.util.List;
import org.qssc.Method;
import org.qssc.Simulation;
import org.qssc.tests.Checkout;
import org.qssc.tests.Programs;

/** What the example models take, warm and cold. */
final class Runs {
  private static final List<String> MODELS =
      List.of(
          "virus",
          "virus_nonlinear",
          "virus_sde",
          "buck",
          "advection",
          "inverters",
          "neurons",
          "viral_load",
          "ball",
          "robertson",
          "epidemic");

  private Runs() {}

  static void models(Bench bench) {
    System.out.println("| Model | Steps | Warm, ms | ns per step | Whole command, ms |");
    for (String name : MODELS.subList(0, 8)) {
      Path model = Checkout.model(name);
      Bench.Warm warm = bench.warm(model, "", 40);
      double cold = Bench.median(3, () -> bench.qssc("run", model, "--seed 1").seconds());
      System.out.printf(
          "| %s | %,d | %.1f | %.0f | %.0f |%n",
          name, warm.steps(), warm.milliseconds(), warm.nanosPerStep(), 1e3 * cold);
    }
  }

  /** The empty JVM's main. */
  static final class Empty {
    private Empty() {}

    public static void main(String[] words) {}
  }

  static void start(Bench bench) {
    Path ball = Checkout.model("ball");
    bench.qssc("", ball, "");
    String classes = Checkout.ROOT.resolve("tests/target/launcher/classes").toString();
    double empty =
        Bench.median(
            21,
            () ->
                bench
                    .programs()
                    .run(Programs.JAVA, "-cp", classes, Empty.class.getName())
                    .orFail()
                    .seconds());
    double jar =
        Bench.median(
            21, () -> bench.programs().run(Programs.JAVA, "-jar", "ball.jar").orFail().seconds());
    double source = Bench.median(21, () -> bench.qssc("run", ball, "").seconds());
    System.out.printf(
        "empty JVM %.0f ms; java -jar ball.jar %.0f ms (%.1f times); qssc run ball.mo %.0f ms (%.1f times)%n",
        1e3 * empty, 1e3 * jar, jar / empty, 1e3 * source, source / empty);
  }

  static void amongOthers() {
    Simulation first = Checkout.simulation("virus_nonlinear").seed(1);
    double alone = Bench.milliseconds(40, first::run);
    List<Method> methods =
        List.of(Method.QSS3, Method.LIQSS2, Method.CHEQSS2, Method.ELIQSS2, Method.MLIQSS2);
    List<String> others = MODELS.stream().filter(name -> !name.equals("virus_nonlinear")).toList();
    for (int k = 0; k < others.size(); k++) {
      Simulation other =
          Checkout.simulation(others.get(k)).seed(1).method(methods.get(k % methods.size()));
      Bench.milliseconds(2, other::run);
    }
    double again = Bench.milliseconds(40, first::run);
    double late = Bench.milliseconds(40, Checkout.simulation("virus_nonlinear").seed(1)::run);
    System.out.printf(
        "virus_nonlinear alone %.1f ms; after %d other models %.0f %% of that speed, and compiled anew after them %.0f %%%n",
        alone, others.size(), 100 * alone / again, 100 * alone / late);
  }

  static void output(Bench bench) {
    for (String format : List.of("csv", "mat")) {
      String options = "--set n=1000 --vars x --interval 1e-4 -o many." + format;
      System.out.printf(
          "ten million numbers as %s: %.2f s for the whole command%n",
          format,
          Bench.median(3, () -> bench.qssc("run", Bench.own("ring.mo"), options).seconds()));
    }
  }
}
