package org.qssc.tests.bench;

import java.nio.file.Path;
import org.qssc.tests.Checkout;

/** Noise and jumps, against baselines that are written for one model each. */
final class Chance {
  private Chance() {}

  static void noise(Bench bench) {
    Path model = Checkout.model("small_noise");
    double baseline = Bench.median(3, bench.compileC(Bench.own("euler_maruyama.c")));
    String options = "--method EM --noise-step 1e-3 --interval 1 --paths 200000 --threads ";
    double one = bench.warm(model, options + 1, 8).milliseconds();
    double two = bench.warm(model, options + 2, 8).milliseconds();
    System.out.printf(
        "Euler-Maruyama, 2e8 steps: C %.2f ns per step, one thread %.2f; two threads are %.2f times as fast%n",
        baseline / 200, one / 200, one / two);
    System.out.printf(
        "a million paths of 1000 steps in 64 MB: %.1f s for the whole command%n",
        bench.withHeap("64m").qssc("run", model, "--method EM --paths 1000000 --seed 1").seconds());
    System.out.printf(
        "multilevel estimate to 2e-5: %.1f s for the whole command%n",
        bench.qssc("estimate", model, "--of x --accuracy 2e-5 --levels paper --seed 1").seconds());
  }

  static void network(Bench bench) {
    Path model = Checkout.model("epidemic");
    System.out.println(
        "| Nodes | Events | qssc, ns per event | Hand-written with a queue | Hand-written by rejection | Speed-up with batches of 0.0215 |");
    for (int side : new int[] {100, 316, 1000}) {
      int repeats = side == 1000 ? 6 : side == 316 ? 60 : 1000;
      Bench.Warm exact = bench.withHeap("1g").warm(model, "--set side=" + side, repeats);
      Bench.Warm batched =
          bench.withHeap("1g").warm(model, "--batch-step 0.0215 --set side=" + side, repeats);
      double queue = Bench.median(repeats, () -> new SisByQueue(side, 1).nanosPerEvent());
      double rejection = Bench.median(repeats, () -> new SisByRejection(side, 1).nanosPerEvent());
      System.out.printf(
          "| %,d | %,d | %.0f | %.0f | %.0f | %.2f |%n",
          side * side,
          exact.steps(),
          exact.nanosPerStep(),
          queue,
          rejection,
          exact.milliseconds() / batched.milliseconds());
    }
    System.out.printf(
        "1500 paths on 30 by 30: %.2f s for the whole command%n",
        Bench.median(3, () -> bench.qssc("run", model, "--paths 1500 --seed 1").seconds()));
  }
}
