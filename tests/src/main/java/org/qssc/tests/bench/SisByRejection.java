package org.qssc.tests.bench;

/**
 * Since every ill node tries its edges and recovers at the same rates, a draw from their list gives
 * the next attempt, with no queue.
 */
final class SisByRejection extends SisByHand {
  SisByRejection(int side, long seed) {
    super(side, seed);
  }

  @Override
  long simulate() {
    int[] list = new int[ill.length];
    int cases = 0;
    for (int node = 0; node < ill.length; node++) {
      list[cases] = node;
      cases += ill[node] ? 1 : 0;
    }
    long events = 0;
    for (double time = pause(cases * (4 + RECOVERY));
        time <= 1;
        time += pause(cases * (4 + RECOVERY))) {
      int position = random.nextInt(cases);
      double choice = random.nextDouble() * (4 + RECOVERY);
      int node = choice >= 4 ? list[position] : neighbour(list[position], (int) choice);
      if (choice >= 4) {
        list[position] = list[--cases];
      } else if (ill[node]) {
        continue;
      } else {
        list[cases++] = node;
      }
      ill[node] = !ill[node];
      events++;
    }
    return events;
  }
}
