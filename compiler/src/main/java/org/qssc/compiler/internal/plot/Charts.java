package org.qssc.compiler.internal.plot;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.qssc.SettingException;
import org.qssc.internal.picture.Figure;

/**
 * Lays a figure out. The charting libraries for Java either write an SVG's text as outlines or are
 * under the LGPL.
 */
public final class Charts {
  /** Okabe and Ito's colours, which stay apart for the colour-blind, and five more. */
  private static final int[] PALETTE = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x882255, 0x999933,
    0x332288, 0x888888, 0x44AA99
  };

  private static final int OPAQUE = 0xff000000;
  private static final int GRID = 0xffe4e4e4;
  private static final int FRAME = 0xff808080;

  /** A longer label loses its middle, as the entries of a legend differ most at their ends. */
  private static final int MAX_LABEL = 60;

  private static final int PLOT_WIDTH = 720;
  private static final int LINE = 18;
  private static final int TOP = 36;
  private static final int GAP = 52;

  /** A generous mean, since an SVG's font is not known. */
  private static final double CHARACTER = 7.6;

  private final Canvas canvas;
  private final int left;

  private Charts(Canvas canvas, int left) {
    this.canvas = canvas;
    this.left = left;
  }

  public static byte[] draw(Figure figure, boolean svg) {
    System.setProperty("java.awt.headless", "true");
    List<Figure.Panel> panels = figure.panels();
    if (panels.stream()
        .allMatch(
            panel ->
                panel.heat() == null
                    && panel.curves().stream()
                        .flatMapToDouble(curve -> Arrays.stream(curve.y()))
                        .noneMatch(
                            value -> Double.isFinite(value) && (value > 0 || !panel.logY())))) {
      throw new SettingException("the plot has no point that its axes can show");
    }
    int each = panels.size() == 1 ? 440 : panels.size() == 2 ? 240 : 170;
    int left =
        44
            + widest(
                panels.stream()
                    .flatMap(panel -> yTicks(panel, yAxis(panel, 0, each)).values().stream()));
    int width =
        left
            + PLOT_WIDTH
            + Math.max(
                panels.stream().anyMatch(panel -> panel.heat() != null) ? 136 : 0,
                52
                    + widest(
                        panels.stream()
                            .filter(Charts::hasLegend)
                            .flatMap(panel -> panel.curves().stream())
                            .map(curve -> label(curve.name()))));
    int height = TOP + panels.size() * (each + GAP);
    try {
      Canvas canvas = svg ? new SvgCanvas(width, height) : new PngCanvas(width, height);
      canvas.box(0, 0, width, height, 0xffffffff);
      canvas.text(label(figure.title()), left + PLOT_WIDTH / 2.0, 22, Canvas.CENTRE, false);
      for (int k = 0; k < panels.size(); k++) {
        new Charts(canvas, left).panel(panels.get(k), panels, TOP + k * (each + GAP), each);
      }
      return canvas.bytes();
    } catch (IOException | LinkageError | InternalError e) {
      throw new SettingException(
          "cannot draw the plot: this Java lacks its graphics or fonts ("
              + e.getMessage()
              + "); write .svg, or install fontconfig and a font, such as fonts-dejavu-core");
    }
  }

  private static int widest(Stream<String> texts) {
    return (int) (CHARACTER * texts.mapToInt(String::length).max().orElse(0));
  }

  private static boolean hasLegend(Figure.Panel panel) {
    return panel.curves().stream()
            .anyMatch(
                curve ->
                    !panel.yLabel().startsWith(curve.name())
                        && !panel.xLabel().startsWith(curve.name()))
        || panel.curves().size() > 1;
  }

  private static Axis yAxis(Figure.Panel panel, int top, int height) {
    Figure.Heat heat = panel.heat();
    DoubleStream values =
        panel.curves().stream()
            .flatMap(curve -> Stream.of(curve.y(), curve.low(), curve.high()))
            .flatMapToDouble(Arrays::stream);
    return heat != null
        ? Axis.overCells(heat.y(), top + height, top)
        : Axis.over(values, panel.logY(), 0.05, top + height, top);
  }

  /** The labels by their values. Named rows stand as near each other as their text can. */
  private static Map<Double, String> yTicks(Figure.Panel panel, Axis y) {
    Map<Double, String> ticks = new TreeMap<>();
    List<String> rows = panel.rows();
    if (rows.isEmpty()) {
      y.ticks(45).forEach((label, value) -> ticks.put(value, label));
      return ticks;
    }
    int stride = (int) Math.ceil(Canvas.FONT_SIZE / (y.pixel(0) - y.pixel(1)));
    for (double row = Math.max(1, Math.ceil(y.low()));
        row <= Math.min(y.high(), rows.size());
        row += stride) {
      ticks.put(row, label(rows.get((int) row - 1)));
    }
    return ticks;
  }

  /** Panels over the same quantity have the same range of it. */
  private void panel(Figure.Panel panel, List<Figure.Panel> all, int top, int height) {
    Figure.Heat heat = panel.heat();
    int bottom = top + height;
    int right = left + PLOT_WIDTH;
    boolean marks =
        panel.curves().stream()
            .allMatch(
                curve -> curve.style() != Figure.Style.LINE && curve.style() != Figure.Style.STEPS);
    Axis x =
        Axis.over(
            heat != null
                ? Arrays.stream(heat.x())
                : all.stream()
                    .filter(other -> other.xLabel().equals(panel.xLabel()))
                    .flatMap(other -> other.curves().stream())
                    .flatMapToDouble(curve -> Arrays.stream(curve.x())),
            panel.logX(),
            marks && heat == null ? 0.02 : 0,
            left,
            right);
    Axis y = yAxis(panel, top, height);
    x.ticks(Math.max(90, 30 + widest(x.ticks(90).keySet().stream()) * 1.5))
        .forEach(
            (label, value) -> {
              canvas.rule(x.pixel(value), top, x.pixel(value), bottom + 4, GRID);
              canvas.text(label, x.pixel(value), bottom + LINE, Canvas.CENTRE, false);
            });
    yTicks(panel, y)
        .forEach(
            (value, label) -> {
              canvas.rule(left - 4, y.pixel(value), right, y.pixel(value), GRID);
              canvas.text(label, left - 8, y.pixel(value) + 4, Canvas.RIGHT, false);
            });
    canvas.text(
        label(panel.xLabel()), (left + right) / 2.0, bottom + 2 * LINE, Canvas.CENTRE, false);
    canvas.text(label(panel.yLabel()), LINE, (top + bottom) / 2.0, Canvas.CENTRE, true);
    if (heat != null) {
      HeatPainter.paint(canvas, heat, x, y);
    }
    List<String> groups = panel.curves().stream().map(Figure.Curve::group).distinct().toList();
    ToIntFunction<Figure.Curve> colour =
        curve -> OPAQUE | PALETTE[groups.indexOf(curve.group()) % PALETTE.length];
    new CurvePainter(canvas, x, y).paintAll(panel.curves(), colour);
    for (int k = 0;
        hasLegend(panel) && k < panel.curves().size() && (k + 1) * LINE < height + GAP;
        k++) {
      Figure.Curve curve = panel.curves().get(k);
      legend(curve, colour.applyAsInt(curve), right + 12, top + 8 + k * LINE);
    }
    canvas.line(
        new double[] {left, right, right, left, left},
        new double[] {top, top, bottom, bottom, top},
        FRAME,
        1);
  }

  private void legend(Figure.Curve curve, int colour, double x, double y) {
    if (curve.style() == Figure.Style.DOTS) {
      canvas.dots(new double[] {x + 9}, new double[] {y}, colour, 3);
    } else {
      canvas.line(new double[] {x, x + 18}, new double[] {y, y}, colour, 3);
    }
    canvas.text(label(curve.name()), x + 26, y + 4, Canvas.LEFT, false);
  }

  static String label(String text) {
    String plain = text.replaceAll("[\\p{Cc}\\p{Cs}\\p{Cn}]", " ");
    return plain.isBlank()
        ? "?"
        : plain.codePointCount(0, plain.length()) > MAX_LABEL
            ? plain.substring(0, plain.offsetByCodePoints(0, MAX_LABEL / 3))
                + "…"
                + plain.substring(
                    plain.offsetByCodePoints(plain.length(), MAX_LABEL / 3 - MAX_LABEL))
            : plain;
  }
}
