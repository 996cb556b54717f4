package org.qssc.internal.measure;

/** A value that follows from the gauges, as {@code --measure} writes it. */
interface Formula {
  double value();
}
