package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qssc.Model;
import org.qssc.Result;
import org.qssc.Simulation;

/** An amplifier that saturates with no event, in a loop whose inputs move far between two rows. */
class NonlinearLoopsTest {
  private static final String AMPLIFIER =
      """
      model m
        parameter Real gain = 10, a = 1, b = 0.5, c = 1, h = 0.01;
        Real x, y, p = noEvent(max(-1, min(1, gain*(x - y))));
        %s
        x + h*x^3 + a*p + b*y = 5*sin(7*time) + u;
        y + h*y^3 + c*p + x/2 = 5*cos(3*time);
      end m;
      """;

  private static final Model ALONE =
      ModelText.compile(AMPLIFIER.formatted("constant Real u = 0; equation"));

  private static final Model SAMPLED =
      ModelText.compile(
          AMPLIFIER.formatted(
              """
              discrete Real u, now, before;
              equation
              when sample(0.025, 0.05) then u = 0.1 - pre(u); now = x; before = pre(x); end when;
              """));

  private static Simulation amplifier(Model model, double gain, double a, double c) {
    return Simulation.of(model).set("gain", gain).set("a", a).set("c", c).interval(0.05);
  }

  /** The determinant is positive throughout, so what satisfies the equations is the solution. */
  @ParameterizedTest
  @CsvSource({"100, -10, 0.5, -11, 0", "1e4, 101, -0.5, -101, 0.01", "100, 10, -0.5, 0, 0.01"})
  void findsTheOnlySolution(double gain, double a, double b, double c, double h) {
    Result result = amplifier(ALONE, gain, a, c).set("b", b).set("h", h).run();
    assertThat(result.times()).hasSize(21);
    for (int row = 0; row < result.times().length; row++) {
      double time = result.times()[row];
      double x = result.values("x")[row];
      double y = result.values("y")[row];
      double p = Math.max(-1, Math.min(1, gain * (x - y)));
      assertThat(x + h * x * x * x + a * p + b * y).isCloseTo(5 * Math.sin(7 * time), within(1e-6));
      assertThat(y + h * y * y * y + c * p + x / 2).isCloseTo(5 * Math.cos(3 * time), within(1e-6));
    }
  }

  /** With p = −1 the equations have one solution, whose x stays below y until after time 0.1. */
  @Test
  void staysSaturatedWhileThatSolutionLasts() {
    Result result =
        amplifier(ALONE, 1e4, -2.466835953586147, 0.10312851676634208)
            .set("b", -0.7)
            .stop(0.1)
            .run();
    assertThat(result.values("p")).containsOnly(-1);
    assertThat(result.last("x")).isCloseTo(2.76604915, within(1e-7));
  }

  /** Between the limits, and with h = 0, x rises by (1 − c·gain)/determinant times u. */
  @ParameterizedTest
  @CsvSource({"100, 20, -30", "1e3, 50, -7", "1e4, 101, -101"})
  void aClauseReadsTheLoopBeforeAndAfterItsEvent(double gain, double a, double c) {
    Result result = amplifier(SAMPLED, gain, a, c).set("h", 0).run();
    double determinant = 0.75 + 1.5 * gain * (a - c);
    assertThat(result.last("before") - result.last("now"))
        .isCloseTo(0.1 * (1 - c * gain) / determinant, within(1e-9));
  }
}
