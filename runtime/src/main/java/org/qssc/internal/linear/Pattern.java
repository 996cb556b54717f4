package org.qssc.internal.linear;

/**
 * Where a square matrix has entries, row by row.
 *
 * @param start where each row begins among the columns, and where the last one ends
 */
public record Pattern(int[] start, int[] columns) {
  public int size() {
    return start.length - 1;
  }
}
