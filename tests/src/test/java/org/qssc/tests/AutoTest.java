package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.Simulation;
import org.qssc.internal.solve.MethodTraits;

/** What auto chooses, and that changing the method on the way loses nothing. */
class AutoTest {
  /** A front in a chain is cheap for QSS; from time 20 on, all states swing and sweeps are. */
  private static final Simulation TWO_PHASES =
      ModelText.simulation(
              """
              parameter Integer n = 400;
              Real x[n], clock;
              Integer ticks, laps, jumps;
              discrete Real due(start = 0.25);
              equation
              der(clock) = 1;
              for i in 1:n loop
                der(x[i]) = (if i == 1 then 1 else x[i - 1]) - x[i] + (if time > 20 then cos(3*time) else 0);
              end for;
              when sample(0.5, 0.5) then ticks = pre(ticks) + 1; end when;
              when clock > 0.3 then reinit(clock, 0); laps = pre(laps) + 1; end when;
              when time > pre(due) then due = pre(due) + 0.25; end when;
              when occurs(20) then jumps = pre(jumps) + 1; end when;
              """)
          .stop(200.1)
          .seed(1);

  @Test
  void aSparseFrontStaysWithQss() {
    Result result =
        ModelText.simulation(
                "Real x[200000]; equation for i in 1:200000 loop der(x[i]) = (if i == 1 then 1 else x[i - 1]) - x[i]; end for;")
            .variables("x[3]")
            .stop(3)
            .run();
    assertThat(MethodTraits.of(result.statistics().method()).isQuantized()).isTrue();
    assertThat(result.last("x[3]")).isCloseTo(1 - 8.5 * Math.exp(-3), within(1e-5));
  }

  @Test
  void aNetworkThatOnlySpikesConnectStepsItsNeuronsApart() {
    Simulation neurons = Checkout.simulation("neurons").seed(1).stop(100);
    Result result = neurons.method(Method.AUTO).run();
    assertThat(result.statistics().method()).isEqualTo(Method.TAYLOR3);
    assertThat(result.last("spikes"))
        .isCloseTo(
            neurons.method(Method.DOPRI).tolerances(1e-7, 1e-7).run().last("spikes"),
            withinPercentage(3));
  }

  @Test
  void aHandoverRepeatsNoEventAndLosesNone() {
    Result result = TWO_PHASES.run();
    assertThat(result.statistics().method()).isIn(Method.DOPRI, Method.BDF);
    assertThat(result.statistics().steps())
        .isGreaterThan(TWO_PHASES.method(Method.DOPRI).run().statistics().steps());
    assertThat(result.last("ticks")).isEqualTo(400);
    assertThat(result.last("laps")).isCloseTo(666.5, within(0.5));
    assertThat(result.last("due")).isEqualTo(200.25);
    assertThat(result.last("jumps")).isCloseTo(4002, within(4 * Math.sqrt(4002)));
    assertThat(result.last("x[1]"))
        .isCloseTo(1 + (Math.cos(600.3) + 3 * Math.sin(600.3)) / 10, within(1e-4));
  }

  @Test
  void neitherTheGridNorAnEarlierPathHasASay() {
    Result fine = TWO_PHASES.interval(0.07).run();
    Result coarse = TWO_PHASES.interval(500).run();
    assertThat(coarse.last("x[40]")).isEqualTo(fine.last("x[40]"));
    assertThat(coarse.statistics().steps()).isEqualTo(fine.statistics().steps());
    Simulation ensemble = TWO_PHASES.variables("x[40]").stop(40).interval(40).paths(3).threads(1);
    assertThat(ensemble.run().values("mean(x[40])"))
        .isEqualTo(ensemble.threads(3).run().values("mean(x[40])"));
  }

  @Test
  void theNoiseStepResolvesTheFastestTimeConstant() {
    Result result =
        ModelText.simulation(
                "Real x(start = 293); equation der(x) = 100*(293 - x) + 0.1*sqrt(200)*whiteNoise(1);")
            .stop(30)
            .interval(30)
            .seed(1)
            .paths(512)
            .run();
    assertThat(result.last("sd(x)")).isCloseTo(0.1, withinPercentage(10));
    assertThat(result.statistics().warnings()).isEmpty();
  }

  // The stationary variance is σ²/(2·c·ω²); Euler's step would feed the swing and double it.
  @Test
  void aNoisyOscillatorIsNotLeftToEuler() {
    Result result =
        ModelText.simulation(
                "Real x, v; equation der(x) = v; der(v) = -x - 0.04*v + whiteNoise(1);")
            .stop(150)
            .interval(150)
            .seed(1)
            .paths(600)
            .run();
    assertThat(result.statistics().method()).isEqualTo(Method.DOPRI);
    assertThat(result.last("sd(x)")).isCloseTo(Math.sqrt(1 / 0.08), withinPercentage(10));
  }

  private static long steps(Simulation model, Method method) {
    return model.method(method).run().statistics().steps();
  }

  // Each blocking phase is stiff and each conducting one is not, so trials of BDF keep failing.
  @Test
  void failedTrialsInOneModeDoNotHoldDopriInAnother() {
    Simulation diode =
        ModelText.simulation(
                "Real i, u; discrete Real r(start = 1e5); equation der(u) = 800*(300*sin(300*time) - u); der(i) = 900*(u - i*(12 + r));"
                    + " algorithm when i < 0 then r := 1e5; end when; when u > 0 then r := 1e-5; end when;")
            .tolerances(1e-8, 1e-10);
    assertThat(steps(diode, Method.AUTO)).isLessThan(3 * steps(diode, Method.BDF));
  }

  @Test
  void aNamedMethodThatWouldNeedHoursNamesABetterOne() {
    assertThatThrownBy(
            () ->
                ModelText.simulation("Real x(start = 1); equation der(x) = -1e9*(x - cos(time));")
                    .method(Method.DOPRI)
                    .stop(1e4)
                    .run())
        .hasMessageContaining("use --method BDF");
  }
}
