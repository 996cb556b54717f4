package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.Simulation;
import org.qssc.SimulationException;

/** With no options, a result is right or says why it may not be. */
class DefaultsTest {
  private static final String WAGONS =
      "Real x1, v1, x2, v2, pull = 10*(x1 - x2); equation der(x1) = v1; der(x2) = v2;"
          + " der(v1) = 1 - pull - (v1 - v2) - 0.05*v1; der(v2) = pull + (v1 - v2) - 0.05*v2;";
  private static final String REACTIONS =
      "Real a(start = 1), b, c; equation der(a) = -0.04*a + 1e4*b*c; der(b) = 0.04*a - 1e4*b*c - 3e7*b^2; der(c) = 3e7*b^2;";
  private static final String SEED = "Real x(start = 1e-12); equation der(x) = x*(1 - x);";

  private static Result quietly(Simulation simulation) {
    Result result = simulation.run();
    assertThat(result.statistics().warnings()).noneMatch(note -> note.contains("warning"));
    return result;
  }

  @TestFactory
  Stream<DynamicTest> ordinaryModelsComeOutRightAndQuietly() {
    return ModelCase.of("ordinary.txt")
        .map(
            one ->
                DynamicTest.dynamicTest(
                    one.name(),
                    () -> {
                      Result result = quietly(ModelText.simulation(one.body()));
                      one.values()
                          .forEach(
                              (name, value) ->
                                  assertThat(result.last(name))
                                      .as(name)
                                      .isCloseTo(value, withinPercentage(0.2)));
                    }));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "DOPRI", "BDF"})
  void lagsAtRestFollowARampThatStartsLate(Method method) {
    String lags =
        """
        Real x, y, u = if time < 0.25 then 0 else 1e3*(time - 0.25);
        equation der(x) = (u - x)/5e-4; der(y) = (x - y)/5e-4;
        """;
    assertThat(quietly(ModelText.simulation(lags).method(method).stop(0.35)).last("y"))
        .isCloseTo(1e3 * (0.1 - 2 * 5e-4), within(1e-3));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "DOPRI", "BDF"})
  void aDifferenceAndASeedKeepTheirDigits(Method method) {
    assertThat(quietly(ModelText.simulation(WAGONS).method(method).stop(3e4)).last("pull"))
        .isCloseTo(0.5, within(1e-3));
    assertThat(quietly(ModelText.simulation(SEED).method(method).stop(Math.log(1e12))).last("x"))
        .isCloseTo(0.5, within(1e-3));
  }

  @ParameterizedTest
  @EnumSource(names = {"QSS2", "QSS3", "LIQSS2"})
  void aNamedQssMethodWarnsOfTheVariableAndTheRemedy(Method method) {
    assertThat(ModelText.simulation(WAGONS).method(method).stop(300).run().statistics().warnings())
        .anyMatch(note -> note.matches("warning: .* v1 by up to .*--rel-tol.*"));
    quietly(
        ModelText.simulation("Real x(start = 1), v; equation der(x) = v; der(v) = -x - 0.2*v;")
            .method(method)
            .stop(10));
  }

  @Test
  void aDefaultFixedStepThatIsTooLongDrawsAWarning() {
    assertThat(
            ModelText.simulation("Real x(start = 1), v; equation der(x) = v; der(v) = -x;")
                .method(Method.EULER)
                .stop(60)
                .run()
                .statistics()
                .warnings())
        .anyMatch(note -> note.contains("smaller --step"));
  }

  @Test
  void anUnboundedStateIsHeldToItsNominalValue() {
    Result result =
        ModelText.simulation(
                "Real a(unbounded = true), b(unbounded = true), d = b - a; equation der(a) = 50 + 0.3*sin(b - a); der(b) = 50.2 + 0.3*sin(a - b);")
            .method(Method.QSS2)
            .stop(200)
            .run();
    assertThat(result.last("d")).isCloseTo(Math.asin(1.0 / 3), within(5e-3));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "BDF", "LIQSS2", "LIQSS3", "ELIQSS2", "CHEQSS2", "MLIQSS2"})
  void anOutputDoesNotMultiplyARestingStatesOffset(Method method) {
    assertThat(
            ModelText.simulation("Real v, i = (24 - v)/0.001; equation 1e-3*der(v) = i - v/10;")
                .method(method)
                .run()
                .last("i"))
        .isCloseTo(24 / 10.001, within(1e-3));
  }

  @ParameterizedTest
  @EnumSource(names = {"DOPRI", "BDF"})
  void idleStatesDoNotDiluteTheError(Method method) {
    String swing =
        "Real x(start = 1), v, idle[%d]; equation der(x) = 20*v; der(v) = -20*x; der(idle) = 0*idle;";
    assertThat(
            ModelText.simulation(swing.formatted(3000))
                .method(method)
                .tolerances(1e-5, 1e-5)
                .run()
                .last("x"))
        .isCloseTo(
            ModelText.simulation(swing.formatted(1))
                .method(method)
                .tolerances(1e-5, 1e-5)
                .run()
                .last("x"),
            within(1e-5))
        .isCloseTo(Math.cos(20), within(1e-3));
  }

  @ParameterizedTest
  @EnumSource(names = {"DOPRI", "BDF"})
  void restartsPileUpNoError(Method method) {
    Simulation teeth =
        ModelText.simulation("Real w; equation der(w) = (10*time - floor(10*time))^2;");
    assertThat(teeth.method(method).tolerances(1e-3, 1e-6).stop(100).run().last("w"))
        .isCloseTo(100.0 / 3, withinPercentage(1));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "BDF", "LIQSS2", "QSS3", "TAYLOR3"})
  void aFarStopTimeHidesNoEarlyPulse(Method method) {
    Result result =
        ModelText.simulation(
                "Real x, pulse = exp(-(time - 70)^2); discrete Real first; equation der(x) = pulse; when pulse > 0.5 then first = time; end when;")
            .method(method)
            .stop(1e9)
            .run();
    assertThat(result.last("x")).isCloseTo(Math.sqrt(Math.PI), within(0.01));
    assertThat(result.last("first")).isCloseTo(70 - Math.sqrt(Math.log(2)), within(1e-6));
  }

  @ParameterizedTest
  @EnumSource(
      names = {"AUTO", "DOPRI", "BDF", "LIQSS1", "QSS2", "LIQSS2", "CHEQSS3", "TAYLOR3", "RK4"})
  void theBallNeverSinks(Method method) {
    assertThatThrownBy(() -> Checkout.simulation("ball").set("e", 0.5).method(method).run())
        .isInstanceOf(SimulationException.class)
        .hasMessageContaining("at time 1.3", "events never end");
  }

  // Its steps of one quantum leave the ball a last bounce, which it repeats.
  @Test
  void underQss1TheBallRestsOnTheFloor() {
    Result result = Checkout.simulation("ball").set("e", 0.5).method(Method.QSS1).stop(1.4).run();
    assertThat(result.last("height")).isCloseTo(0, within(1e-6));
  }

  @Test
  void aBallWithARestingModeRests() {
    Result result =
        quietly(
            ModelText.simulation(
                    "Real h(start = 1), v; Boolean flying(start = true); equation der(h) = v; der(v) = if flying then -9.81 else 0;"
                        + " when h < 0 then flying = pre(v) < -0.01; reinit(v, if flying then -0.5*pre(v) else 0); end when;")
                .stop(3));
    assertThat(result.last("h")).isCloseTo(0, within(1e-9));
  }

  // The value is that of a Radau solver at 1e-9.
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "BDF", "LIQSS2", "LIQSS3", "CHEQSS2"})
  void aDiodeBridgeIsNotEndlessEvents(Method method) {
    Result result =
        ModelText.simulation(
                "Real i, v, va; discrete Real Ra(start = 1e6), Rb(start = 1e6); equation (va - v)/Ra + va/Rb = i;"
                    + " 1e-3*der(i) = 325*sin(100*Modelica.Constants.pi*time) - 0.5*i - (2*va - v); 470e-6*der(v) = (va - v)/Ra - va/Rb - v/200;"
                    + " when va > v then Ra = 1e-3; elsewhen va < v then Ra = 1e6; end when;"
                    + " when va < 0 then Rb = 1e-3; elsewhen va > 0 then Rb = 1e6; end when;")
            .method(method)
            .stop(0.2)
            .run();
    assertThat(result.last("v")).isCloseTo(316.7166, within(1.0));
  }

  // From 0, v' = exp(v) escapes after exactly one unit of time.
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "DOPRI", "BDF", "LIQSS2", "QSS3", "TAYLOR3"})
  void anUpswingThatOutrunsTheClockMeetsItsReset(Method method) {
    Simulation spiking =
        ModelText.simulation(
            "Real v; Integer n; equation der(v) = exp(v); when v > 80 then reinit(v, 0); n = pre(n) + 1; end when;");
    assertThat(spiking.method(method).stop(9.5).run().last("n")).isEqualTo(9);
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "AUTO", "BDF", "QSS1", "LIQSS1", "QRK2", "QSS2", "CHEQSS2", "QSS3", "TAYLOR3", "RK4"
      })
  void aPoleIsNotIntegratedAcross(Method method) {
    String tooLongToInline = " + 1e-3*sin(y)*y".repeat(60);
    for (String equations :
        List.of(
            "der(y) = -1; der(x) = 1/(y - 0.4003); z = 0;",
            "der(y) = 0; der(x) = tan(3*time); z = 0;",
            "der(y) = -1; der(x) = z; z = 1/(y - 0.4003)" + tooLongToInline + ";")) {
      assertThatThrownBy(
              () ->
                  ModelText.simulation("Real x, y(start = 1), z; equation " + equations)
                      .method(method)
                      .tolerances(1e-3, 1e-6)
                      .run(),
              equations)
          .isInstanceOf(SimulationException.class);
    }
  }

  @ParameterizedTest
  @EnumSource(
      names = {"AUTO", "BDF", "QSS1", "LIQSS1", "QSS2", "CHEQSS2", "QSS3", "TAYLOR3", "RK4"})
  void aStateDoesNotPassItsOwnPole(Method method) {
    Simulation falling =
        ModelText.simulation("Real y(start = 1); equation der(y) = -1/(y - 0.5);")
            .method(method)
            .tolerances(1e-3, 1e-6)
            .stop(0.2);
    assertThatThrownBy(falling::run).isInstanceOf(SimulationException.class);
    Simulation coarse =
        ModelText.simulation("Real x(start = 1); equation der(x) = -1/x;")
            .method(method)
            .tolerances(1e-3, 1e-6)
            .stop(1);
    assertThatThrownBy(coarse::run).isInstanceOf(SimulationException.class);
  }

  // The sine integral of 2, twice.
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "QSS1", "QSS3"})
  void aDivisorMayVanishWithItsDividend(Method method) {
    Simulation sinc =
        ModelText.simulation("Real x, u(start = -2); equation der(u) = 1; der(x) = sin(u)/u;");
    assertThat(sinc.method(method).stop(4).run().last("x"))
        .isCloseTo(2 * 1.605412977, within(0.01));
  }

  @Test
  void anOutputWithoutAValueDoesNotEndTheRun() {
    Result result =
        quietly(
            ModelText.simulation(
                "Real used, given, share = used/given; equation der(used) = 0.8; der(given) = 1;"));
    assertThat(result.values("share")[0]).isNaN();
    assertThat(result.last("share")).isCloseTo(0.8, within(1e-12));
    assertThat(ModelText.simulation("Real y = sqrt(0.5 - time);").run().statistics().warnings())
        .anyMatch(note -> note.contains("warning: y is not finite"));
  }

  @ParameterizedTest
  @EnumSource(names = {"QSS2", "DOPRI"})
  void aMethodThatCannotGetThereNamesOneThatCan(Method method) {
    assertThatThrownBy(() -> ModelText.simulation(REACTIONS).method(method).stop(1e11).run())
        .isInstanceOf(SimulationException.class)
        .hasMessageContaining("use --method BDF");
  }

  @Test
  void autoTakesRobertsonAllTheWay() {
    Result result = quietly(ModelText.simulation(REACTIONS).stop(1e11));
    assertThat(result.statistics().method()).isEqualTo(Method.BDF);
    assertThat(result.last("a")).isCloseTo(2.083340149701255e-8, withinPercentage(0.1));
  }

  // After ten turns, an orbit of eccentricity 0.9 is back at its start.
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "QSS3", "BDF", "RK4"})
  void anAccuracyIsReachedAndReported(Method method) {
    Result result =
        ModelText.simulation(
                "Real x(start = 0.1), y, u, v(start = sqrt(19)), cube = (x^2 + y^2)^1.5;"
                    + " equation der(x) = u; der(y) = v; der(u) = -x/cube; der(v) = -y/cube;")
            .method(method)
            .stop(20 * Math.PI)
            .interval(20 * Math.PI)
            .variables("y")
            .accuracy(1e-3)
            .run();
    assertThat(result.last("y")).isCloseTo(0, within(1e-3));
    assertThat(result.statistics().accuracy()).isStrictlyBetween(0.0, 1e-3);
  }

  @Test
  void chaosIsReportedAsOutOfReach() {
    Simulation lorenz =
        ModelText.simulation(
            "Real x(start = 1), y, z; equation der(x) = 10*(y - x); der(y) = x*(28 - z) - y; der(z) = x*y - 8*z/3;");
    assertThat(lorenz.stop(80).accuracy(1e-3).run().statistics().warnings())
        .anyMatch(note -> note.contains("was not reached"));
  }

  @Test
  void rowsThatAliasASignalGetANote() {
    Simulation pwm =
        ModelText.simulation(
            "parameter Real f = 1000; Real gate = if f*time - floor(f*time) < 0.3 then 1 else 0;");
    assertThat(pwm.run().statistics().warnings())
        .singleElement()
        .asString()
        .startsWith("note: gate")
        .contains("--interval", "--rows");
    assertThat(pwm.set("f", 5).run().statistics().warnings()).isEmpty();
    assertThat(pwm.interval(0.1).run().statistics().warnings()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "BDF", "QSS2", "QSS3", "LIQSS2", "TAYLOR3"})
  void everyPeriodOfASawtoothIsLookedInto(Method method) {
    Simulation pulses =
        ModelText.simulation(
            "Real x, y; equation der(x) = 1; der(y) = exp(-((x - 0.3)/0.01)^2); when x > 1 then reinit(x, 0); end when;");
    assertThat(pulses.method(method).stop(300).run().last("y"))
        .isCloseTo(3 * Math.sqrt(Math.PI), withinPercentage(method == Method.AUTO ? 2e-3 : 2));
  }

  @Test
  void errorsThatAddUpOverManyOrbitsDrawAWarning() {
    Simulation orbit =
        ModelText.simulation(
            "Real x(start = 0.1), y, u, v(start = sqrt(19)); equation der(x) = u; der(y) = v;"
                + " der(u) = -x/(x^2 + y^2)^1.5; der(v) = -y/(x^2 + y^2)^1.5;");
    assertThat(quietly(orbit.stop(4 * Math.PI)).last("x")).isCloseTo(0.1, within(1e-3));
    assertThat(orbit.stop(500).run().statistics().warnings())
        .anyMatch(note -> note.matches("warning: errors add up .*--accuracy.*"));
  }

  // A quantum of v is worth 6 A, and the diodes conduct in a hundredth of the rows.
  @Test
  void aFewRowsThatAreFarOffDrawAWarning() {
    Simulation bridge =
        ModelText.simulation(
            "Real v(start = 325), u = 325.2*sin(100*3.14159265*time), i = max(0, abs(u) - v)/0.05;"
                + " equation der(v) = (i - v/1e5)/1e-3;");
    assertThat(bridge.method(Method.LIQSS2).stop(0.1).run().statistics().warnings())
        .anyMatch(note -> note.matches("warning: .* i by up to .*"));
  }

  @Test
  void aSeedBesideAnEquilibriumKeepsItsDigitsInALargeModel() {
    Simulation many =
        ModelText.simulation(
            "Real x[5000](start = {if i == 1 then 1 - 1e-9 else 1 for i in 1:5000});"
                + " equation for i in 1:5000 loop der(x[i]) = -x[i]*(1 - x[i]); end for;");
    assertThat(quietly(many.variables("x[1]").stop(Math.log(1e9))).last("x[1]"))
        .isCloseTo(0.5, within(5e-3));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-60, 1 - 1e-9})
  void aSeedKeepsItsDigitsWhereverItSits(double start) {
    double odds = start / (1 - start);
    Simulation logistic =
        ModelText.simulation("parameter Real r = 1; Real x; equation der(x) = r*x*(1 - x);")
            .set("x", start)
            .set("r", odds < 1 ? 1 : -1);
    assertThat(quietly(logistic.stop(Math.abs(Math.log(odds)))).last("x"))
        .isCloseTo(0.5, within(2e-3));
  }

  @Test
  void fastPhasesLockAmongIdleStates() {
    Simulation pair =
        ModelText.simulation(
            "Real a[50], b[50], d = sin(a[1] - b[1]); equation for i in 1:50 loop"
                + " der(a[i]) = if i == 1 then 1e4 + 0.5 else 0; der(b[i]) = if i == 1 then 1e4 + sin(a[i] - b[i]) else 0; end for;");
    assertThat(pair.variables("d").stop(100).run().last("d")).isCloseTo(0.5, within(3e-3));
  }

  @Test
  void theNoiseStepResolvesATimeConstantThatComesLate() {
    Simulation late =
        ModelText.simulation(
            "Real x, k = if time > 0.9 then 1000 else 1; equation der(x) = -k*x + sqrt(2*k)*whiteNoise(1);");
    assertThat(late.seed(1).paths(400).interval(1).run().last("sd(x)")).isCloseTo(1, within(0.1));
    assertThat(late.seed(1).run().statistics().steps()).isGreaterThanOrEqualTo(10_000);
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "BDF"})
  void aVerySharpUpswingStillSpikes(Method method) {
    Simulation neuron =
        ModelText.simulation(
            "Real v(start = -65); Integer n; equation der(v) = (-45 - v + 0.5*exp((v + 50)/0.5))/10;"
                + " when v > 0 then reinit(v, -65); n = pre(n) + 1; end when;");
    // By quadrature, a period lasts 16.379.
    assertThat(neuron.method(method).stop(200).run().last("n")).isEqualTo(12);
  }

  // The flow changes its direction where its root has no slope, and q may be on the other side.
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "QSS1", "QSS2", "LIQSS2", "QSS3", "CHEQSS3", "BDF"})
  void aSignedRootPassesThroughZeroInFewSteps(Method method) {
    Result result =
        ModelText.simulation(
                "Real left(start = 2), right, drop = left - right, q = sign(drop)*sqrt(abs(drop)), total = left + right;"
                    + " equation der(left) = sin(time) - q; der(right) = q;")
            .method(method)
            .stop(30)
            .run();
    assertThat(result.last("total")).isCloseTo(3 - Math.cos(30), within(0.05));
    assertThat(result.statistics().steps()).isLessThan(100_000);
  }

  @Test
  void aPoleThatNoDerivativeFeelsIsHarmless() {
    String model =
        "Real x, y(start = 1), z; equation der(y) = -1; der(x) = 1/(1 + z^2); z = 1/(y - 0.5003)"
            + " + 1e-12*sin(y)*y".repeat(60)
            + ";";
    double exact = 1 - Math.atan(0.4997) - Math.atan(0.5003);
    assertThat(ModelText.simulation(model).run().last("x")).isCloseTo(exact, within(1e-5));
  }

  // Left blocking, the diode would stop the coil's current within picoseconds.
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "BDF", "LIQSS2"})
  void aDiodeTakesOverTheCurrentHoweverLateInTheRun(Method method) {
    Result result =
        ModelText.simulation(
                "Real i(start = 1), v, diode; Boolean closed = time < 1; equation 1e-3*der(i) = -v; i = v/(if closed then 1e-9 else 1e8) + diode; diode = if v > 0.5 then (v - 0.5)/1e-6 else (v - 0.5)/1e8;")
            .method(method)
            .stop(1.001)
            .run();
    assertThat(result.last("i")).isCloseTo(0.5, within(2e-3));
  }
}
