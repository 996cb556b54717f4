package org.qssc.tests.bench;

import java.util.stream.LongStream;
import org.qssc.Simulation;
import org.qssc.tests.ModelText;

/** How often an estimate lies within twice its accuracy of the truth. */
final class Coverage {
  private static final int SEEDS = 30;

  private Coverage() {}

  static void run() {
    // By the reflection principle, 2·(1 − Φ(1)).
    count(
        "first passage of 1 by time 1",
        "Real w; discrete Real y; equation der(w) = whiteNoise(1); when w > 1 then y = 1; end when;",
        0.005,
        0.317311);
    // By the image of the density, φ(w) − φ(w + 2), the survivors' mean of w + 1 stays 1.
    count(
        "a payoff behind a barrier",
        "Real w, y = alive*(w + 1); discrete Real alive(start = 1); equation der(w) = whiteNoise(1); when w < -1 then alive = 0; end when;",
        0.01,
        1);
    count(
        "decay with small noise",
        "Real y(start = 1); equation der(y) = -y + 0.1*y*whiteNoise(1);",
        1e-4,
        Math.exp(-1));
  }

  private static void count(String name, String text, double accuracy, double truth) {
    Simulation model = ModelText.simulation(text);
    long covered =
        LongStream.rangeClosed(1, SEEDS)
            .mapToDouble(seed -> model.seed(seed).estimate("y", accuracy).mean())
            .filter(mean -> Math.abs(mean - truth) <= 2 * accuracy)
            .count();
    System.out.printf("%s, accuracy %s: %d of %d%n", name, accuracy, covered, SEEDS);
  }
}
