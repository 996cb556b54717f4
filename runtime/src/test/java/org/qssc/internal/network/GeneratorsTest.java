package org.qssc.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GeneratorsTest {
  private final Generators generators = new Generators(1, 0);

  @Test
  void regularGraphsHaveTheirDegree() {
    assertThat(degrees(generators.torus(5, 7))).hasSize(35).containsOnly(4);
    assertThat(degrees(generators.torus(1, 6))).containsOnly(2);
    assertThat(degrees(generators.smallWorld(generators.torus(30, 30)))).containsOnly(5);
    assertThat(degrees(generators.randomRegular(100, 3))).containsOnly(3);
    assertThat(degrees(generators.randomRegular(20, 17))).containsOnly(17);
  }

  @Test
  void erdosRenyiHasBinomiallyManyEdges() {
    double mean = 0.01 * 2000 * 1999 / 2;
    assertThat(Arrays.stream(degrees(generators.erdosRenyi(2000, 0.01))).sum() / 2.0)
        .isCloseTo(mean, within(4 * Math.sqrt(mean)));
    assertThat(degrees(generators.erdosRenyi(9, 1))).containsOnly(8);
    assertThat(degrees(generators.erdosRenyi(9, 0))).containsOnly(0);
  }

  /**
   * Counts only distinct neighbours, other than the node itself, that have it as a neighbour too.
   */
  private static int[] degrees(Graph graph) {
    return IntStream.range(0, graph.nodes())
        .map(
            node ->
                (int)
                    IntStream.range(0, graph.degree(node))
                        .map(k -> graph.neighbor(node, k))
                        .filter(other -> other != node && graph.joins(other, node))
                        .distinct()
                        .count())
        .toArray();
  }
}
