package org.qssc.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TableTest {
  @Test
  void aNumberHasTheDigitsThatItsErrorCallsFor() {
    Table table = new Table("name", "fine", "rough", "plain");
    table.add("a", new double[] {1234.395123, 1.2345678, 1234.395123}, new double[] {0.0012, 0.5});
    assertThat(table.toString()).containsPattern("a +1234.3951 +1.235 +1234\n");
  }
}
