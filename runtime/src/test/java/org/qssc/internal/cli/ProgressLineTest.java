package org.qssc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProgressLineTest {
  @Test
  void givesTheTimeLeftInAUnitThatFits() {
    assertThat(ProgressLine.text(0.999, 0.2)).isEqualTo("99 %, about 0 s left");
    assertThat(ProgressLine.text(0.5, 119)).isEqualTo("50 %, about 119 s left");
    assertThat(ProgressLine.text(0.25, 600)).isEqualTo("25 %, about 10 min left");
    assertThat(ProgressLine.text(0.001, 3.1 * 3600)).isEqualTo("0 %, about 3.1 h left");
    assertThat(ProgressLine.text(0.001, 47.2 * 3600)).isEqualTo("0 %, about 47 h left");
  }
}
