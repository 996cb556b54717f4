package org.qssc.internal.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.WeibullDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DrawsTest {
  private static final int DRAWS = 20_000;

  /** Kolmogorov's distance passes this once in ten thousand times. */
  private static final double BOUND = 2.23 / Math.sqrt(DRAWS);

  private final MathPackage math = new MathPackage();

  private static double distance(DoubleSupplier draw, DoubleUnaryOperator distribution) {
    double[] sorted = DoubleStream.generate(draw).limit(DRAWS).sorted().toArray();
    return IntStream.range(0, DRAWS)
        .filter(k -> k + 1 == DRAWS || sorted[k + 1] > sorted[k])
        .mapToDouble(k -> Math.abs(distribution.applyAsDouble(sorted[k]) - (k + 1.0) / DRAWS))
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.9, 1, 3, 1e4})
  void continuousDrawsHaveTheirDistributions(double shape) {
    assertThat(
            distance(
                () -> math.gamma(shape, 2, 0),
                new GammaDistribution(shape, 2)::cumulativeProbability))
        .isLessThan(BOUND);
    assertThat(
            distance(
                () -> math.weibull(shape, 2, 0),
                new WeibullDistribution(shape, 2)::cumulativeProbability))
        .isLessThan(BOUND);
    assertThat(
            distance(
                () -> math.lognormal(1, 1 / shape, 0),
                new LogNormalDistribution(1, 1 / shape)::cumulativeProbability))
        .isLessThan(BOUND);
  }

  @ParameterizedTest
  @CsvSource({"1, 0.01", "10, 0.5", "17, 0.99", "1000, 0.3", "1000000000, 2e-9", "1000000, 0.5"})
  void countsHaveTheirDistributions(int n, double p) {
    BinomialDistribution binomial = new BinomialDistribution(n, p);
    PoissonDistribution poisson = new PoissonDistribution(n * p);
    assertThat(distance(() -> math.binomial(n, p, 0), k -> binomial.cumulativeProbability((int) k)))
        .isLessThan(BOUND);
    assertThat(distance(() -> math.poisson(n * p, 0), k -> poisson.cumulativeProbability((int) k)))
        .isLessThan(BOUND);
  }

  @Test
  void certainCountsAreExact() {
    assertThat(List.of(math.binomial(1e12, 0, 0), math.binomial(1e12, 1, 0), math.poisson(0, 0)))
        .containsExactly(0.0, 1e12, 0.0);
  }

  @Test
  void aNegativeMeanIsRefused() {
    assertThatThrownBy(() -> math.exponential(-1, 0)).hasMessageContaining("mean >= 0");
  }
}
