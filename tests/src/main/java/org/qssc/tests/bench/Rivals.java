package org.qssc.tests.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.qssc.tests.Checkout;
import org.qssc.tests.Programs;

/** Times other programs beside qssc. */
final class Rivals {
  private Rivals() {}

  /**
   * The folder has a folder NAME for each model, with NAME.mo and the Stand-Alone QSS Solver's
   * executable NAME.
   */
  static void solver(Bench bench, Path folder) throws IOException {
    System.out.println(
        "| Model | C steps | C, ms | qssc steps | Warm, ms | Speed-up | C process, ms | Jar process, ms |");
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path home : entries.filter(Files::isDirectory).sorted().toList()) {
        String name = String.valueOf(home.getFileName());
        Path model = home.resolve(name + ".mo");
        List<Double> processes = new ArrayList<>();
        double theirs =
            Bench.median(
                3,
                () -> {
                  processes.add(Programs.in(home).run("./" + name).orFail().seconds());
                  return logged(home.resolve(name + ".log"), "Simulation time");
                });
        Bench.Warm ours = bench.warm(model, "", theirs > 2000 ? 4 : 16);
        bench.qssc("", model, "-o model.jar");
        double jar =
            Bench.median(
                3,
                () -> bench.programs().run(Programs.JAVA, "-jar", "model.jar").orFail().seconds());
        System.out.printf(
            "| %s | %,.0f | %.0f | %,d | %.0f | %.1f | %.0f | %.0f |%n",
            name,
            logged(home.resolve(name + ".log"), "Simulation transitions"),
            theirs,
            ours.steps(),
            ours.milliseconds(),
            theirs / ours.milliseconds(),
            1e3 * Collections.min(processes),
            1e3 * jar);
      }
    }
  }

  private static double logged(Path log, String label) {
    return Double.parseDouble(
        Checkout.read(log).replaceAll("(?s).*" + label + ": ([\\d.]+).*", "$1"));
  }

  /** The C program simulates the same model, and prints its milliseconds last. */
  static void byHand(Bench bench, Path model, Path source) {
    DoubleSupplier program = bench.compileC(source);
    System.out.printf(
        "%.2f times the C program's time%n",
        Bench.median(5, () -> bench.warm(model, "", 40).milliseconds() / program.getAsDouble()));
  }
}
