package org.qssc.compiler.internal.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.junit.jupiter.api.Test;
import org.qssc.internal.picture.Figure;
import org.w3c.dom.Document;
import org.xml.sax.SAXException;

class ChartsTest {
  private static Figure figure(String name) {
    return new Figure(
        name,
        "time",
        name,
        false,
        true,
        List.of(
            Figure.Curve.of(
                name, Figure.Style.LINE, new double[] {0, 1, 2}, new double[] {1e-6, 1e-3, 1})));
  }

  private static Document svg(Figure figure)
      throws IOException, ParserConfigurationException, SAXException {
    DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
    factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    return factory.newDocumentBuilder().parse(new ByteArrayInputStream(Charts.draw(figure, true)));
  }

  @Test
  void aNameCannotBecomeMarkup() throws IOException, ParserConfigurationException, SAXException {
    Document picture = svg(figure("</text><script>é & \"x\"</script>"));
    assertThat(picture.getElementsByTagName("script").getLength()).isZero();
    assertThat(picture.getElementsByTagName("path").getLength()).isPositive();
    assertThat(picture.getDocumentElement().getTextContent())
        .contains("</text><script>é & \"x\"</script>");
  }

  @Test
  void anEnvelopeLiesBehindTheCurvesWithinIt() {
    double[] times = IntStream.range(0, 10_000).asDoubleStream().toArray();
    List<Figure.Curve> curves =
        List.of(
            Figure.Curve.of("calm", Figure.Style.LINE, times, new double[times.length]),
            Figure.Curve.of(
                "dense", Figure.Style.LINE, times, Arrays.stream(times).map(Math::sin).toArray()));
    String picture =
        new String(
                Charts.draw(new Figure("", "time", "", false, false, curves), true),
                StandardCharsets.UTF_8)
            .toLowerCase(Locale.ROOT);
    assertThat(picture.indexOf("#d55e00")).isPositive().isLessThan(picture.indexOf("#0072b2"));
  }

  @Test
  void aLogAxisMakesAnExponentialStraight() throws IOException {
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(Charts.draw(figure("x"), false)));
    int[] heights =
        IntStream.of(300, 500, 700)
            .map(
                x ->
                    IntStream.range(0, image.getHeight())
                        .filter(
                            y ->
                                (image.getRGB(x, y) & 0xff) - ((image.getRGB(x, y) >> 16) & 0xff)
                                    > 100)
                        .findFirst()
                        .orElseThrow())
            .toArray();
    assertThat(heights[0] - heights[1])
        .isGreaterThan(50)
        .isCloseTo(heights[1] - heights[2], within(3));
  }

  @Test
  void aTinyAmplitudeKeepsItsAxis() {
    assertThat(Axis.over(DoubleStream.of(-2e-12, 2e-12), false, 0.05, 0, 200).ticks(45))
        .containsKeys("-2e-12", "0", "1e-12");
  }

  @Test
  void aLoneCellShowsInAHeatMapOfMoreCellsThanPixels() throws IOException {
    double[] indices = IntStream.rangeClosed(1, 2000).asDoubleStream().toArray();
    for (int hot = 1000; hot < 1004; hot++) {
      double[][] values = new double[indices.length][indices.length];
      values[hot][hot] = 1;
      Figure.Panel panel =
          new Figure.Panel(
              "time",
              "index",
              false,
              false,
              List.of(),
              new Figure.Heat("u", indices, indices, values));
      BufferedImage image =
          ImageIO.read(
              new ByteArrayInputStream(Charts.draw(new Figure("u", List.of(panel)), false)));
      assertThat(image.getRGB(100, 100, 600, 300, null, 0, 600)).contains(0xfffbe62a);
    }
  }

  @Test
  void anAxisOfWholeNumbersHasNoTicksBetweenThem() {
    assertThat(Axis.over(DoubleStream.of(1, 3), false, 0, 0, 700).ticks(90))
        .containsOnlyKeys("1", "2", "3");
  }

  @Test
  void aLongLabelKeepsItsEnd() {
    assertThat(Charts.label("x".repeat(100) + ", k=2")).hasSizeLessThan(70).endsWith(", k=2");
  }
}
