package org.qssc.internal.picture;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a picture shows, whatever draws it: panels, one above the other. */
public record Figure(String title, List<Panel> panels) {
  /** The label of an axis that counts the elements of an array, or the members of a loop. */
  public static final String INDEX = "index";

  public enum Style {
    LINE,
    STEPS,
    /** Points joined by lines. */
    POINTS,
    DOTS,
    /** The bars lie between one x and the next. */
    BARS
  }

  /**
   * With {@code low} and {@code high} not empty, a band goes with it. Curves of one group have one
   * colour.
   */
  public record Curve(
      String name, String group, Style style, double[] x, double[] y, double[] low, double[] high) {
    public static Curve of(String name, Style style, double[] x, double[] y) {
      return new Curve(name, name, style, x, y, new double[0], new double[0]);
    }
  }

  /** The values are by y, and then by x. */
  public record Heat(String name, double[] x, double[] y, double[][] values) {}

  /** The rows are names for the values of y from 1 on, or none. */
  public record Panel(
      String xLabel,
      String yLabel,
      boolean logX,
      boolean logY,
      List<Curve> curves,
      @Nullable Heat heat,
      List<String> rows) {
    public Panel(
        String xLabel,
        String yLabel,
        boolean logX,
        boolean logY,
        List<Curve> curves,
        @Nullable Heat heat) {
      this(xLabel, yLabel, logX, logY, curves, heat, List.of());
    }

    public Panel(String xLabel, String yLabel, List<Curve> curves) {
      this(xLabel, yLabel, false, false, curves, null);
    }

    public Panel withRows(String label, List<String> names) {
      return new Panel(xLabel, label, logX, logY, curves, heat, names);
    }
  }

  public Figure(
      String title, String xLabel, String yLabel, boolean logX, boolean logY, List<Curve> curves) {
    this(title, List.of(new Panel(xLabel, yLabel, logX, logY, curves, null)));
  }
}
