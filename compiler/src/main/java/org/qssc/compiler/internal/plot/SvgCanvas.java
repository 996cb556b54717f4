package org.qssc.compiler.internal.plot;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Locale;
import org.qssc.internal.util.Decimal;

/** Writes SVG, in which text stays text. */
final class SvgCanvas implements Canvas {
  private final StringBuilder svg = new StringBuilder();

  SvgCanvas(int width, int height) {
    svg.append(
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' width='"
            + width
            + "' height='"
            + height
            + "' viewBox='0 0 "
            + width
            + " "
            + height
            + "' font-family='sans-serif' font-size='"
            + FONT_SIZE
            + "' stroke-linecap='round' stroke-linejoin='round'>\n");
  }

  private static String number(double value) {
    return Decimal.toString(Math.rint(value * 10) / 10);
  }

  private static String paint(String use, int colour) {
    return String.format(
        Locale.ROOT,
        " %s='#%06x' %s-opacity='%.2f'",
        use,
        colour & 0xffffff,
        use,
        (colour >>> 24) / 255.0);
  }

  private void path(double[] x, double[] y, String join, String after, String style) {
    svg.append("<path d='");
    for (int k = 0; k < x.length; k++) {
      svg.append(k == 0 ? "M" : join)
          .append(number(x[k]))
          .append(' ')
          .append(number(y[k]))
          .append(after);
    }
    svg.append('\'').append(style).append("/>\n");
  }

  @Override
  public void line(double[] x, double[] y, int colour, double width) {
    path(
        x,
        y,
        "L",
        "",
        " fill='none' stroke-width='" + number(width) + "'" + paint("stroke", colour));
  }

  @Override
  public void fill(double[] x, double[] y, int colour) {
    path(x, y, "L", "", paint("fill", colour));
  }

  @Override
  public void dots(double[] x, double[] y, int colour, double radius) {
    path(
        x, y, "M", "h0.01", " stroke-width='" + number(2 * radius) + "'" + paint("stroke", colour));
  }

  @Override
  public void text(String text, double x, double y, double anchor, boolean upright) {
    svg.append(
            "<text transform='translate("
                + number(x)
                + " "
                + number(y)
                + ")"
                + (upright ? " rotate(-90)" : "")
                + "' text-anchor='"
                + (anchor == LEFT ? "start" : anchor == RIGHT ? "end" : "middle")
                + "'>")
        .append(text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"))
        .append("</text>\n");
  }

  @Override
  public void image(BufferedImage image, double x, double y) {
    try {
      svg.append(
              "<image x='"
                  + number(x)
                  + "' y='"
                  + number(y)
                  + "' width='"
                  + image.getWidth()
                  + "' height='"
                  + image.getHeight()
                  + "' xlink:href='data:image/png;base64,")
          .append(Base64.getEncoder().encodeToString(PngCanvas.encode(image)))
          .append("'/>\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public byte[] bytes() {
    return (svg + "</svg>\n").getBytes(StandardCharsets.UTF_8);
  }
}
