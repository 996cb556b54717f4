package org.qssc.internal.code;

/** The stretch of each loop that one part of a model takes in a sweep. */
public final class Share {
  private int part;
  private int parts = 1;

  public void take(int which, int of) {
    part = which;
    parts = of;
  }

  public int first(int from, int step, int to, int site) {
    return from + step * (int) ((long) Checks.count(from, step, to, site) * part / parts);
  }

  public int last(int from, int step, int to, int site) {
    return from
        + step * ((int) ((long) Checks.count(from, step, to, site) * (part + 1) / parts) - 1);
  }
}
