package org.qssc.internal.roots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.internal.code.StepTimes;

class CubicFormulaTest {
  @ParameterizedTest
  @CsvSource({
    // 6τ − 4.5τ² + τ³ rises to 2.5, falls to 2 and rises again.
    "6, -4.5, 1, -1, 2, 0.5",
    "6, -4.5, 1, -1, 4.5, 3",
    "-6, 4.5, -1, -4.5, 1, 3",
    // −3τ + τ³ falls to −2 first.
    "-3, 0, 1, -1.375, 18, 0.5",
    "-3, 0, 1, -2.001, 18, 3",
    "3, 0, -1, -18, 1.375, 0.5",
    "0, 0, 1, -1, 8, 2",
    "0, 0, -1, -27, 8, 3",
    "0, 0, 1e-300, -1, 1, 1e100",
    "0, 0, 1e200, -1, 1e-100, 1e-100",
    "1e200, 1, 1, -1, 1, 1e-200",
    "0, 1e-200, 1e-320, -1, 1, 1e100",
    "-1, 1, 0, -1, 2, 2",
    "2, 0, 0, -1, 1, 0.5",
    "0, 0, 0, -1, 1, Infinity",
    "0, 0, -0.0, -1, 1, Infinity",
    "NaN, 1, 1, -1, 1, 0",
    "0, 0, Infinity, -1, 1, 0",
    "1, 1, -Infinity, -1, 1, 0",
    "1, 1, 1, 0, 1, 0"
  })
  void leavesAtAKnownTime(double c1, double c2, double c3, double low, double high, double time) {
    assertThat(StepTimes.ofCubic(0, c1, c2, c3, low, high))
        .isCloseTo(time, within(Double.isFinite(time) ? 1e-9 * time : 0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 6, 20, 70})
  void agreesWithIterationWhereCoefficientsDifferBySoManyDigits(double digits) {
    SplittableRandom random = new SplittableRandom(3);
    for (int trial = 0; trial < 200_000; trial++) {
      double c1 = coefficient(random, digits);
      double c2 = coefficient(random, digits);
      double c3 = coefficient(random, digits);
      double low = -Math.pow(10, random.nextDouble(-Math.min(digits, 16), 0));
      double high = Math.pow(10, random.nextDouble(-Math.min(digits, 16), 0));
      double formula = CubicFormula.exit(0, c1, c2, c3, low, high);
      if (!Double.isNaN(formula)) {
        assertThat(formula / Roots.exit(0, c1, c2, c3, low, high))
            .as("%s, %s, %s in [%s, %s]", c1, c2, c3, low, high)
            .isCloseTo(1, within(1e-8));
      }
    }
  }

  private static double coefficient(SplittableRandom random, double digits) {
    return random.nextInt(20) == 0
        ? 0
        : Math.pow(10, random.nextDouble(-digits, digits)) * (random.nextBoolean() ? 1 : -1);
  }

  @Test
  void tellsATouchFromACrossing() {
    for (double gap = 1e-2; gap > 1e-11; gap /= 1.7) {
      assertThat(StepTimes.ofCubic(0, -3, 0, 1, -2 - gap, 18)).isCloseTo(3, within(1e-9));
      assertThat(StepTimes.ofCubic(0, -3, 0, 1, -2 + gap, 18))
          .isCloseTo(1 - Math.sqrt(gap / 3), within(gap + 1e-5));
      assertThat(StepTimes.ofCubic(0, 6, -4.5, 1, -1, 2.5 + gap))
          .isCloseTo(2.5, within(gap + 1e-9));
      assertThat(StepTimes.ofCubic(0, 6, -4.5, 1, -1, 2.5 - gap))
          .isCloseTo(1 - Math.sqrt(gap / 1.5), within(gap + 1e-5));
    }
  }

  @Test
  void seldomGivesUpOnAnOrdinaryStep() {
    SplittableRandom random = new SplittableRandom(4);
    int givenUp = 0;
    for (int trial = 0; trial < 100_000; trial++) {
      double c0 = random.nextDouble(-0.99, 0.99);
      double c1 = random.nextGaussian();
      double c2 = random.nextGaussian();
      givenUp += CubicFormula.exit(c0, c1, c2, random.nextGaussian(), -1, 1) > 0 ? 0 : 1;
    }
    assertThat(givenUp).isLessThan(200);
  }
}
