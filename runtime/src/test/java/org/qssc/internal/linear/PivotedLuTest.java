package org.qssc.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PivotedLuTest {
  private static final int SIZE = 40;

  /** No row has a diagonal entry, and each has one that outweighs its others. */
  @Test
  void solvesMatricesThatNeedPivotingAndRenewsPivotsThatShrink() {
    SplittableRandom random = new SplittableRandom(1);
    int[] columns =
        IntStream.range(0, 3 * SIZE).map(k -> (k / 3 + 1 + 5 * (k % 3)) % SIZE).toArray();
    PivotedLu factors =
        new PivotedLu(
            new Pattern(IntStream.rangeClosed(0, SIZE).map(row -> 3 * row).toArray(), columns));
    for (int heavy = 0; heavy < 3; heavy++) {
      double[] solution = random.doubles(SIZE).toArray();
      double[] values = new double[columns.length];
      double[] vector = new double[SIZE];
      for (int k = 0; k < columns.length; k++) {
        values[k] = (k % 3 == heavy ? 1 : 1e-7) * (1 + random.nextDouble());
        vector[k / 3] += values[k] * solution[columns[k]];
      }
      assertThat(factors.factorize(values, new double[SIZE])).isTrue();
      factors.solve(vector, new double[SIZE]);
      assertThat(vector).containsExactly(solution, within(1e-12));
    }
  }

  @Test
  void findsAMatrixSingularThatIsSoButForRounding() {
    PivotedLu factors = new PivotedLu(new Pattern(new int[] {0, 2, 4}, new int[] {0, 1, 0, 1}));
    assertThat(factors.factorize(new double[] {0.1, 0.7, 0.1 * 3, 0.7 * 3}, new double[2]))
        .isFalse();
  }
}
