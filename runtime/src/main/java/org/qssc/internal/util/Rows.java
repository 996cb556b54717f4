package org.qssc.internal.util;

/**
 * Compressed rows of a graph. Entries are stored relative to their row, and equal rows are stored
 * once, so that regular incidence such as x[i − 1] takes one pattern whatever the array's size.
 */
public final class Rows {
  public static final Rows EMPTY = new Builder(0).build(0);

  /** Where each row's pattern is; empty if no row has entries. */
  private final int[] start;

  /** Patterns, each preceded by the offset at which it ends. */
  private final int[] pool;

  private final int shift;
  private final int entries;

  private Rows(int[] start, int[] pool, int shift, int entries) {
    this.entries = entries;
    this.start = start;
    this.pool = pool;
    this.shift = shift;
  }

  /** In all rows together. */
  public int entries() {
    return entries;
  }

  public boolean isEmpty() {
    return start.length == 0;
  }

  public boolean isEmpty(int row) {
    return start.length == 0 || start[row] == 0;
  }

  /** For the hottest loop: where each of so many rows' patterns is in {@link #pool}. */
  public int[] starts(int rows) {
    return start.length == 0 ? new int[rows] : start;
  }

  /** For each block of 2^bits of those starts, the one that they share, or −1. */
  public static int[] sharedStarts(int[] starts, int bits) {
    int[] shared = new int[(starts.length >> bits) + 1];
    for (int row = 0; row < starts.length; row++) {
      int block = row >> bits;
      shared[block] = row == block << bits || shared[block] == starts[row] ? starts[row] : -1;
    }
    return shared;
  }

  public int[] pool() {
    return pool;
  }

  public int first(int row) {
    return start.length == 0 ? 1 : start[row] + 1;
  }

  public int end(int row) {
    return start.length == 0 ? 1 : pool[start[row]];
  }

  public int entry(int row, int position) {
    return pool[position] + (row << shift);
  }

  public boolean contains(int row, int entry) {
    for (int k = first(row), end = end(row); k < end; k++) {
      if (entry(row, k) == entry) {
        return true;
      }
    }
    return false;
  }

  /** Of a square graph without tags: the same edges, turned. */
  public Rows transposed(int rows) {
    Builder turned = new Builder(0);
    for (int row = 0; row < rows; row++) {
      for (int k = first(row), end = end(row); k < end; k++) {
        turned.add(entry(row, k), row);
      }
    }
    return turned.build(rows);
  }

  /** Collects edges in any order; each row keeps its entries in order of arrival. */
  public static final class Builder {
    private static final int PATTERN_BITS = 10;

    private final IntList rows = new IntList();
    private final IntList entries = new IntList();
    private final int shift;

    /** Entries may carry a tag in their {@code shift} lowest bits. */
    public Builder(int shift) {
      this.shift = shift;
    }

    public void add(int row, int entry) {
      rows.add(row);
      entries.add(entry - (row << shift));
    }

    public int size() {
      return rows.size();
    }

    public Rows build(int rowCount) {
      IntList pool = new IntList();
      pool.add(1);
      if (rows.isEmpty()) {
        return new Rows(new int[0], pool.toArray(), shift, 0);
      }
      int[] ends = new int[rowCount + 1];
      for (int k = 0; k < rows.size(); k++) {
        ends[rows.get(k) + 1]++;
      }
      for (int row = 0; row < rowCount; row++) {
        ends[row + 1] += ends[row];
      }
      int[] sorted = new int[rows.size()];
      for (int k = 0; k < sorted.length; k++) {
        sorted[ends[rows.get(k)]++] = entries.get(k);
      }
      int[] start = new int[rowCount];
      int[] recent = new int[1 << PATTERN_BITS];
      for (int row = 0, from = 0; row < rowCount; from = ends[row++]) {
        if (ends[row] > from) {
          start[row] = intern(sorted, from, ends[row], pool, recent);
        }
      }
      return new Rows(start, pool.toArray(), shift, sorted.length);
    }

    private static int intern(int[] sorted, int from, int to, IntList pool, int[] recent) {
      int hash = 0;
      for (int k = from; k < to; k++) {
        hash = (hash + sorted[k] + 1) * 0x9e3779b1;
      }
      int bucket = hash >>> (Integer.SIZE - PATTERN_BITS);
      int known = recent[bucket];
      boolean same = pool.get(known) - known - 1 == to - from;
      for (int k = from; same && k < to; k++) {
        same = pool.get(known + 1 + k - from) == sorted[k];
      }
      if (!same) {
        recent[bucket] = pool.size();
        pool.add(pool.size() + 1 + to - from);
        for (int k = from; k < to; k++) {
          pool.add(sorted[k]);
        }
      }
      return recent[bucket];
    }
  }
}
