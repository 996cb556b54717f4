package org.qssc.internal.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExponentialTest {
  private static final int DRAWS = 2_000_000;

  @Test
  void followsItsDistributionIntoTheTail() {
    double[] draws =
        IntStream.range(0, DRAWS).mapToDouble(k -> Exponential.of(Keys.bits(1, k))).toArray();
    for (double x : new double[] {0.001, 0.03, 0.3, 1, 3, 7, 9}) {
      double share = Math.exp(-x);
      assertThat((double) Arrays.stream(draws).filter(draw -> draw > x).count())
          .isCloseTo(DRAWS * share, within(4 * Math.sqrt(DRAWS * share * (1 - share))));
    }
  }
}
