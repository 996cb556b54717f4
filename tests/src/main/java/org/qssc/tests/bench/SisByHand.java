package org.qssc.tests.bench;

import java.util.SplittableRandom;

/**
 * Exact SIS on a torus and nothing else, as a baseline for models/epidemic.mo. A tenth of the nodes
 * start ill.
 */
abstract class SisByHand {
  static final double RECOVERY = 0.2;

  final SplittableRandom random;
  final boolean[] ill;
  private final int side;

  SisByHand(int side, long seed) {
    this.side = side;
    random = new SplittableRandom(seed);
    ill = new boolean[side * side];
    for (int cases = 0; cases < ill.length / 10; ) {
      int node = random.nextInt(ill.length);
      cases += ill[node] ? 0 : 1;
      ill[node] = true;
    }
  }

  /** Runs to time 1, and returns how many nodes changed. */
  abstract long simulate();

  final double nanosPerEvent() {
    long began = System.nanoTime();
    long events = simulate();
    return (double) (System.nanoTime() - began) / (double) events;
  }

  final double pause(double rate) {
    return -Math.log(1 - random.nextDouble()) / rate;
  }

  final int neighbour(int node, int direction) {
    return switch (direction) {
      case 0 -> node % side == side - 1 ? node + 1 - side : node + 1;
      case 1 -> node % side == 0 ? node - 1 + side : node - 1;
      case 2 -> node + side < ill.length ? node + side : node + side - ill.length;
      default -> node >= side ? node - side : node - side + ill.length;
    };
  }
}
