package org.qssc.internal.engine.queue;

import java.util.Arrays;

/** A list of keys that is filled, sorted once, and then read from its start. */
final class Agenda {
  /** A bucket with more keys than this is too long for insertion. */
  private static final int CROWDED = 24;

  private final long[] unsorted;
  private final long[] sorted;
  private final int[] bucketEnds;
  private int size;
  private int head;

  Agenda(int capacity) {
    unsorted = new long[capacity];
    sorted = new long[capacity + 1];
    bucketEnds = new int[capacity + 1];
  }

  void clear() {
    size = 0;
    head = 0;
    sorted[0] = Long.MAX_VALUE;
  }

  /** Returns false if it is full. */
  boolean add(long key) {
    if (size == unsorted.length) {
      return false;
    }
    unsorted[size++] = key;
    return true;
  }

  /** Times are spread about evenly, so buckets sort them several times as fast as comparisons. */
  void sort() {
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int k = 0; k < size; k++) {
      least = Math.min(least, unsorted[k]);
      greatest = Math.max(greatest, unsorted[k]);
    }
    if (size > 0) {
      distribute(least, greatest - least);
    }
    for (int k = 1; k < size; k++) {
      long key = sorted[k];
      int place = k;
      for (; place > 0 && sorted[place - 1] > key; place--) {
        sorted[place] = sorted[place - 1];
      }
      sorted[place] = key;
    }
    sorted[size] = Long.MAX_VALUE;
  }

  private void distribute(long least, long range) {
    int[] ends = bucketEnds;
    int buckets = Integer.highestOneBit(Math.min(4 * size, unsorted.length));
    int shift =
        Math.max(0, Long.numberOfLeadingZeros(buckets - 1) - Long.numberOfLeadingZeros(range));
    Arrays.fill(ends, 0, buckets + 1, 0);
    for (int k = 0; k < size; k++) {
      ends[(int) ((unsorted[k] - least) >>> shift) + 1]++;
    }
    int fullest = 0;
    for (int bucket = 0, total = 0; bucket <= buckets; bucket++) {
      fullest = Math.max(fullest, ends[bucket]);
      total += ends[bucket];
      ends[bucket] = total;
    }
    for (int k = 0; k < size; k++) {
      sorted[ends[(int) ((unsorted[k] - least) >>> shift)]++] = unsorted[k];
    }
    for (int bucket = 0, from = 0; fullest > CROWDED && from < size; from = ends[bucket++]) {
      if (ends[bucket] - from > CROWDED) {
        Arrays.sort(sorted, from, ends[bucket]);
      }
    }
  }

  /** The least key that is left, or {@code Long.MAX_VALUE}. */
  long first() {
    return sorted[head];
  }

  void dropFirst() {
    head++;
  }

  int left() {
    return size - head;
  }

  /** The key so many places after the first. */
  long ahead(int places) {
    return sorted[head + places];
  }
}
