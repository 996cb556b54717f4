package org.qssc.internal.measure;

/** A block of paths at one instant. Each array has a value for each path, and may be reused. */
public interface Lanes {
  int size();

  double[] state(int id);

  double[] algebraic(int id, double time);
}
