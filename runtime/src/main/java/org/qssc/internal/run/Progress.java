package org.qssc.internal.run;

/** Hears how far the work has come. */
public class Progress {
  public void reached(double fraction) {}
}
