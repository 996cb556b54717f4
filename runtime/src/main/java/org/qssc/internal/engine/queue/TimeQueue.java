package org.qssc.internal.engine.queue;

import java.util.Arrays;

/**
 * The next time of each of a fixed set of entries, as a tournament tree. An update walks up from
 * its leaf, at addresses known beforehand, and stops where the winner stays the same.
 */
public final class TimeQueue {
  private static final long NEVER = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);

  /** Node 1 is the root, node k has the children 2k and 2k + 1, and entry i is node leaves + i. */
  private final long[] keys;

  private final int[] winners;
  private final int leaves;
  private double firstTime;

  public TimeQueue(int entries) {
    // A full tree makes every walk equally long, which the processor predicts; a big one would
    // waste memory.
    leaves = entries > 1 << 16 ? entries : Integer.highestOneBit(Math.max(1, 2 * entries - 1));
    keys = new long[2 * leaves];
    winners = new int[2 * leaves];
    clear();
  }

  public void clear() {
    Arrays.fill(keys, NEVER);
    firstTime = Double.POSITIVE_INFINITY;
    for (int node = 2 * leaves - 1; node > 0; node--) {
      winners[node] = node >= leaves ? node - leaves : winners[2 * node];
    }
  }

  public int first() {
    return winners[1];
  }

  public double firstTime() {
    return firstTime;
  }

  public double time(int entry) {
    return Double.longBitsToDouble(order(keys[leaves + entry]));
  }

  public void set(int entry, double time) {
    if (leaves == 1) {
      keys[1] = order(Double.doubleToRawLongBits(time));
      firstTime = time;
      return;
    }
    long[] keys = this.keys;
    int[] winners = this.winners;
    long key = order(Double.doubleToRawLongBits(time));
    int winner = entry;
    int node = leaves + entry;
    while (keys[node] != key || winners[node] != winner) {
      keys[node] = key;
      winners[node] = winner;
      if (node == 1) {
        firstTime = Double.longBitsToDouble(order(key));
        return;
      }
      long rivalKey = keys[node ^ 1];
      int rival = winners[node ^ 1];
      winner = rivalKey < key ? rival : winner;
      key = rivalKey < key ? rivalKey : key;
      node >>= 1;
    }
  }

  // Makes the bits of doubles compare as the doubles do; it is its own inverse.
  private static long order(long bits) {
    return bits ^ (bits >> 63 >>> 1);
  }

  /** The earliest time of all entries but the first. */
  public double secondTime() {
    long key = NEVER;
    for (int node = leaves + winners[1]; node > 1; node >>= 1) {
      key = Math.min(key, keys[node ^ 1]);
    }
    return Double.longBitsToDouble(order(key));
  }
}
