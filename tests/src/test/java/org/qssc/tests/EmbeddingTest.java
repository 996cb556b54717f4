package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qssc.CancelledException;
import org.qssc.Method;
import org.qssc.Model;
import org.qssc.Run;
import org.qssc.SettingException;
import org.qssc.Simulation;
import org.qssc.internal.code.ModelCode;

class EmbeddingTest {
  private static final Simulation TANK =
      ModelText.simulation(
              "parameter Real k = 1; input Real feed; Real x(start = 1), twice = 2*x; equation der(x) = feed - k*x;")
          .stop(3)
          .tolerances(1e-8, 1e-8);

  @ParameterizedTest
  @EnumSource(names = {"QSS2", "LIQSS3", "DOPRI", "BDF"})
  void advancesReadsChangesAndAdvancesAgain(Method method) {
    Run run = TANK.method(method).begin();
    assertThat(run.advanceTo(1).get("twice")).isCloseTo(2 * Math.exp(-1), within(1e-6));
    assertThat(run.set("x", 5).set("k", 2).advanceTo(2).get("x"))
        .isCloseTo(5 * Math.exp(-2), within(1e-6));
    assertThat(run.set("x", 0).set("feed", 2).finish().get("x"))
        .isCloseTo(1 - Math.exp(-2), within(1e-6));
    assertThatThrownBy(() -> run.advanceTo(1)).isInstanceOf(SettingException.class);
    assertThatThrownBy(() -> run.set("twice", 1)).hasMessageContaining("its equation defines it");
  }

  @Test
  void rowsStandOnTheGridAndAtTheStopTime() {
    List<Double> times = new ArrayList<>();
    TANK.start(1).interval(0.75).run((time, values) -> times.add(time));
    assertThat(times).containsExactly(1.0, 1.75, 2.5, 3.0);
  }

  @Test
  void simulationsRunSideBySide() {
    Simulation neurons = Checkout.simulation("neurons").set("n", 30).stop(100);
    double[] alone =
        IntStream.range(0, 8).mapToDouble(seed -> neurons.seed(seed).run().last("v[1]")).toArray();
    assertThat(
            IntStream.range(0, 8)
                .parallel()
                .mapToDouble(seed -> neurons.seed(seed).run().last("v[1]"))
                .toArray())
        .isEqualTo(alone)
        .doesNotHaveDuplicates();
  }

  @Test
  void anotherThreadCanCancel() {
    Run endless = Checkout.simulation("virus").stop(1e9).begin();
    CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS).execute(endless::cancel);
    assertThatThrownBy(endless::finish).isInstanceOf(CancelledException.class);
  }

  @Test
  void aClassForALaterRuntimeIsExplained() {
    assertThatThrownBy(() -> new Model(ModelCode.INTERFACE_VERSION + 1) {})
        .isInstanceOf(SettingException.class)
        .hasMessageContaining("compile the model again");
  }

  @ParameterizedTest
  @CsvSource({
    "virus, QSS2, 50",
    "virus_sde, QSS3, 500",
    "buck, LIQSS2, 0.05",
    "neurons, CHEQSS2, 100",
    "virus_nonlinear, MLIQSS2, 50",
    "epidemic, QSS2, 200"
  })
  void stepsAllocateNothing(String model, Method method, double warmUp) {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    Run run =
        Checkout.simulation(model)
            .method(method)
            .seed(1)
            .stop(2 * warmUp)
            .begin()
            .advanceTo(warmUp);
    long steps = run.statistics().steps();
    long before = threads.getCurrentThreadAllocatedBytes();
    run.finish();
    long bytes = threads.getCurrentThreadAllocatedBytes() - before;
    assertThat(bytes).isLessThan(run.statistics().steps() - steps);
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "QSS2", "DOPRI", "MILSTEIN"})
  void aValueThatIsSetComesBeforeTheNoiseOfThatInstant(Method method) {
    Run run =
        ModelText.simulation("parameter Real s = 1; Real x; equation der(x) = s*whiteNoise(1);")
            .method(method)
            .seed(1)
            .stop(4)
            .begin();
    assertThat(run.advanceTo(1).set("s", 0).set("x", 0).advanceTo(3).get("x")).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0.11, 0", "210, 1"})
  void aModelThatOutgrowsItsNoiseStepIsWarnedOf(double rate, int warnings) {
    Run run =
        ModelText.simulation(
                "parameter Real k = 0.1; Real x(start = 1); equation der(x) = -k*x + 0.01*whiteNoise(1);")
            .seed(1)
            .stop(10)
            .begin();
    assertThat(run.advanceTo(5).set("k", rate).statistics().warnings()).hasSize(warnings);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"Real y = delay(time, p);", "Real y = delay(p, 1);", "Boolean y = change(p);"})
  void aParameterWithoutAHistoryCannotBeSet(String text) {
    Run run = ModelText.simulation("parameter Integer p = 1; " + text).begin().advanceTo(0.5);
    assertThatThrownBy(() -> run.set("p", 2)).isInstanceOf(SettingException.class);
  }

  // At rest Euler's steps are exact, so auto takes them; here each would overshoot threefold.
  @Test
  void autoLeavesEulerMaruyamaOnceAValueIsSet() {
    Simulation mixer =
        ModelText.simulation(
                "input Real u; Real T(start = 20); equation der(T) = (20 - T)/10 + u*(60 - T) + 0.01*whiteNoise(1);")
            .seed(1)
            .stop(168);
    Run untouched = mixer.begin().finish();
    assertThat(untouched.statistics().method()).isEqualTo(Method.EM);
    assertThat(untouched.get("T")).isEqualTo(mixer.run().last("T"));
    Run run = mixer.begin().set("u", 20);
    assertThat(run.copy().advanceTo(0.5).get("T")).isCloseTo(1202 / 20.1, within(0.01));
    assertThat(run.statistics().warnings()).singleElement().asString().contains("noise step");
  }
}
