package org.qssc.internal.util;

import java.util.Arrays;

/**
 * A set of ids below a bound, in order of arrival, that empties in time proportional to its size.
 */
public final class IntSet {
  private final boolean[] present;
  private final int[] items;
  private int size;

  public IntSet(int bound) {
    present = new boolean[bound];
    items = new int[bound];
  }

  /** Returns whether the id is new. */
  public boolean add(int id) {
    if (present[id]) {
      return false;
    }
    present[id] = true;
    items[size++] = id;
    return true;
  }

  public void addAll(IntSet others) {
    for (int k = 0; k < others.size; k++) {
      add(others.items[k]);
    }
  }

  public int[] toArray() {
    return Arrays.copyOf(items, size);
  }

  public int bound() {
    return items.length;
  }

  public boolean contains(int id) {
    return present[id];
  }

  public int get(int index) {
    return items[index];
  }

  /** Removes and returns the latest id. */
  public int pop() {
    int id = items[--size];
    present[id] = false;
    return id;
  }

  public int size() {
    return size;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public void clear() {
    while (size > 0) {
      present[items[--size]] = false;
    }
  }
}
