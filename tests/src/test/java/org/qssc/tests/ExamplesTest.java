package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.Simulation;

/** The example models, against what is known of them. */
class ExamplesTest {
  @ParameterizedTest
  @CsvSource({"QSS1, 25.9e6", "QSS2, 214516", "QSS3, 215059"})
  void theVirusModelTakesTheStepsOfTheStandAloneSolver(Method method, double steps) {
    assertThat(
            (double) Checkout.simulation("virus").method(method).seed(1).run().statistics().steps())
        .isCloseTo(steps, withinPercentage(5));
  }

  // In discontinuous conduction, V/Vin = 2/(1 + √(1 + 8L/(R·T·D²))).
  @ParameterizedTest
  @EnumSource(names = {"LIQSS2", "CHEQSS2", "MLIQSS2", "LIQSS3", "BDF"})
  void theBuckConverterReachesItsTextbookVoltage(Method method) {
    assertThat(Checkout.simulation("buck").method(method).run().last("voltage"))
        .isCloseTo(24 / (1 + Math.sqrt(1 + 8 * 47e-6 / (20 * 2e-5 * 0.16))), withinPercentage(0.5));
  }

  @ParameterizedTest
  @EnumSource(names = {"LIQSS2", "LIQSS3", "BDF"})
  void robertsonsReactionsReachTheirKnownValues(Method method) {
    Result result = Checkout.simulation("robertson").method(method).run();
    assertThat(result.last("a")).isCloseTo(0.7158271, withinPercentage(0.1));
    assertThat(result.last("b")).isCloseTo(9.185535e-6, withinPercentage(0.5));
  }

  @ParameterizedTest
  @CsvSource({"advection, cells, 200", "inverters, stages, 20", "neurons, n, 1"})
  void qssAgreesWithAClassicSolver(String name, String size, int count) {
    Simulation model = Checkout.simulation(name).set(size, Math.max(count, 5)).seed(1);
    model = name.equals("advection") ? model.set("reaction", 50) : model;
    Result truth = model.method(Method.BDF).tolerances(1e-9, 1e-9).run();
    Result result = model.tolerances(1e-7, 1e-7).run();
    for (String column : truth.columns()) {
      assertThat(result.values(column))
          .as(column)
          .containsExactly(truth.values(column), within(0.01));
    }
  }

  @Test
  void theInterventionSparesPeople() {
    Simulation seir = Checkout.simulation("seir").seed(1).paths(400);
    Result result = seir.run();
    assertThat(
            result.columns().stream()
                .filter(name -> name.startsWith("mean"))
                .mapToDouble(result::last)
                .sum())
        .isCloseTo(40, within(1e-9));
    assertThat(result.last("mean(recovered)"))
        .isLessThan(seir.set("reduction", 0).run().last("mean(recovered)") - 1);
  }

  @Test
  void aViralLoadSpreadsOnlyIfItGrows() {
    Simulation hybrid = Checkout.simulation("viral_load").seed(1).paths(6);
    assertThat(hybrid.run().last("mean(cases)")).isGreaterThan(50);
    assertThat(hybrid.set("growth", 0).run().last("mean(cases)")).isLessThan(2);
  }
}
