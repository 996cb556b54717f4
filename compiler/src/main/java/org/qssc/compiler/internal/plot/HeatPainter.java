package org.qssc.compiler.internal.plot;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.qssc.internal.picture.Figure;

/** Draws an array over time in colours, with their scale beside it. */
final class HeatPainter {
  /** Dark to light, so that it also reads in grey. */
  private static final int[] RAMP = {0x2a0a4a, 0x33508c, 0x1f918c, 0x62c85f, 0xfbe62a};

  private static final int BAR = 16;

  private HeatPainter() {}

  static void paint(Canvas canvas, Figure.Heat heat, Axis x, Axis y) {
    int width = (int) (x.to() - x.from());
    int height = (int) (y.from() - y.to());
    Axis scale =
        Axis.over(
            Arrays.stream(heat.values()).flatMapToDouble(Arrays::stream),
            false,
            0,
            y.from(),
            y.to());
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    BufferedImage bar = new BufferedImage(BAR, height, BufferedImage.TYPE_INT_RGB);
    double usual =
        Arrays.stream(heat.values())
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .average()
            .orElse(0);
    int[][] times =
        IntStream.range(0, width)
            .mapToObj(
                column ->
                    covered(heat.x(), x.value(x.from() + column), x.value(x.from() + column + 1)))
            .toArray(int[][]::new);
    for (int row = 0; row < height; row++) {
      int[] elements = covered(heat.y(), y.value(y.to() + row + 1), y.value(y.to() + row));
      for (int column = 0; column < width; column++) {
        double value = farthest(heat.values(), elements, times[column], usual);
        image.setRGB(column, row, colour((value - scale.low()) / (scale.high() - scale.low())));
      }
      for (int column = 0; column < BAR; column++) {
        bar.setRGB(column, row, colour(1 - (row + 0.5) / height));
      }
    }
    canvas.image(image, x.from(), y.to());
    canvas.image(bar, x.to() + BAR, y.to());
    scale
        .ticks(50)
        .forEach(
            (label, value) ->
                canvas.text(label, x.to() + 2.4 * BAR, scale.pixel(value) + 4, Canvas.LEFT, false));
    canvas.text(
        Charts.label(heat.name()),
        x.to() + 7.5 * BAR,
        (y.from() + y.to()) / 2,
        Canvas.CENTRE,
        true);
  }

  /** The first and the last of the points within a pixel, or else twice the nearest. */
  private static int[] covered(double[] rising, double from, double to) {
    int nearest = nearest(rising, (from + to) / 2);
    int first = nearest;
    int last = nearest;
    while (first > 0 && rising[first - 1] >= from) {
      first--;
    }
    while (last + 1 < rising.length && rising[last + 1] <= to) {
      last++;
    }
    return new int[] {first, last};
  }

  /** Of a pixel's cells it shows the most unusual, so that a lone one is not lost. */
  private static double farthest(double[][] values, int[] elements, int[] times, double usual) {
    double farthest = Double.NaN;
    for (int element = elements[0]; element <= elements[1]; element++) {
      for (int row = times[0]; row <= times[1]; row++) {
        double value = values[element][row];
        farthest =
            Double.isNaN(farthest) || Math.abs(value - usual) > Math.abs(farthest - usual)
                ? value
                : farthest;
      }
    }
    return farthest;
  }

  private static int nearest(double[] rising, double value) {
    int found = Arrays.binarySearch(rising, value);
    int after = Math.min(rising.length - 1, found >= 0 ? found : -found - 1);
    return after > 0 && value - rising[after - 1] < rising[after] - value ? after - 1 : after;
  }

  private static int colour(double share) {
    if (!Double.isFinite(share)) {
      return 0xffffff;
    }
    double position = Math.max(0, Math.min(1, share)) * (RAMP.length - 1);
    int stop = Math.min(RAMP.length - 2, (int) position);
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int low = RAMP[stop] >> shift & 255;
      colour |= (int) (low + (position - stop) * ((RAMP[stop + 1] >> shift & 255) - low)) << shift;
    }
    return colour;
  }
}
