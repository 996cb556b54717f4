package org.qssc.internal.util;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "-0.0, 0",
    "1, 1",
    "0.1, 0.1",
    "-2.5e-7, -2.5e-7",
    "1200, 1200",
    "0.001, 0.001",
    "1e15, 1e15",
    "2e23, 2e23",
    "4.9e-324, 5e-324",
    "1.7976931348623157e308, 1.7976931348623157e308"
  })
  void writesPlainly(double value, String text) {
    assertThat(Decimal.toString(value)).isEqualTo(text);
  }

  @Test
  void writesTheFewestDigitsThatReadBack() {
    SplittableRandom random = new SplittableRandom(1);
    DoubleStream.concat(
            random.longs(30_000).mapToDouble(Double::longBitsToDouble),
            IntStream.range(-1074, 1024).mapToDouble(power -> Math.scalb(1.0, power)))
        .filter(Double::isFinite)
        .forEach(
            value -> {
              BigDecimal written = new BigDecimal(Decimal.toString(value));
              assertThat(Double.parseDouble(Decimal.toString(value))).isEqualTo(value);
              if (written.precision() > 1 && written.scale() != 0) {
                assertThat(
                        Double.parseDouble(
                            new BigDecimal(value)
                                .round(new java.math.MathContext(written.precision() - 1))
                                .toString()))
                    .isNotEqualTo(value);
              }
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "1d", "0x10", "NaN", "Infinity", "1e999", "1,5", "--1"})
  void readsOnlyPlainNumbers(String text) {
    assertThat(Decimal.parse(text)).isNaN();
  }
}
