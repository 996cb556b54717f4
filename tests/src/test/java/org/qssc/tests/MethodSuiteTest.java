package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.Run;
import org.qssc.Simulation;
import org.qssc.SimulationException;
import org.qssc.internal.solve.MethodTraits;
import org.qssc.internal.solve.Methods;
import org.qssc.internal.study.converge.PowerLaw;
import org.qssc.internal.util.Notes;
import org.qssc.tests.papers.Qrk2Paper;

/** What every method must do. */
class MethodSuiteTest {
  private static final Simulation LAG =
      ModelText.simulation("Real x; equation der(x) = 1 - x;").stop(5);
  private static final Simulation STIFF =
      ModelText.simulation(
          "Real v, w(start = 20); equation der(v) = 0.01*w; der(w) = 2020 - 100*v - 100*w;");
  private static final Simulation BALL = Checkout.simulation("ball");
  private static final Simulation VIRUS = Checkout.simulation("virus").stop(1);

  /** A fixed-step method takes the tolerance as its step. */
  private static Simulation at(Simulation model, Method method, double tolerance) {
    return MethodTraits.of(method).isFixedStep()
        ? model.method(method).noiseStep(tolerance)
        : model.method(method).tolerances(0, tolerance);
  }

  private static double lagError(Result result) {
    double[] times = result.times();
    double[] values = result.values("x");
    return IntStream.range(0, times.length)
        .mapToDouble(k -> Math.abs(values[k] - 1 + Math.exp(-times[k])))
        .max()
        .orElseThrow();
  }

  /** The most that x may stray from q, in quanta. */
  private static double band(Method method) {
    return method.name().matches(".+QSS1") ? 2 : 1.001;
  }

  @ParameterizedTest
  @EnumSource
  void staysInsideTheErrorBound(Method method) {
    for (double quantum : new double[] {1e-2, 1e-3, 1e-5}) {
      assertThat(lagError(at(LAG, method, quantum).run()))
          .isLessThanOrEqualTo(band(method) * quantum);
    }
  }

  // For this matrix, |V|·|Re(Λ)⁻¹Λ|·|V⁻¹| has the row sums 1.0006 and 3.001.
  @ParameterizedTest
  @EnumSource
  void staysInsideTheBoundOfAStiffSystem(Method method) {
    Result result = at(STIFF, method, 1e-3).stop(500).run();
    assertThat(result.last("v")).isCloseTo(20.06396138, within(1.0006e-3 * band(method)));
    assertThat(result.last("w")).isCloseTo(0.13605222, within(3.001e-3 * band(method)));
  }

  @ParameterizedTest
  @EnumSource
  void takesStepsAsItsOrderSays(Method method) {
    boolean classic = MethodTraits.of(method).isAdaptive();
    // Taylor3 has a term more in a linear model.
    double order =
        method == Method.BDF
            ? 6
            : classic ? 5 : method == Method.TAYLOR3 ? 4 : MethodTraits.of(method).order();
    double[] quanta =
        DoubleStream.of(3, 3.5, 4)
            .map(digits -> Math.pow(10, -digits * Math.min(3, order)))
            .toArray();
    double[] steps =
        Arrays.stream(quanta)
            .map(
                quantum ->
                    (double)
                        at(LAG.stop(classic ? 20 : 5), method, quantum).run().statistics().steps())
            .toArray();
    assertThat(-PowerLaw.slope(quanta, steps))
        .isCloseTo(1 / order, withinPercentage(classic ? 25 : 3));
  }

  @ParameterizedTest
  @EnumSource
  void locatesEventsAndResetsStates(Method method) {
    double fall = Math.sqrt(2 / 9.81);
    double flight = 1.5 - fall - 2 * 0.8 * fall;
    Result result = at(BALL, method, 1e-5).stop(1.5).run();
    assertThat(result.last("bounces")).isEqualTo(2);
    assertThat(result.last("height"))
        .isCloseTo(9.81 * flight * (0.64 * fall - flight / 2), within(2e-4));
  }

  @ParameterizedTest
  @EnumSource
  void repeatsItselfWhateverTheGrid(Method method) {
    Simulation simulation = at(VIRUS, method, 1e-4).seed(3);
    Result fine = simulation.run();
    Result coarse = simulation.interval(1).run();
    assertThat(coarse.last("v[2]"))
        .isEqualTo(fine.last("v[2]"))
        .isNotEqualTo(simulation.seed(4).run().last("v[2]"));
    assertThat(coarse.statistics().steps()).isEqualTo(fine.statistics().steps());
  }

