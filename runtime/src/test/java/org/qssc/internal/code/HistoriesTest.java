package org.qssc.internal.code;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HistoriesTest {
  @Test
  void piecesThatHaveBeenGivenOutAreUsedAgain() {
    Histories histories = new Histories(null);
    int reading = histories.open(0, 0);
    int newest = reading;
    for (int k = 1; k < 10_000; k++) {
      newest = histories.push(newest, reading, k, k, 0);
      if (k > 10) {
        reading = histories.trim(reading, histories.after(reading, 0), Double.MAX_VALUE);
        assertThat(histories.term(reading, 0)).isEqualTo(k - 10);
      }
      assertThat(newest).isLessThan(15);
    }
  }
}
