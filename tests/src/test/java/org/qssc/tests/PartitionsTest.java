package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.Run;
import org.qssc.SettingException;
import org.qssc.Simulation;

class PartitionsTest {
  /** Nothing moves until a front comes, which the parts ahead of it cannot foresee. */
  private static final String FRONT =
      "parameter Integer n = 400; Real x[n]; equation der(x[1]) = 20*((if time > 3 then 1 else 0) - x[1]); for i in 2:n loop der(x[i]) = 200*(x[i - 1] - x[i]); end for; annotation(experiment(StopTime = 5));";

  private static final String THERMOSTATS =
      "parameter Integer n = 60; Real x[n](start = {sin(i) for i in 1:n}); Boolean on[n]; equation for i in 1:n loop der(x[i]) = (if on[i] then 1 else -1) + 0.1*(x[max(1, i - 1)] - x[i]);"
          + " when x[i] < -1 then on[i] = true; elsewhen x[i] > 1 then on[i] = false; end when; end for; annotation(experiment(StopTime = 10));";

  private static double distance(Result one, Result other) {
    return one.columns().stream()
        .filter(name -> name.startsWith("x"))
        .flatMapToDouble(
            name -> {
              double[] a = one.values(name);
              double[] b = other.values(name);
              return IntStream.range(0, a.length).mapToDouble(row -> Math.abs(a[row] - b[row]));
            })
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @EnumSource(names = {"QSS1", "QSS2", "LIQSS2", "CHEQSS3", "AUTO"})
  void partsKeepWithinTwiceTheSerialErrorOnAnyThreads(Method method) {
    for (String text : List.of(FRONT, THERMOSTATS)) {
      Simulation model = ModelText.simulation(text).interval(0.1);
      Result truth = model.method(Method.DOPRI).tolerances(1e-10, 1e-10).run();
      Simulation rough = model.method(method).tolerances(1e-3, 1e-3);
      Result parted = rough.partitions(3).threads(2).run();
      assertThat(distance(parted, truth)).isLessThan(2 * distance(rough.run(), truth));
      assertThat(distance(parted, rough.partitions(3).threads(1).run())).isZero();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DOPRI", "BDF", "RK4"})
  void sweepsInPartsGiveTheSerialNumbers(Method method) {
    Simulation model = ModelText.simulation(THERMOSTATS).method(method);
    assertThat(distance(model.partitions(7).run(), model.run())).isZero();
  }

  @Test
  void aRunInPartsCanBeChangedAndCopied() {
    Run run =
        ModelText.simulation(FRONT)
            .method(Method.QSS2)
            .partitions(4)
            .begin()
            .advanceTo(1)
            .set("x[400]", 1);
    assertThat(run.copy().advanceTo(1.01).get("x[400]"))
        .isCloseTo(Math.exp(-2), within(2e-3))
        .isEqualTo(run.advanceTo(1.01).get("x[400]"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "der(x[i]) = sum(x) - i;|would cross",
        "der(x[i]) = 1; when x[i] > i then reinit(x[mod(i, 40) + 1], 0); end when;|events tie",
        "der(x[i]) = whiteNoise(i);|noise"
      })
  void whatCannotBeCutIsRefusedWithTheReason(String member, String reason) {
    assertThatThrownBy(
            () ->
                ModelText.simulation(
                        "Real x[40]; equation for i in 1:40 loop " + member + " end for;")
                    .method(Method.QSS2)
                    .partitions(2)
                    .run())
        .isInstanceOf(SettingException.class)
        .hasMessageContaining(reason);
  }
}
