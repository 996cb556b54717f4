package org.qssc.internal.code;

import org.qssc.internal.meta.Fault;
import org.qssc.internal.util.Limits;

/** Run-time checks of subscripts and sizes. */
public final class Checks {

  private Checks() {}

  /** The offset of a vector's element. */
  public static int offset(int i, int size, String name, int site) {
    if (i < 1 || i > size) {
      throw outOfRange(name, Integer.toString(i), Integer.toString(size), site);
    }
    return i - 1;
  }

  /** The offset of a matrix's element. */
  public static int offset(int i, int rows, int j, int columns, String name, int site) {
    if (i < 1 || i > rows || j < 1 || j > columns) {
      throw outOfRange(name, i + "," + j, rows + " by " + columns, site);
    }
    return (i - 1) * columns + j - 1;
  }

  /** The offset along one dimension of an array of higher rank. */
  public static int offsetAlong(int i, int size, int dimension, int rank, String name, int site) {
    if (i < 1 || i > size) {
      String subscripts = ":,".repeat(dimension) + i + ",:".repeat(rank - dimension - 1);
      throw outOfRange(name, subscripts, size + " in that dimension", site);
    }
    return i - 1;
  }

  private static Fault outOfRange(String name, String subscripts, String size, int site) {
    return new Fault(
        site,
        name
            + "["
            + subscripts
            + "] is out of range: the size is "
            + size
            + " and subscripts start at 1. Check the loop's bounds and the subscript");
  }

  /** Returns the size that two arrays share. */
  public static int sameSize(int left, int right, int site) {
    if (left != right) {
      throw new Fault(site, "the array sizes " + left + " and " + right + " do not match");
    }
    return left;
  }

  /** Returns a subscript of an array that has no name. */
  public static int position(int i, int size, int site) {
    return offset(i, size, "the element ", site) + 1;
  }

  /** The number of values in from:step:to, for whole numbers. */
  public static int count(int from, int step, int to, int site) {
    if (step == 0) {
      throw new Fault(site, "the step of this range is 0");
    }
    long count =
        Math.max(
            0, (step == 1 ? (long) to - from : Math.floorDiv((long) to - from, (long) step)) + 1);
    if (count > 10L * Limits.ELEMENTS) {
      throw new Fault(
          site,
          "this range has more than " + 10L * Limits.ELEMENTS + " values, which is the limit");
    }
    return (int) count;
  }

  /** Counts a turn of a while-loop. */
  public static int turn(int turns, int site) {
    if (turns >= Limits.ELEMENTS) {
      throw new Fault(
          site,
          "this while-loop has not ended after "
              + Limits.ELEMENTS
              + " turns, which is the limit; check its condition");
    }
    return turns + 1;
  }

  public static double finite(double value, String name, int site) {
    if (!Double.isFinite(value)) {
      throw notFinite(value, name, site);
    }
    return value;
  }

  public static Fault notFinite(double value, String name, int site) {
    return new Fault(
        site,
        name
            + " becomes "
            + value
            + ", which is not finite; look for a division by zero or a function outside its domain");
  }
}
