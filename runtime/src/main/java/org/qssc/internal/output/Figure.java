package org.qssc.internal.output;

import java.util.List;

/** What a plot shows, whatever draws it. */
public record Figure(
    String title, String xLabel, String yLabel, boolean logX, boolean logY, List<Curve> curves) {
  public enum Style {
    LINE,
    STEPS,
    /** Points joined by lines. */
    POINTS
  }

  /** With {@code low} and {@code high} not empty, a band goes with it. */
  public record Curve(
      String name, Style style, double[] x, double[] y, double[] low, double[] high) {
    public static Curve of(String name, Style style, double[] x, double[] y) {
      return new Curve(name, style, x, y, new double[0], new double[0]);
    }
  }
}
