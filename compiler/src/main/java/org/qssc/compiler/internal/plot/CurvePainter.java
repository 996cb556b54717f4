package org.qssc.compiler.internal.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qssc.internal.picture.Figure;
import org.qssc.internal.picture.Sheet;

/**
 * Draws curves on a pair of axes. Where a signal is denser than the pixels, it draws the envelope.
 */
record CurvePainter(Canvas canvas, Axis x, Axis y) {
  private static final double WIDTH = 1.6;
  private static final int TINT = 0x40ffffff;
  private static final int ENVELOPE = 0xa0ffffff;

  /** With more points than this, dots are small. */
  private static final int FEW_DOTS = 400;

  /** A line that runs so many times the height of its panel up and down fills an area. */
  private static final double FILLING = 50;

  /** Signals that fill an area go first, the widest at the back, so that they hide no others. */
  void paintAll(List<Figure.Curve> curves, ToIntFunction<Figure.Curve> colour) {
    double[] areas = curves.stream().mapToDouble(this::area).toArray();
    IntStream.range(0, areas.length)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -areas[k]))
        .map(curves::get)
        .forEach(curve -> paint(curve, colour.applyAsInt(curve)));
  }

  /** The pixels that a line covers, if it fills an area; else 0. */
  private double area(Figure.Curve curve) {
    double area = 0;
    double least = Double.NaN;
    double most = Double.NaN;
    for (int k = 0; curve.style() != Figure.Style.DOTS && k < curve.y().length; k++) {
      double up = y.pixel(curve.y()[k]);
      if (k > 0 && (int) x.pixel(curve.x()[k]) > (int) x.pixel(curve.x()[k - 1])) {
        area += most > least ? most - least : 0;
        least = up;
        most = up;
      }
      least = up >= least ? least : up;
      most = up <= most ? most : up;
    }
    return area > FILLING * Math.abs(y.to() - y.from()) ? area : 0;
  }

  private void paint(Figure.Curve curve, int colour) {
    double[] across = Arrays.stream(curve.x()).map(x::pixel).toArray();
    double[] up = Arrays.stream(curve.y()).map(y::pixel).toArray();
    if (curve.style() == Figure.Style.BARS) {
      for (int k = 0; k + 1 < across.length; k++) {
        canvas.box(
            across[k],
            up[k],
            Math.max(across[k] + 1, across[k + 1] - 1),
            y.pixel(0),
            colour & ENVELOPE);
      }
      return;
    }
    int[] shown =
        IntStream.range(0, up.length).filter(k -> !Double.isNaN(across[k] + up[k])).toArray();
    if (curve.low().length > 0) {
      band(
          Sheet.pick(across, shown),
          Arrays.stream(Sheet.pick(curve.low(), shown)).map(y::pixel).toArray(),
          Arrays.stream(Sheet.pick(curve.high(), shown)).map(y::pixel).toArray(),
          colour & TINT);
    }
    if (curve.style() == Figure.Style.DOTS
        || curve.style() == Figure.Style.POINTS
        || shown.length == 1) {
      Set<Long> taken = new HashSet<>();
      int[] apart =
          Arrays.stream(shown)
              .filter(k -> taken.add((long) across[k] << 32 | (long) up[k]))
              .toArray();
      canvas.dots(
          Sheet.pick(across, apart),
          Sheet.pick(up, apart),
          colour,
          shown.length > FEW_DOTS ? 1 : 2.8);
    }
    // A row without a value leaves a gap.
    for (int from = 0, to = 1; curve.style() != Figure.Style.DOTS && to <= shown.length; to++) {
      if (to == shown.length || shown[to] != shown[to - 1] + 1) {
        int[] run = Arrays.copyOfRange(shown, from, to);
        from = to;
        line(
            Sheet.pick(across, run),
            Sheet.pick(up, run),
            curve.style() == Figure.Style.STEPS,
            colour);
      }
    }
  }

  private void band(double[] across, double[] low, double[] high, int colour) {
    int count = across.length;
    if (count > 0) {
      canvas.fill(
          IntStream.range(0, 2 * count)
              .mapToDouble(k -> across[k < count ? k : 2 * count - 1 - k])
              .toArray(),
          IntStream.range(0, 2 * count)
              .mapToDouble(k -> k < count ? low[k] : high[2 * count - 1 - k])
              .toArray(),
          colour);
    }
  }

  /**
   * Each column of pixels keeps its first, least, greatest and last value. One in which the signal
   * turns several times is filled.
   */
  private void line(double[] across, double[] up, boolean steps, int colour) {
    DoubleStream.Builder xs = DoubleStream.builder();
    DoubleStream.Builder ys = DoubleStream.builder();
    int dense = 0;
    List<double[]> columns = new ArrayList<>();
    for (int from = 0, to; from < up.length; from = to) {
      int least = from;
      int most = from;
      double way = 0;
      // An event's time may lie a rounding error after the row that follows it.
      for (to = from + 1; to < up.length && (int) across[to] <= (int) across[from]; to++) {
        least = up[to] < up[least] ? to : least;
        most = up[to] > up[most] ? to : most;
        way += Math.abs(up[to] - up[to - 1]);
      }
      dense += way > 2 * (up[most] - up[least]) + 2 ? 1 : 0;
      columns.add(new double[] {across[from], up[least], up[most]});
      for (int k : IntStream.of(from, least, most, to - 1).sorted().distinct().toArray()) {
        if (steps && k == from && k > 0) {
          xs.add(across[k]);
          ys.add(up[k - 1]);
        }
        xs.add(across[k]);
        ys.add(up[k]);
      }
    }
    if (2 * dense < columns.size()) {
      canvas.line(xs.build().toArray(), ys.build().toArray(), colour, WIDTH);
      return;
    }
    double[][] edges =
        IntStream.range(0, 3)
            .mapToObj(k -> columns.stream().mapToDouble(column -> column[k]).toArray())
            .toArray(double[][]::new);
    band(edges[0], edges[1], edges[2], colour & ENVELOPE);
    canvas.line(edges[0], edges[1], colour, 1);
    canvas.line(edges[0], edges[2], colour, 1);
  }
}
