package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qssc.Estimate;
import org.qssc.Method;
import org.qssc.Simulation;
import org.qssc.compiler.Qssc;
import org.qssc.internal.instance.Program;
import org.qssc.internal.run.Settings;
import org.qssc.internal.study.LocalExecutor;
import org.qssc.internal.study.converge.PowerLaw;
import org.qssc.internal.study.estimate.Estimator;
import org.qssc.internal.util.Notes;
import org.qssc.tests.papers.MultilevelPaper;

class EstimateTest {
  private static final Simulation SMALL_NOISE = Checkout.simulation("small_noise");

  // With a fixed finest level L, the truth is that of Euler's method, (1 − 2^−L)^(2^L).
  @Test
  void theIntervalCoversTheTruthAtItsNominalRate() {
    Program model = new Program(Qssc.compile(Checkout.model("small_noise")));
    long covered =
        IntStream.rangeClosed(1, 400)
            .filter(
                seed -> {
                  Settings settings = new Settings();
                  settings.seed = (long) seed;
                  settings.threads = 1;
                  Estimator.Outcome outcome =
                      new Estimator(
                              Estimator.setUp(model, settings, new Notes(null)),
                              new LocalExecutor(),
                              "x",
                              2e-3)
                          .run(true, 5);
                  return Math.abs(outcome.mean() - Math.pow(1 - 1.0 / 32, 32))
                      <= 1.96 * outcome.standardError();
                })
            .count();
    assertThat(covered).isBetween(367L, 392L);
  }

  @ParameterizedTest
  @EnumSource(names = {"EM", "MILSTEIN", "QSS2", "LIQSS2"})
  void addsLevelsUntilTheBiasIsSmall(Method method) {
    Estimate estimate = SMALL_NOISE.method(method).seed(1).estimate("x", 5e-4);
    assertThat(estimate.standardError()).isLessThanOrEqualTo(5e-4);
    assertThat(estimate.mean()).isCloseTo(Math.exp(-1), within(2e-3));
  }

  @Test
  void levelVariancesFallAsThePaperSays() {
    assertThat(MultilevelPaper.varianceOrder(k -> 0x1p-12, k -> Math.scalb(1.0, -4 - k), 1000))
        .isCloseTo(2, within(0.1));
    assertThat(MultilevelPaper.varianceOrder(k -> 0.5, k -> Math.scalb(1.0, -6 - k), 1000))
        .isCloseTo(1, within(0.15));
    assertThat(MultilevelPaper.varianceOrder(k -> Math.scalb(1.0, -8 - k), k -> 0x1p-6, 1000))
        .isCloseTo(2, within(0.1));
  }

  @Test
  void multilevelCostsAPowerOfTheAccuracyLess() {
    double[] accuracies = {0x1p-11, 0x1p-13};
    for (boolean multilevel : List.of(true, false)) {
      double[] draws =
          Arrays.stream(accuracies)
              .map(
                  accuracy ->
                      MultilevelPaper.allottedDraws(
                          MultilevelPaper.estimate(multilevel, 0.1, accuracy), accuracy))
              .toArray();
      assertThat(PowerLaw.slope(accuracies, draws)).isCloseTo(multilevel ? -2 : -3, within(0.25));
    }
  }

  // By the reflection principle, it is 2·(1 − Φ(2.5)).
  @Test
  void findsTheChanceOfARareEvent() {
    Simulation barrier =
        ModelText.simulation(
            "Real w; discrete Real hit; equation der(w) = whiteNoise(1); when w > 2.5 then hit = 1; end when;");
    assertThat(barrier.seed(1).estimate("hit", 1e-3).mean()).isCloseTo(0.01242, within(3e-3));
  }

  @Test
  void isNotFooledByForcingThatCoarseStepsMiss() {
    Simulation seasons =
        ModelText.simulation(
            "Real x; equation der(x) = 1 + cos(2*Modelica.Constants.pi*time) + 0.1*whiteNoise(1);");
    assertThat(seasons.stop(16).seed(1).estimate("x", 0.02).mean()).isCloseTo(16, within(0.06));
  }

