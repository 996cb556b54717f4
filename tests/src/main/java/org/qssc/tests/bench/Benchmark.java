package org.qssc.tests.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.qssc.tests.Checkout;
import org.qssc.tests.Parts;
import org.qssc.tests.Programs;

/** The benchmark command. Each part prints what it measured; docs/performance.md has the method. */
public final class Benchmark {
  private Benchmark() {}

  public static void main(String[] words) throws IOException {
    Locale.setDefault(Locale.ROOT);
    Path scratch = Files.createDirectories(Checkout.ROOT.resolve("tests/target/benchmark"));
    Bench bench = new Bench(Programs.in(scratch));
    System.out.println(
        "Java " + Runtime.version() + ", " + Runtime.getRuntime().availableProcessors() + " cores");
    if (words.length == 2 && words[0].equals("peer")) {
      Rivals.solver(bench, Path.of(words[1]).toAbsolutePath());
    } else if (words.length == 3 && words[0].equals("hand")) {
      Rivals.byHand(bench, Path.of(words[1]).toAbsolutePath(), Path.of(words[2]));
    } else if (words.length > 1 && words[0].equals("auto") && words[1].endsWith(".mo")) {
      AutoCost.run(Stream.of(words).skip(1).map(Path::of).toList());
    } else {
      new Parts()
          .add("models", () -> Runs.models(bench))
          .add("start", () -> Runs.start(bench))
          .add("many", Runs::amongOthers)
          .add("output", () -> Runs.output(bench))
          .add("scale", () -> Scale.states(bench))
          .add("compile", () -> Scale.equations(bench))
          .add("methods", MethodComparison::run)
          .add(
              "auto",
              () ->
                  AutoCost.run(
                      Stream.of(
                              "advection",
                              "ball",
                              "buck",
                              "inverters",
                              "neurons",
                              "robertson",
                              "virus")
                          .map(Checkout::model)
                          .toList()))
          .add("partitions", Pairs::partitions)
          .add("measures", () -> MeasureCost.run(bench))
          .add("coverage", Coverage::run)
          .add("noise", () -> Chance.noise(bench))
          .add("network", () -> Chance.network(bench))
          .run(List.of(words));
    }
  }
}
