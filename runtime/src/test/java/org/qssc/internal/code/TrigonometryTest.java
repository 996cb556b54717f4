package org.qssc.internal.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TrigonometryTest {
  @Test
  void agreesWithStrictMathToThreeUlps() {
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < 200_000; k++) {
      double x =
          k % 2 == 0
              ? random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-9, 8))
              : random.nextInt(-9999, 9999) * (Math.PI / 2);
      assertThat(Trigonometry.sin(x))
          .isCloseTo(StrictMath.sin(x), within(3 * Math.ulp(StrictMath.sin(x))));
      assertThat(Trigonometry.cos(x))
          .isCloseTo(StrictMath.cos(x), within(3 * Math.ulp(StrictMath.cos(x))));
    }
  }

  @Test
  void hasNoValueWhereItsArgumentHasNone() {
    assertThat(Trigonometry.sin(Double.NaN)).isNaN();
    assertThat(Trigonometry.cos(Double.POSITIVE_INFINITY)).isNaN();
  }
}
