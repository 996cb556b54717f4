package org.qssc.compiler.internal.plot;

import java.awt.image.BufferedImage;
import java.io.IOException;

/** Something to draw on, in pixels from the top left. Colours are ARGB. */
interface Canvas {
  int FONT_SIZE = 13;

  /** Where a text lies from its point: the share of its width that is before it. */
  double LEFT = 0;

  double CENTRE = 0.5;
  double RIGHT = 1;

  void line(double[] x, double[] y, int colour, double width);

  void fill(double[] x, double[] y, int colour);

  void dots(double[] x, double[] y, int colour, double radius);

  void text(String text, double x, double y, double anchor, boolean upright);

  void image(BufferedImage image, double x, double y);

  byte[] bytes() throws IOException;

  default void box(double left, double top, double right, double bottom, int colour) {
    fill(new double[] {left, right, right, left}, new double[] {top, top, bottom, bottom}, colour);
  }

  default void rule(double x1, double y1, double x2, double y2, int colour) {
    line(new double[] {x1, x2}, new double[] {y1, y2}, colour, 1);
  }
}
