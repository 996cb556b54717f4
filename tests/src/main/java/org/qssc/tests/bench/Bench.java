package org.qssc.tests.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.qssc.tests.Checkout;
import org.qssc.tests.Programs;

/** Times the qssc command, each time in a new JVM. */
record Bench(Programs programs) {
  private static final Path QSSC = Checkout.ROOT.resolve("qssc");

  /** A warm simulation: the median of the later half of its repeats. */
  record Warm(long steps, double milliseconds) {
    double nanosPerStep() {
      return 1e6 * milliseconds / (double) steps;
    }
  }

  static Path own(String file) {
    return Checkout.ROOT.resolve("tests/bench").resolve(file);
  }

  Path scratch(String file) {
    return programs.folder().resolve(file);
  }

  Bench withHeap(String size) {
    return new Bench(programs.with("JAVA_OPTS", "-Xmx" + size));
  }

  Programs.Outcome qssc(String command, Path model, String options) {
    return programs.run(QSSC, command, model, options).orFail();
  }

  Warm warm(Path model, String options, int repeats) {
    qssc("run", model, options + " --seed 1 -o result.csv --stats stats.json --repeat " + repeats);
    String json = Checkout.read(scratch("stats.json"));
    double[] times =
        Pattern.compile(", ")
            .splitAsStream(json.substring(json.indexOf('[') + 1, json.indexOf(']')))
            .mapToDouble(Double::parseDouble)
            .toArray();
    return new Warm(
        Long.parseLong(json.replaceAll("(?s).*\"steps\": (\\d+).*", "$1")),
        median(Arrays.copyOfRange(times, repeats / 2, repeats)));
  }

  /**
   * Compiles a C program as its speed deserves, and returns a way to run it for the milliseconds
   * that it prints last.
   */
  DoubleSupplier compileC(Path source) {
    programs
        .run(
            "gcc",
            "-O3",
            "-march=native",
            source.toAbsolutePath().toString(),
            "-lm",
            "-o",
            "baseline")
        .orFail();
    return () ->
        Double.parseDouble(
            programs.run("./baseline").orFail().out().strip().replaceAll("(?s).*\\s", ""));
  }

  static double median(int runs, DoubleSupplier measure) {
    return median(DoubleStream.generate(measure).limit(runs).toArray());
  }

  private static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  /** The median time of some work in this JVM, after as many runs to warm up. */
  static double milliseconds(int runs, Runnable work) {
    DoubleSupplier once =
        () -> {
          long began = System.nanoTime();
          work.run();
          return (double) (System.nanoTime() - began) / 1e6;
        };
    median(runs, once);
    return median(runs, once);
  }
}
