package org.qssc.tests.bench;

/**
 * The paper's discrete-event simulation, done well: counts of ill neighbours, and each node's next
 * change in an indexed heap.
 */
final class SisByQueue extends SisByHand {
  private static final int ABSENT = 0;

  private final byte[] exposure;

  /** The heap starts at position 1. */
  private final double[] times;

  private final int[] nodes;
  private final int[] positions;
  private int size;

  SisByQueue(int side, long seed) {
    super(side, seed);
    exposure = new byte[ill.length];
    times = new double[ill.length + 2];
    nodes = new int[ill.length + 2];
    positions = new int[ill.length];
  }

  @Override
  long simulate() {
    for (int node = 0; node < ill.length; node++) {
      for (int direction = 0; direction < 4; direction++) {
        exposure[node] += (byte) (ill[neighbour(node, direction)] ? 1 : 0);
      }
      schedule(node, 0);
    }
    long events = 0;
    for (; size > 0 && times[1] <= 1; events++) {
      double time = times[1];
      int node = nodes[1];
      ill[node] = !ill[node];
      schedule(node, time);
      for (int direction = 0; direction < 4; direction++) {
        int other = neighbour(node, direction);
        exposure[other] += (byte) (ill[node] ? 1 : -1);
        if (!ill[other]) {
          schedule(other, time);
        }
      }
    }
    return events;
  }

  private void schedule(int node, double now) {
    double rate = ill[node] ? RECOVERY : exposure[node];
    if (rate > 0 || positions[node] != ABSENT) {
      move(
          node,
          positions[node] == ABSENT ? ++size : positions[node],
          rate > 0 ? now + pause(rate) : Double.POSITIVE_INFINITY);
    }
  }

  private void move(int node, int from, double time) {
    int at = from;
    for (; at > 1 && times[at / 2] > time; at /= 2) {
      place(at, nodes[at / 2], times[at / 2]);
    }
    while (2 * at <= size) {
      int child = 2 * at < size && times[2 * at + 1] < times[2 * at] ? 2 * at + 1 : 2 * at;
      if (times[child] >= time) {
        break;
      }
      place(at, nodes[child], times[child]);
      at = child;
    }
    place(at, node, time);
  }

  private void place(int at, int node, double time) {
    times[at] = time;
    nodes[at] = node;
    positions[node] = at;
  }
}
