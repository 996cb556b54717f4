package org.qssc.tests.bench;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import javax.management.JMException;
import javax.management.ObjectName;
import org.qssc.Run;
import org.qssc.Simulation;
import org.qssc.compiler.Qssc;
import org.qssc.tests.Checkout;
import org.qssc.tests.ModelText;

/** How time and memory grow with the size of a model. */
final class Scale {
  private Scale() {}

  static void states(Bench bench) {
    System.out.println(
        "| Model | States | ns per step | Instantiation, ns per state | Bytes per state |");
    for (String name : List.of("chain", "ring", "mean_field", "population", "grid")) {
      Simulation model = Simulation.of(Qssc.compile(Bench.own(name + ".mo")));
      for (int states : new int[] {10_000, 100_000, 1_000_000}) {
        Simulation sized = model.set("n", states);
        double instantiation = 1e6 * Bench.milliseconds(3, sized::begin) / states;
        System.out.printf(
            "| %s | %,d | %.0f | %.0f | %.0f |%n",
            name,
            states,
            bench
                .warm(Bench.own(name + ".mo"), "--set n=" + states, states > 10_000 ? 4 : 30)
                .nanosPerStep(),
            instantiation,
            bytes(sized) / states);
      }
    }
    System.out.printf(
        "a chain of a million states in 512 MB: %.1f s for the whole command%n",
        bench.withHeap("512m").qssc("run", Bench.own("chain.mo"), "--set n=1000000").seconds());
    System.out.printf(
        "BDF on 50,000 cells of the heat equation in 512 MB: %.1f s for the whole command%n",
        bench.withHeap("512m").qssc("run", Bench.own("heat.mo"), "").seconds());
  }

  private static double bytes(Simulation simulation) {
    long before = liveBytes();
    Run run = simulation.begin();
    long held = liveBytes() - before;
    run.cancel();
    return (double) held;
  }

  // The heap's own figure would round each large array up to whole regions.
  private static long liveBytes() {
    try {
      String histogram =
          (String)
              ManagementFactory.getPlatformMBeanServer()
                  .invoke(
                      new ObjectName("com.sun.management:type=DiagnosticCommand"),
                      "gcClassHistogram",
                      new String[][] {{}},
                      new String[] {String[].class.getName()});
      String total = histogram.strip();
      return Long.parseLong(total.substring(total.lastIndexOf(' ') + 1));
    } catch (JMException unsupported) {
      throw new IllegalStateException("this JVM gives no class histogram", unsupported);
    }
  }

  static void equations(Bench bench) {
    for (int equations : new int[] {2_000, 20_000}) {
      Path model =
          Checkout.write(bench.scratch("written_out.mo"), ModelText.writtenOutChain(equations));
      double jar = bench.qssc("", model, "").seconds();
      double run = bench.qssc("run", model, "--vars x1").seconds();
      int heap = 16;
      while (bench
              .withHeap(heap + "m")
              .programs()
              .run(Checkout.ROOT.resolve("qssc"), "", model, "")
              .exit()
          != 0) {
        heap += heap / 2;
      }
      System.out.printf(
          "%,d written-out equations: jar in %.1f s and a %d MB heap; run from source in %.1f s%n",
          equations, jar, heap, run);
    }
  }
}
