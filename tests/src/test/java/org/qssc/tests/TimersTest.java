package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.Run;
import org.qssc.Simulation;

/** A timer that rings on its own takes short cuts, which must give what the long way gives. */
class TimersTest {
  /** It rings at 1, 2, 3 and so on, and x integrates the count. */
  private static Simulation counter(String declarations, String alsoAtRing, String otherClauses) {
    return ModelText.simulation(
            declarations
                + " Real x; discrete Real n, due(start = 1); equation der(x) = n;"
                + " algorithm when time > due then n := n + 1; due := due + 1; "
                + alsoAtRing
                + " end when; "
                + otherClauses)
        .stop(40.5);
  }

  @Test
  void keepsItsPlaceAmongOtherEvents() {
    Result result =
        counter(
                "discrete Real between, together, crossed;",
                "",
                "when time > 10.5 then between := n; end when;"
                    + " when time > 20 then together := n; end when;"
                    + " when x > 450 then crossed := time; end when;")
            .run();
    assertThat(result.last("between")).isEqualTo(10);
    assertThat(result.last("together")).isEqualTo(20);
    assertThat(result.last("crossed")).isCloseTo(30.5, within(1e-9));
    assertThat(result.last("x")).isCloseTo(39 * 40 / 2 + 20, within(1e-9));
  }

  @Test
  void followsAnotherClauseThatMovesIt() {
    Result result = counter("", "", "when time > 10.5 then due := 30; end when;").run();
    assertThat(result.last("n")).isEqualTo(10 + 11);
  }

  @Test
  void followsAProgramThatMovesIt() {
    Run run = counter("", "", "").begin().advanceTo(10.5).set("due", 30);
    assertThat(run.advanceTo(29.5).get("n")).isEqualTo(10);
    assertThat(run.advanceTo(35.5).set("due", 35.75).advanceTo(35.8).get("n")).isEqualTo(17);
  }

  @Test
  void staysRungIfItsInstantDoesNotMove() {
    Result result =
        ModelText.simulation(
                "Real x; discrete Real n, due(start = 1), delay; equation der(x) = n;"
                    + " algorithm when time > due + delay then n := n + 1; due := due + 1;"
                    + " if n == 20 then delay := -1; end if; end when;")
            .stop(40.5)
            .run();
    assertThat(result.last("n")).isEqualTo(20);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 100})
  void noticesAChangeThatItHasNotMadeBefore(int element) {
    Result result =
        ModelText.simulation(
                "Real x; discrete Real due(start = 1), u[100]; equation der(x) = u[%d];"
                        .formatted(element)
                    + " algorithm when time > due then due := due + 1; u[90] := time;"
                    + " if due == 21 then u[%d] := 1; end if; end when;".formatted(element))
            .stop(40.5)
            .run();
    assertThat(result.last("x")).isCloseTo(20.5, within(1e-9));
  }

  @Test
  void resetsAndTerminatesInMidRun() {
    Result result =
        counter(
                "",
                "if n == 20 then reinit(x, 0); elseif n == 22 then terminate(\"done\"); end if;",
                "")
            .run();
    assertThat(result.times()).endsWith(22.0);
    assertThat(result.last("x")).isCloseTo(20 + 21, within(1e-9));
  }

  // Under a square wave of period 1, the lag x ends each period at −tanh(1/4) once it has settled.
  @ParameterizedTest
  @EnumSource(names = {"QSS1", "QSS2", "QSS3", "QRK2", "LIQSS2", "DOPRI"})
  void drivesAStateWhateverTheGrid(Method method) {
    Simulation driven =
        ModelText.simulation(
                "Real x, y; discrete Real u(start = 1), due(start = 0.5);"
                    + " equation der(x) = u - x; der(y) = x;"
                    + " algorithm when time > due then u := -u; due := due + 0.5; end when;")
            .method(method)
            .tolerances(0, 1e-4)
            .stop(20);
    Result coarse = driven.interval(20).run();
    assertThat(coarse.last("x")).isCloseTo(-Math.tanh(0.25), within(2e-4));
    assertThat(coarse.last("y")).isCloseTo(Math.tanh(0.25), within(2e-4));
    assertThat(driven.interval(0.25).run().last("x")).isEqualTo(coarse.last("x"));
  }

  @Test
  void aDrivenStateDoesNotOvertakeOthers() {
    String oscillator = "Real c(start = 1), s; equation der(c) = -s; der(s) = c;";
    // So weak a drive leaves room for several of the oscillator's steps before the lag's.
    String withLag =
        "Real x; discrete Real u(start = 1e-3), due(start = 0.5); "
            + oscillator
            + " der(x) = u - x; algorithm when time > due then u := -u; due := due + 0.5; end when;";
    assertThat(lastSine(withLag)).isEqualTo(lastSine(oscillator));
  }

  private static double lastSine(String model) {
    return ModelText.simulation(model)
        .method(Method.QSS2)
        .tolerances(0, 1e-4)
        .stop(20)
        .interval(20)
        .run()
        .last("s");
  }

  // A clause with a second condition is tested and not direct, so none of the short cuts applies.
  @ParameterizedTest
  @EnumSource(names = {"QSS2", "LIQSS3", "DOPRI"})
  void givesTheSameNumbersAsTheLongWay(Method method) {
    String model =
        "Real x, y; discrete Real u, due; equation der(x) = u - x; der(y) = x - y^3;"
            + " algorithm when %s then u := sin(40*due); due := due + 0.01; end when;";
    assertThat(ModelText.simulation(model.formatted("time > due")).method(method).run().values("y"))
        .containsExactly(
            ModelText.simulation(model.formatted("{time > due, u > 2}"))
                .method(method)
                .run()
                .values("y"));
  }
}
