package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.SettingException;
import org.qssc.Simulation;
import org.qssc.SimulationException;
import org.qssc.internal.study.converge.PowerLaw;
import org.qssc.tests.papers.SdeBound;

class NoiseTest {
  private static final Simulation GROWTH =
      ModelText.simulation(
              "Real x(start = 1), w; equation der(x) = x + 0.8*x*whiteNoise(1); der(w) = whiteNoise(1);")
          .seed(1)
          .interval(1);

  /** The mean distance from the closed form exp((1 − σ²/2)·t + σ·W). */
  private static double strongError(Simulation simulation) {
    return IntStream.rangeClosed(1, 300)
        .mapToObj(path -> simulation.path(path).run())
        .mapToDouble(result -> Math.abs(result.last("x") - Math.exp(0.68 + 0.8 * result.last("w"))))
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"EM, 0.5", "QSS2, 0.5", "MILSTEIN, 1"})
  void convergesPathByPathAtItsOrder(Method method, double order) {
    double[] steps = {0x1p-6, 0x1p-8, 0x1p-10};
    double[] errors =
        Arrays.stream(steps)
            .map(
                step ->
                    strongError(
                        GROWTH
                            .method(method)
                            .tolerances(0, 1e-4)
                            .noiseStep(step)
                            .noiseBase(0x1p-10)))
            .toArray();
    assertThat(PowerLaw.slope(steps, errors)).isCloseTo(order, within(0.12));
  }

  @ParameterizedTest
  @EnumSource
  void readsNoiseAsIto(Method method) {
    Result result = GROWTH.method(method).tolerances(3e-3, 3e-3).noiseStep(0.01).paths(1500).run();
    assertThat(result.last("mean(x)"))
        .as("Stratonovich would give 3.74")
        .isCloseTo(Math.E, within(0.25));
    assertThat(result.last("sd(w)")).isCloseTo(1, within(0.07));
  }

  @Test
  void oneBaseGivesOneBrownianPath() {
    Simulation shared = GROWTH.noiseBase(1e-3);
    double w = shared.method(Method.EM).noiseStep(1e-3).run().last("w");
    assertThat(shared.method(Method.QSS3).noiseStep(0.1).run().last("w"))
        .isCloseTo(w, within(1e-12));
    assertThat(shared.method(Method.BDF).noiseStep(0.5).run().last("w")).isCloseTo(w, within(1e-9));
  }

  @Test
  void anIndexIsOneProcess() {
    Result result =
        ModelText.simulation(
                "Real a, b, c, same = a - b, other = a - c; equation der(a) = whiteNoise(1); der(b) = whiteNoise(1); der(c) = whiteNoise(2);")
            .seed(1)
            .noiseStep(0.1)
            .interval(1)
            .paths(4000)
            .run();
    assertThat(result.last("sd(same)")).isLessThan(1e-12);
    assertThat(result.last("sd(other)")).isCloseTo(Math.sqrt(2), within(0.06));
  }

  @Test
  void milsteinRefusesNoiseThatDoesNotCommute() {
    assertThatThrownBy(
            () ->
                ModelText.simulation(
                        "Real a(start = 1), b(start = 1); equation der(a) = whiteNoise(1); der(b) = a*whiteNoise(2);")
                    .method(Method.MILSTEIN)
                    .run())
        .isInstanceOf(SettingException.class)
        .hasMessageContaining("commutative");
  }

  @ParameterizedTest
  @CsvSource({"QSS1, 0.1, 0.01", "QSS2, 0.5, 1e-5", "QSS2, 0.05, 1e-4", "QSS3, 0.1, 0.1"})
  void keepsTheBoundOfTheorem32(Method method, double step, double quantum) {
    assertThat(SdeBound.share(method, step, quantum, 100)).isBetween(0.1, 1.0);
  }

  @Test
  void qssStaysAccurateOnTheNonlinearChainWhereEulerMaruyamaDoesNot() {
    Simulation chain =
        Checkout.simulation("virus_sde")
            .set("a", 0)
            .set("b", 1)
            .set("r", 0.01)
            .seed(1)
            .stop(20)
            .interval(0.1)
            .noiseBase(1e-4);
    double[] worst = new double[2];
    for (int path = 1; path <= 8; path++) {
      Result truth = chain.path(path).method(Method.QSS3).tolerances(0, 1e-7).noiseStep(1e-3).run();
      for (int k = 0; k < 2; k++) {
        Result result =
            chain.path(path).method(k == 0 ? Method.QSS2 : Method.EM).noiseStep(0.1).run();
        for (String column : truth.columns()) {
          double[] values = result.values(column);
          double[] exact = truth.values(column);
          worst[k] =
              Math.max(
                  worst[k],
                  IntStream.range(0, exact.length)
                      .mapToDouble(row -> Math.abs(values[row] - exact[row]))
                      .max()
                      .orElseThrow());
        }
      }
    }
    assertThat(worst[0]).isLessThan(0.1);
    assertThat(worst[1]).isGreaterThan(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"EM", "QSS2"})
  void anEnsembleIsItsPathsWhateverTheThreads(Method method) {
    Simulation one = GROWTH.method(method).noiseStep(0.05);
    double[] finals =
        IntStream.rangeClosed(1, 101)
            .mapToDouble(path -> one.path(path).run().last("x"))
            .sorted()
            .toArray();
    Result result = one.paths(101).quantiles(0.5).threads(1).run();
    assertThat(result.last("mean(x)"))
        .isCloseTo(Arrays.stream(finals).average().orElseThrow(), within(1e-12));
    assertThat(result.last("q0.5(x)")).isCloseTo(finals[50], within(1e-12));
    assertThat(one.paths(101).threads(5).run().values("sd(x)")).isEqualTo(result.values("sd(x)"));
  }

  @ParameterizedTest
  @EnumSource(names = {"EM", "QSS2"})
  void aFailedPathCanBeReplayed(Method method) {
    Simulation risky =
        ModelText.simulation("Real x(start = 0.3); equation der(x) = 0.6*sqrt(x)*whiteNoise(1);")
            .method(method)
            .seed(5)
            .noiseStep(0.01)
            .interval(1);
    String message = catchThrowable(() -> risky.paths(1000).run()).getMessage();
    long path = Long.parseLong(message.replaceAll("(?s).*--seed 5 --path ", ""));
    assertThatThrownBy(() -> risky.path(path).run()).hasMessage(message);
  }

  @Test
  void anEnsembleWritesDerivatives() {
    assertThat(
            ModelText.simulation("Real x(start = 5); equation der(x) = -x + 1e-6*whiteNoise(1);")
                .method(Method.EM)
                .seed(1)
                .paths(4)
                .variables("der(x)")
                .run()
                .last("mean(der(x))"))
        .isCloseTo(-5 / Math.E, within(0.01));
  }

  @Test
  void anEnsembleDoesNotStepThroughAPole() {
    Simulation ensemble =
        ModelText.simulation("Real x(start = 1); equation der(x) = -1/x + 0.01*whiteNoise(1);")
            .method(Method.EM)
            .seed(1)
            .paths(3)
            .noiseStep(1e-3);
    assertThat(ensemble.stop(0.375).run().last("mean(x)")).isCloseTo(0.5, within(0.02));
    assertThatThrownBy(ensemble::run)
        .isInstanceOf(SimulationException.class)
        .hasMessageContaining("pole");
  }
}