  @ParameterizedTest
  @EnumSource
  void saysWhereItCannotGoOn(Method method) {
    assertThatThrownBy(
            () ->
                ModelText.simulation("Real level(start = 1); equation der(level) = level^2;")
                    .method(method)
                    .stop(2)
                    .run())
        .isInstanceOf(SimulationException.class)
        .hasMessageContaining("at time ")
        .hasMessageFindingMatch("error: .*level");
  }

  @ParameterizedTest
  @CsvSource({
    "LIQSS1, 993",
    "ELIQSS1, 497",
    "CHEQSS1, 497",
    "LIQSS2, 40",
    "ELIQSS2, 21",
    "CHEQSS2, 15",
    "LIQSS3, 13",
    "ELIQSS3, 7",
    "CHEQSS3, 5"
  })
  void takesAsManyStepsAsAnIndependentProgram(Method method, double steps) {
    assertThat((double) at(LAG, method, 1e-3).run().statistics().steps())
        .isCloseTo(steps, within(1 + 0.03 * steps));
  }

  @ParameterizedTest
  @EnumSource(names = {"LIQSS1", "ELIQSS1", "CHEQSS1", "MLIQSS1"})
  void doesNotChatterAtAStiffEquilibrium(Method method) {
    assertThat(at(STIFF, method, 1).stop(1000).run().statistics().steps()).isLessThan(100);
  }

  @ParameterizedTest
  @EnumSource(names = {"MLIQSS1", "MLIQSS2"})
  void pairStepsSettleASpiralAndKeepAReset(Method method) {
    Run run =
        at(
                ModelText.simulation(
                    "Real v(start = -4), w(start = 4); equation der(v) = 0.2 - v - w; der(w) = 1.2 + v - w; when time > 999 then reinit(w, 9); end when;"),
                method,
                0.1)
            .stop(1000)
            .begin();
    assertThat(run.advanceTo(998).get("v")).isCloseTo(-0.5, within(0.2));
    assertThat(run.statistics().steps()).isLessThan(150);
    assertThat(run.advanceTo(999.001).get("w")).isCloseTo(9, within(0.02));
  }

  @ParameterizedTest
  @CsvSource({"QSS2, LIQSS2", "DOPRI, BDF"})
  void advisesAgainstAnExplicitMethodForAStiffModel(Method explicit, Method better) {
    assertThat(at(STIFF, explicit, 1e-2).stop(500).run().statistics().warnings())
        .singleElement()
        .asString()
        .contains("chiefly in w", "--method " + better);
    assertThat(at(BALL, explicit, 1e-8).run().statistics().warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "qss, QSS1",
    "Dassl, BDF",
    "CVODE_BDF, BDF",
    "IDA, BDF",
    "mLIQSS, MLIQSS1",
    "LIQSS_BDF, BDF",
    "CVODE_AM, DOPRI",
    "cheqss2, CHEQSS2"
  })
  void knowsOtherToolsNames(String name, Method method) {
    assertThat(Methods.parse(name, new Notes(null))).isEqualTo(method);
  }

  @ParameterizedTest
  @EnumSource(names = {"LIQSS2", "QSS3", "DOPRI", "BDF"})
  void stopsAtAPole(Method method) {
    assertThatThrownBy(
            () ->
                ModelText.simulation("Real v(start = 1); equation der(v) = -1/v;")
                    .method(method)
                    .run())
        .isInstanceOf(SimulationException.class)
        .hasMessageFindingMatch("at time 0\\.(49|50?)");
  }

  @Test
  void aTinyStateNeedsItsNominalValue() {
    String reaction =
        "Real a(start = 1e-7%s); equation der(a) = -1e8*a^2; annotation(experiment(MMO_Solver = LIQSS2));";
    Result scaled = ModelText.simulation(reaction.replace("%s", ", nominal = 1e-7")).run();
    assertThat(scaled.last("a")).isCloseTo(1e-7 / 11, withinPercentage(0.3));
    assertThat(scaled.statistics().warnings()).isEmpty();
    assertThat(ModelText.simulation(reaction.replace("%s", "")).run().statistics().warnings())
        .singleElement()
        .asString()
        .contains("nominal");
  }

  @Test
  void qrk2HasTheOrdersOfItsPapersFigure2() {
    Qrk2Paper.Orders orders = Qrk2Paper.orders(Method.QRK2, 1, 1e-2, 1e-3, 1e-4);
    assertThat(orders.y()).isCloseTo(2, within(0.05));
    assertThat(orders.x()).isCloseTo(1, within(0.05));
  }

  @Test
  void qrk2ComesToRestWhereTheSlopeVanishes() {
    Result result = at(LAG, Method.QRK2, 0.3).stop(1000).run();
    assertThat(result.last("x")).isCloseTo(1, within(1e-8));
    assertThat(result.statistics().steps()).isLessThan(10);
  }
}