  @Test
  void warnsWhenCouplingGainsNothing() {
    Simulation sensitive =
        ModelText.simulation("Real x, y = sin(1e6*x); equation der(x) = -x + whiteNoise(1);");
    assertThat(sensitive.seed(1).estimate("y", 0.1).statistics().warnings())
        .anyMatch(warning -> warning.contains("do not fall"));
  }

  // By the reflection principle, the chance is 2·(1 − Φ(1)). Without bridges, 16 steps would give
  // 0.25.
  @Test
  void drawsTheCrossingsBetweenSamples() {
    Simulation barrier =
        ModelText.simulation(
            "Real w; discrete Real hit; equation der(w) = 3*whiteNoise(1); when 2*w > 6 then hit = 1; end when;");
    Estimator.Outcome outcome =
        new Estimator(
                Estimator.setUp(
                    new Program(
                        ModelText.compile(
                            "model m Real w; discrete Real hit; equation der(w) = 3*whiteNoise(1); when 2*w > 6 then hit = 1; end when; end m;")),
                    seeded(1),
                    new Notes(null)),
                new LocalExecutor(),
                "hit",
                2e-3)
            .run(true, 4);
    assertThat(outcome.mean()).isCloseTo(0.317311, within(7e-3));
    long covered =
        IntStream.rangeClosed(1, 30)
            .filter(
                seed ->
                    Math.abs(barrier.seed(seed).estimate("hit", 0.02).mean() - 0.317311) <= 0.04)
            .count();
    assertThat(covered).isGreaterThanOrEqualTo(28);
  }

  private static Settings seeded(long seed) {
    Settings settings = new Settings();
    settings.seed = seed;
    return settings;
  }

  // Long after its start, the variance of x is that of the density exp(−x⁴/2), √2·Γ(3/4)/Γ(1/4).
  @Test
  void leavesOutLevelsThatAreUnstable() {
    Estimate estimate =
        ModelText.simulation(
                "Real x(start = 3), square = x^2; equation der(x) = -x^3 + whiteNoise(1);")
            .stop(10)
            .seed(1)
            .estimate("square", 0.01);
    assertThat(estimate.mean()).isCloseTo(0.477989, within(0.025));
    assertThat(estimate.statistics().warnings()).isEmpty();
  }

  @Test
  void anOrdinaryEstimateDoesNotWarn() {
    for (int seed = 1; seed <= 5; seed++) {
      assertThat(SMALL_NOISE.seed(seed).estimate("x", 1e-3).statistics().warnings()).isEmpty();
    }
  }

  // The mean is 1000·(φ(3) − 3·(1 − Φ(3))). One path in 740 adds to it.
  @Test
  void findsAMeanThatRarePathsMakeUp() {
    Simulation rare =
        ModelText.simulation("Real x, p = 1000*max(x - 3, 0); equation der(x) = whiteNoise(1);");
    for (int seed = 1; seed <= 6; seed++) {
      Estimate estimate = rare.seed(seed).estimate("p", 0.1);
      assertThat(estimate.mean()).isCloseTo(0.38215, within(0.2));
      assertThat(estimate.statistics().warnings()).isEmpty();
    }
  }

  // By the formula of Black and Scholes. Coarse steps hardly ever reach the strike.
  @Test
  void coarseLevelsThatSawNothingAreSampledAgain() {
    Simulation option =
        ModelText.simulation(
            "Real s(start = 100), call = max(s - 170, 0)*exp(-0.05); equation der(s) = 0.05*s + 0.2*s*whiteNoise(1);");
    assertThat(
            IntStream.rangeClosed(1, 12)
                .mapToDouble(seed -> option.seed(seed).estimate("call", 0.01).mean())
                .average()
                .orElseThrow())
        .isCloseTo(0.068255, within(0.007));
  }
}
