package org.qssc.compiler.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.VectorGraphicsEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.qssc.SettingException;
import org.qssc.internal.output.Figure;

/** Draws figures with XChart, without a display. */
public final class Charts {
  /** Okabe and Ito's colours, which stay apart for the colour-blind, and five more. */
  private static final int[] PALETTE = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x882255, 0x999933,
    0x332288, 0x888888, 0x44AA99
  };

  private static final int MAX_LABEL = 60;

  /**
   * A longer curve keeps the extremes of so many stretches, which is more than there are pixels.
   */
  private static final int STRETCHES = 2000;

  private Charts() {}

  public static byte[] draw(Figure figure, boolean svg) {
    System.setProperty("java.awt.headless", "true");
    try {
      XYChart chart = chart(figure);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      if (svg) {
        VectorGraphicsEncoder.saveVectorGraphic(
            chart, bytes, VectorGraphicsEncoder.VectorGraphicsFormat.SVG);
      } else {
        BitmapEncoder.saveBitmap(chart, bytes, BitmapEncoder.BitmapFormat.PNG);
      }
      return bytes.toByteArray();
    } catch (IOException | LinkageError | InternalError e) {
      throw new SettingException(
          "cannot draw the plot: this Java lacks its graphics or fonts ("
              + e.getMessage()
              + "); install fontconfig and a font, such as fonts-dejavu-core");
    }
  }

  private static XYChart chart(Figure figure) {
    XYChart chart = new XYChart(960, 540);
    chart.setTitle(label(figure.title()));
    chart.setXAxisTitle(label(figure.xLabel()));
    chart.setYAxisTitle(label(figure.yLabel()));
    XYStyler style = chart.getStyler();
    style
        .setChartBackgroundColor(Color.WHITE)
        .setLegendBorderColor(Color.WHITE)
        .setLegendVisible(figure.curves().size() > 1 || figure.curves().get(0).low().length > 0);
    style
        .setPlotGridLinesColor(new Color(0xE4E4E4))
        .setLocale(Locale.ROOT)
        .setXAxisLogarithmic(figure.logX())
        .setYAxisLogarithmic(figure.logY());
    // A formatting function of our own would make XChart place a log axis's ticks linearly.
    style.setXAxisTickMarkSpacingHint(110).setYAxisTickMarkSpacingHint(60);
    for (int k = 0; k < figure.curves().size(); k++) {
      add(chart, figure, figure.curves().get(k), new Color(PALETTE[k % PALETTE.length]));
    }
    if (chart.getSeriesMap().isEmpty()) {
      throw new SettingException("the plot has no point that its axes can show");
    }
    if (!figure.logX() && figure.curves().get(0).style() != Figure.Style.POINTS) {
      roundTicks(chart);
    }
    return chart;
  }

  /**
   * XChart puts its ticks on evenly spaced data, in place of round numbers. One unseen point off
   * the grid prevents that.
   */
  private static void roundTicks(XYChart chart) {
    XYSeries first = chart.getSeriesMap().values().iterator().next();
    double span = first.getXMax() - first.getXMin();
    chart
        .addSeries(
            "\n", new double[] {first.getXMin() + span / Math.PI}, new double[] {first.getYMin()})
        .setMarker(SeriesMarkers.NONE)
        .setShowInLegend(false);
    if (span >= 1e-3 && first.getXMax() < 1e6) {
      chart.getStyler().setXAxisDecimalPattern("0.######");
    }
  }

  private static void add(XYChart chart, Figure figure, Figure.Curve curve, Color colour) {
    int[] rows =
        thinned(
            curve.y(),
            IntStream.range(0, curve.x().length)
                .filter(k -> fits(curve.x()[k], figure.logX()) && fits(curve.y()[k], figure.logY()))
                .toArray());
    if (rows.length == 0) {
      return;
    }

    String name = label(curve.name());
    while (chart.getSeriesMap().containsKey(name)) {
      name += " ";
    }
    if (curve.low().length > 0) {
      int[] back = IntStream.range(0, rows.length).map(k -> rows[rows.length - 1 - k]).toArray();
      XYSeries band =
          chart.addSeries(
              name + " (band)",
              DoubleStream.concat(at(curve.x(), rows), at(curve.x(), back)).toArray(),
              DoubleStream.concat(at(curve.low(), rows), at(curve.high(), back)).toArray());
      Color tint = new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), 50);
      band.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.PolygonArea)
          .setMarker(SeriesMarkers.NONE)
          .setLineColor(new Color(0, 0, 0, 0))
          .setFillColor(tint)
          .setShowInLegend(false);
    }
    XYSeries line =
        chart.addSeries(name, at(curve.x(), rows).toArray(), at(curve.y(), rows).toArray());
    line.setXYSeriesRenderStyle(
        curve.style() == Figure.Style.STEPS
            ? XYSeries.XYSeriesRenderStyle.Step
            : XYSeries.XYSeriesRenderStyle.Line);
    line.setMarker(
            curve.style() == Figure.Style.POINTS || rows.length == 1
                ? SeriesMarkers.CIRCLE
                : SeriesMarkers.NONE)
        .setMarkerColor(colour)
        .setLineColor(colour)
        .setLineStyle(new BasicStroke(1.6f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
  }

  private static boolean fits(double value, boolean logarithmic) {
    return Double.isFinite(value) && (value > 0 || !logarithmic);
  }

  private static DoubleStream at(double[] values, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> values[row]);
  }

  private static int[] thinned(double[] y, int[] rows) {
    int stretch = rows.length / STRETCHES;
    if (stretch < 3) {
      return rows;
    }
    IntStream.Builder kept = IntStream.builder().add(rows[0]).add(rows[rows.length - 1]);
    for (int from = 0; from < rows.length; from += stretch) {
      int least = rows[from];
      int most = rows[from];
      for (int k = from; k < Math.min(rows.length, from + stretch); k++) {
        least = y[rows[k]] < y[least] ? rows[k] : least;
        most = y[rows[k]] > y[most] ? rows[k] : most;
      }
      kept.add(least).add(most);
    }
    return kept.build().sorted().distinct().toArray();
  }

  private static String label(String text) {
    String plain = text.replaceAll("\\p{Cntrl}", " ");
    return plain.isBlank()
        ? "?"
        : plain.length() > MAX_LABEL ? plain.substring(0, MAX_LABEL) + "…" : plain;
  }
}
