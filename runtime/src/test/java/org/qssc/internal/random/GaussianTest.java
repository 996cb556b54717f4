package org.qssc.internal.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class GaussianTest {
  private static final int DRAWS = 4_000_000;

  @Test
  void followsTheNormalLawIntoItsTails() {
    assertThat(chanceOfSoBadAFit(k -> Gaussian.of(Keys.bits(7, k)))).isGreaterThan(0.001);
  }

  @Test
  void soDoesOneDrawAcrossPaths() {
    assertThat(
            chanceOfSoBadAFit(
                k -> Gaussian.of(Keys.bits(Keys.stream(Keys.path(1, k), Keys.NOISE, 1), 0))))
        .isGreaterThan(0.001);
  }

  @Test
  void neighbouringStreamsAddUpAsIndependentOnes() {
    long path = Keys.path(1, 1);
    long one = Keys.stream(path, Keys.NOISE, 1);
    long two = Keys.stream(path, Keys.NOISE, 2);
    assertThat(
            chanceOfSoBadAFit(
                k ->
                    (Gaussian.of(Keys.bits(one, k)) + Gaussian.of(Keys.bits(two, k)))
                        / Math.sqrt(2)))
        .isGreaterThan(0.001);
  }

  @Test
  void theCheckNoticesHalfAPerCentTooMuchSpread() {
    assertThat(chanceOfSoBadAFit(k -> 1.005 * Gaussian.of(Keys.bits(7, k)))).isLessThan(1e-6);
  }

  /** Pearson's test on bins of a quarter, the outermost being all beyond ±4.25. */
  private static double chanceOfSoBadAFit(IntToDoubleFunction draw) {
    int[] counts = new int[36];
    for (int k = 0; k < DRAWS; k++) {
      counts[Math.max(0, Math.min(35, (int) Math.floor(4 * draw.applyAsDouble(k)) + 18))]++;
    }
    double statistic = 0;
    for (int bin = 0; bin < counts.length; bin++) {
      double expected =
          DRAWS
              * new NormalDistribution()
                  .probability(
                      bin == 0 ? -99 : (bin - 18) / 4.0, bin == 35 ? 99 : (bin - 17) / 4.0);
      statistic += Math.pow(counts[bin] - expected, 2) / expected;
    }
    return 1 - new ChiSquaredDistribution(35).cumulativeProbability(statistic);
  }
}
