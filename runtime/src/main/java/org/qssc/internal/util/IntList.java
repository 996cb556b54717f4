package org.qssc.internal.util;

import java.util.Arrays;

/** A growing list of ints that allocates nothing once it has reached its working size. */
public final class IntList {
  private int[] items = new int[8];
  private int size;

  public void add(int item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, size + (size >> 1));
    }
    items[size++] = item;
  }

  /**
   * For a loop that must make no call: the array, with room for so many more. {@link #resize} then
   * tells what it wrote.
   */
  public int[] room(int more) {
    if (size + more > items.length) {
      items = Arrays.copyOf(items, 2 * (size + more));
    }
    return items;
  }

  public void resize(int count) {
    size = count;
  }

  public int get(int index) {
    return items[index];
  }

  public int pop() {
    return items[--size];
  }

  public int size() {
    return size;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public void clear() {
    size = 0;
  }

  public boolean hasItemsOf(IntList other) {
    int k = size;
    if (k != other.size) {
      return false;
    }
    while (k != 0 && items[k - 1] == other.items[k - 1]) {
      k--;
    }
    return k == 0;
  }

  public void sort() {
    for (int k = 1; k < size; k++) {
      if (items[k] < items[k - 1]) {
        Arrays.sort(items, 0, size);
        return;
      }
    }
  }

  public int[] toArray() {
    return Arrays.copyOf(items, size);
  }
}
