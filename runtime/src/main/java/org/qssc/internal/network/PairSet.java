package org.qssc.internal.network;

import java.util.Arrays;

/**
 * A set of unordered pairs of different nodes, with room for a known number. Boxed keys would take
 * five times the memory.
 */
final class PairSet {
  private final long[] keys;
  private final int shift;

  PairSet(long most) {
    keys = new long[(int) Long.highestOneBit(3 * most + 2)];
    shift = Long.numberOfLeadingZeros(keys.length) + 1;
  }

  /** Returns whether the pair is new. */
  boolean add(int a, int b) {
    long key = Graph.pair(a, b);
    int at = placeOf(key);
    boolean isNew = keys[at] == 0;
    keys[at] = key;
    return isNew;
  }

  boolean contains(int a, int b) {
    return keys[placeOf(Graph.pair(a, b))] != 0;
  }

  void clear() {
    Arrays.fill(keys, 0);
  }

  private int placeOf(long key) {
    int at = (int) (key >>> shift);
    while (keys[at] != 0 && keys[at] != key) {
      at = (at + 1) & (keys.length - 1);
    }
    return at;
  }
}
