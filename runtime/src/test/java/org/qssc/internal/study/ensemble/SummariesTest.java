package org.qssc.internal.study.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qssc.internal.study.Moments;

class SummariesTest {
  @ParameterizedTest
  @CsvSource({"1000, 0", "200000, 0.005"})
  void quantilesAreExactAtFirstAndThenCloseInRank(int count, double slack) {
    List<Integer> ranks = new ArrayList<>(IntStream.rangeClosed(1, count).boxed().toList());
    Collections.shuffle(ranks, new Random(1));
    Quantiles quantiles = new Quantiles();
    ranks.forEach(quantiles::add);
    for (double probability : new double[] {0.01, 0.05, 0.5, 0.95, 0.99}) {
      assertThat(quantiles.at(probability)[0] / count).isCloseTo(probability, within(slack));
    }
  }

  @Test
  void mergedMomentsKeepASmallVarianceBesideALargeMean() {
    Moments first = new Moments(1);
    Moments second = new Moments(1);
    first.add(0, 1e9 + 1);
    first.add(0, 1e9 + 2);
    second.addAll(0, new double[] {1e9 + 3, 1e9 + 4, 1e9 + 5}, 3);
    first.merge(second);
    assertThat(first.mean(0)).isEqualTo(1e9 + 3);
    assertThat(first.variance(0)).isEqualTo(2.5);
  }

  @Test
  void aSweptRangeHasTheDecimalsThatWereWritten() {
    assertThat(Sweep.Axis.parse("k=0:0.1:0.3").values()).containsExactly(0, 0.1, 0.2, 0.3);
    assertThatThrownBy(() -> Sweep.Axis.parse("k=0:0:1")).hasMessageContaining("check its step");
  }
}
