package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.qssc.tests.Rigs.polynomial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.util.Decimal;

/** The event rules, on exact trajectories. */
class EventsTest {
  private static final double[] RAMP = polynomial(0, 1);

  /**
   * Gives "clause.branch at time" for each firing. The model has the state x and the discrete n.
   */
  private static List<String> firings(String clauses, double stop, double[] x) {
    Rigs.Stand stand =
        Rigs.Stand.of(
            "Real x; discrete Real n; equation der(x) = 1; algorithm " + clauses, stop, x);
    List<String> firings = new ArrayList<>();
    Monitor monitor =
        new Monitor() {
          @Override
          public boolean detailed() {
            return true;
          }

          @Override
          public void fired(double time, int clause, int branch) {
            firings.add(clause + "." + branch + " at " + Decimal.rounded(time, 14));
          }
        };
    stand.rig("event.EventRig", Rigs.OfEvents.class).run(stand.instance(), stand.plan(), monitor);
    return firings;
  }

  private static String when(String... conditions) {
    return Arrays.stream(conditions)
        .map(condition -> "when " + condition + " then n := n + 1; end when;")
        .collect(Collectors.joining(" "));
  }

  @Test
  void closeEventsComeInTheOrderOfTime() {
    assertThat(firings(when("x > 1 + 1e-12", "time > 1 + 2e-12", "x > 1"), 2, RAMP))
        .containsExactly("2.0 at 1", "0.0 at 1.000000000001", "1.0 at 1.000000000002");
  }

  @Test
  void simultaneousEventsComeInTheOrderOfTheSource() {
    assertThat(firings(when("time > 0.3", "3*x > 0.9", "sample(0.1 + 0.2, 9)"), 2, RAMP))
        .containsExactly("0.0 at 0.3", "1.0 at 0.3", "2.0 at 0.3");
  }

  @Test
  void ofBranchesThatRiseTogetherTheFirstWins() {
    assertThat(firings("when x > 1 then n := 1; elsewhen time > 1 then n := 2; end when;", 2, RAMP))
        .containsExactly("0.0 at 1");
  }

  @Test
  void aGrazeDoesNotFireButTheLeastOvershootDoes() {
    double[] arch = polynomial(0, 2, -1);
    assertThat(firings(when("x > 1"), 2, arch)).isEmpty();
    assertThat(firings(when("x > 1 - 2^(-40)"), 2, arch))
        .containsExactly("0.0 at " + Decimal.rounded(1 - 0x1p-20, 14));
  }

  @Test
  void aStartOnTheThresholdFiresOnlyWhatWasFalse() {
    assertThat(firings(when("x >= 0", "x > 0", "x < 0", "x > -1"), 1, RAMP))
        .containsExactly("1.0 at 0");
  }

  @Test
  void aResetAcrossAThresholdFiresAtOnce() {
    assertThat(firings(when("x > 5") + "when time > 1 then reinit(x, 7); end when;", 9, RAMP))
        .containsExactly("1.0 at 1", "0.0 at 1");
  }

  @Test
  void aResetBackAcrossItsOwnThresholdArmsTheClauseAgain() {
    assertThat(firings("when x > 1 then reinit(x, 0); n := 1; end when;", 2.5, RAMP))
        .containsExactly("0.0 at 1", "0.0 at 2");
  }

  @Test
  void eventsAtTheStopTimeHappen() {
    assertThat(firings(when("x >= 0.3", "time >= 0.1*3", "x > 0.3 + 1e-12"), 0.3, RAMP))
        .containsExactly("0.0 at 0.3", "1.0 at 0.3");
  }

  @Test
  void aClauseSetsOffAnotherAtTheSameInstant() {
    assertThat(firings(when("n > 0.5", "x > 1"), 2, RAMP)).containsExactly("1.0 at 1", "0.0 at 1");
  }

  @Test
  void endlessEventsEndTheRun() {
    assertThatThrownBy(
            () ->
                firings(
                    "when x > 1 then reinit(x, 0); elsewhen x < 1 then reinit(x, 2); n := 1; end when;",
                    2,
                    RAMP))
        .isInstanceOf(Fault.class)
        .hasMessageContaining("events never end");
  }

  // Past 0 the square of the rounding drives w back, far too slowly to get there.
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "BDF"})
  void aFunctionThatComesToRestJustPastItsEdgeStaysThere(Method method) {
    Result result =
        ModelText.simulation(
                "Real w(start = -0.3); Integer n; discrete Real push(start = 0.7); equation der(w) = push - (if w >= 0 then w^2 else -w^2); when w >= 0 then n = pre(n) + 1; push = 0; end when;")
            .method(method)
            .run();
    assertThat(result.last("n")).isEqualTo(1);
    assertThat(result.last("w")).isBetween(0.0, 1e-12);
  }
}
