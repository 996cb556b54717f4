package org.qssc.internal.roots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qssc.internal.code.StepTimes;

class RootsTest {
  @ParameterizedTest
  @CsvSource({
    "6, -11, 6, -1, 1",
    "2, -3, 1, 0, 1",
    "1, -2, 0, 0, 0.5",
    "4, 0, -1, 0, 2",
    "8, 0, 0, -1, 2",
    "0, 1, -1, 0, 1",
    "0, -1, 5, 0, 0",
    "1, -2, 1, 0, Infinity",
    "1, 0, 0, 0, Infinity",
    "1, 1, 1, 1, Infinity",
    "1e-30, -1, 1, 1, 1e-30"
  })
  void fallsAtTheFirstSignChange(double c0, double c1, double c2, double c3, double root) {
    assertThat(Roots.fall(c0, c1, c2, c3)).isCloseTo(root, within(root < 1e9 ? 1e-12 * root : 0));
  }

  @Test
  void findsTheLeastOfThreeKnownRoots() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 20_000; trial++) {
      double[] r =
          random
              .doubles(3, -6, 6)
              .map(power -> Math.pow(10, power) * (random.nextInt(3) == 0 ? -1 : 1))
              .toArray();
      double least = Arrays.stream(r).filter(root -> root > 0).min().orElse(Roots.NEVER);
      double found =
          Roots.fall(
              1,
              -1 / r[0] - 1 / r[1] - 1 / r[2],
              1 / (r[0] * r[1]) + 1 / (r[0] * r[2]) + 1 / (r[1] * r[2]),
              -1 / (r[0] * r[1] * r[2]));
      assertThat(1 / found)
          .as("roots %s", Arrays.toString(r))
          .isCloseTo(1 / least, within(1e-6 / least));
    }
  }

  @Test
  void aParabolaAtRestWaitsForEverAndOneOnAnEdgeNotAtAll() {
    for (double p1 : new double[] {0.0, -0.0}) {
      for (double p2 : new double[] {0.0, -0.0}) {
        assertThat(StepTimes.ofParabola(0.25, p1, p2, -1, 1)).isEqualTo(Roots.NEVER);
        assertThat(StepTimes.ofParabolaUnbranched(0.25, p1, p2, -1, 1)).isEqualTo(Roots.NEVER);
        assertThat(StepTimes.ofParabola(-1, p1, p2, -1, 1)).isZero();
        assertThat(StepTimes.ofParabolaUnbranched(-1, p1, p2, -1, 1)).isZero();
      }
    }
  }

  @Test
  void aParabolaLeavesItsBandAtTheStepTimeAndNotBefore() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 20_000; trial++) {
      double p0 = random.nextDouble(-0.99, 1.99);
      double p1 = random.nextGaussian() * 5;
      double p2 = trial % 10 == 0 ? 0 : random.nextGaussian();
      double wait = StepTimes.ofParabola(p0, p1, p2, -1, 2);
      assertThat(Math.abs(Roots.at(p0, p1, p2, 0, wait) - 0.5)).isCloseTo(1.5, within(1e-9));
      double vertex = -p1 / (2 * p2);
      assertThat(Roots.at(p0, p1, p2, 0, vertex > 0 && vertex < wait ? vertex : 0))
          .isBetween(-1.0, 2.0);
      assertThat(StepTimes.ofParabolaUnbranched(p0, p1, p2, -1, 2)).isEqualTo(wait);
    }
  }
}
