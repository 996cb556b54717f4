package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qssc.Method;
import org.qssc.Run;
import org.qssc.Simulation;

class CopyTest {
  @ParameterizedTest
  @CsvSource({
    "ball, AUTO",
    "buck, LIQSS2",
    "buck, BDF",
    "boost, MLIQSS2",
    "neurons, AUTO",
    "seir, AUTO",
    "small_noise, EM",
    "virus_sde, QSS2",
    "viral_load, QSS3",
    "synfire, TAYLOR3",
    "room, DOPRI"
  })
  void aCopyGoesOnAsItsOriginalDoes(String name, Method method) {
    Simulation model = Checkout.simulation(name).method(method).seed(3);
    double[] times = model.run().times();
    Run run = model.begin().advanceTo(times[times.length / 3]);
    Run copy = run.copy();
    Run cancelled = copy.copy();
    cancelled.cancel();
    copy.finish();
    assertThat(run.time()).isEqualTo(times[times.length / 3]);
    run.finish();
    assertThat(run.columns())
        .allSatisfy(column -> assertThat(copy.get(column)).isEqualTo(run.get(column)));
    assertThat(copy.statistics().steps()).isEqualTo(run.statistics().steps());
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "EM", "QSS2", "DOPRI"})
  void aNoisyRunIsCopiedWithItsMeasuresAfterAChange(Method method) {
    Run run =
        ModelText.simulation(
                "parameter Real k = 1; Real x, e = x^2; equation der(x) = -k*x + whiteNoise(1);")
            .method(method)
            .measure("mean(e), max(x)")
            .seed(1)
            .begin()
            .advanceTo(0.3)
            .set("k", 2);
    assertThat(run.copy().finish().statistics().measures())
        .hasSize(2)
        .isEqualTo(run.finish().statistics().measures());
  }

  @Test
  void aLoopAndALargeQueueAreCopied() {
    Run run =
        ModelText.simulation(
                "Real x[70000](each start = 1), a, b; equation der(x) = -x; a^3 + b = x[1]; a - b^3 = time;")
            .method(Method.QSS2)
            .begin()
            .advanceTo(0.1);
    assertThat(run.copy().advanceTo(0.2).get("a")).isEqualTo(run.advanceTo(0.2).get("a"));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "QSS3", "MLIQSS2", "BDF", "RK4"})
  void aRunMayHaveNoStopTime(Method method) {
    Run run =
        ModelText.simulation(
                "Real x; Integer n; equation der(x) = cos(time); when sample(0.5, 1) then n = pre(n) + 1; end when;")
            .method(method)
            .tolerances(1e-7, 1e-7)
            .stop(Double.POSITIVE_INFINITY)
            .interval(0.1)
            .begin();
    assertThat(run.advanceTo(300).get("x")).isCloseTo(Math.sin(300), within(1e-3));
    assertThat(run.get("n")).isEqualTo(300);
    assertThat(run.isFinished()).isFalse();
    assertThatThrownBy(run::finish).hasMessageContaining("no stop time");
  }
}
