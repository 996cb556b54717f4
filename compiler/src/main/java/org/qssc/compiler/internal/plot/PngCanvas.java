package org.qssc.compiler.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import javax.imageio.ImageIO;

/** Draws with Java 2D, without a display. */
final class PngCanvas implements Canvas {
  private final BufferedImage image;
  private final Graphics2D pen;

  PngCanvas(int width, int height) {
    image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    pen = image.createGraphics();
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    pen.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, FONT_SIZE));
  }

  private Path2D path(double[] x, double[] y, int colour) {
    pen.setColor(new Color(colour, true));
    Path2D path = new Path2D.Double();
    path.moveTo(x[0], y[0]);
    for (int k = 1; k < x.length; k++) {
      path.lineTo(x[k], y[k]);
    }
    return path;
  }

  @Override
  public void line(double[] x, double[] y, int colour, double width) {
    pen.setStroke(new BasicStroke((float) width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    pen.draw(path(x, y, colour));
  }

  @Override
  public void fill(double[] x, double[] y, int colour) {
    pen.fill(path(x, y, colour));
  }

  @Override
  public void dots(double[] x, double[] y, int colour, double radius) {
    pen.setColor(new Color(colour, true));
    for (int k = 0; k < x.length; k++) {
      pen.fill(new Ellipse2D.Double(x[k] - radius, y[k] - radius, 2 * radius, 2 * radius));
    }
  }

  @Override
  public void text(String text, double x, double y, double anchor, boolean upright) {
    AffineTransform before = pen.getTransform();
    pen.setColor(Color.BLACK);
    pen.translate(x, y);
    pen.rotate(upright ? -Math.PI / 2 : 0);
    pen.drawString(text, (float) (-anchor * pen.getFontMetrics().stringWidth(text)), 0);
    pen.setTransform(before);
  }

  @Override
  public void image(BufferedImage part, double x, double y) {
    pen.drawImage(part, (int) x, (int) y, null);
  }

  @Override
  public byte[] bytes() throws IOException {
    return encode(image);
  }

  static byte[] encode(BufferedImage image) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ImageIO.write(image, "png", bytes);
    return bytes.toByteArray();
  }
}
