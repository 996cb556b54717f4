package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qssc.tests.Rigs.polynomial;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qssc.Method;
import org.qssc.Result;

/** The levels of one watched function, against its known roots. */
class CrossingsTest {
  private static final double[] RAMP = polynomial(0, 1);

  /** The changes are times and levels in turn, the start's first. */
  private static void assertChanges(String expression, double stop, double[] x, double... changes) {
    Rigs.Stand stand =
        Rigs.Stand.of("Real x, y; equation der(x) = 1; y = " + expression + ";", stop, x);
    assertThat(
            stand
                .rig("event.EventRig", Rigs.OfCrossings.class)
                .follow(stand.instance(), stand.plan())
                .stream()
                .flatMapToDouble(Arrays::stream)
                .toArray())
        .containsExactly(changes, within(1e-9));
  }

  @Test
  void findsAllThreeRootsOfACubic() {
    assertChanges("sign(x)", 9, polynomial(-6, 11, -6, 1), 0, -1, 1, 1, 2, -1, 3, 1);
  }

  @Test
  void findsEachRootOfAFunctionThatItsSeriesOnlyApproximates() {
    assertChanges(
        "sign(cos(x))", 9, RAMP, 0, 1, Math.PI / 2, -1, 1.5 * Math.PI, 1, 2.5 * Math.PI, -1);
  }

  @Test
  void tellsTwoCloseRootsApart() {
    double half = Math.acos(1 - 1e-8);
    assertChanges(
        "sign(sin(x) - (1 - 1e-8))", 3, RAMP, 0, -1, Math.PI / 2 - half, 1, Math.PI / 2 + half, -1);
  }

  @Test
  void passesAGraze() {
    assertChanges("sign(sin(x) - 1)", 9, RAMP, 0, -1);
    assertChanges("sign(x)", 9, polynomial(1, -2, 1), 0, 1);
  }

  @Test
  void leavesTheThresholdByItsFirstCoefficientThatIsNot0() {
    assertChanges("sign(x)", 1, polynomial(0, 0, -1), 0, 0, 0, -1);
    assertChanges("sign(x)", 1, polynomial(0), 0, 0);
  }

  @Test
  void stepsAFloorBothWays() {
    assertChanges("floor(x)", 2.1, polynomial(0.25, 2, -1), 0, 0, 0.5, 1, 1.5, 0);
  }

  // Both methods are exact on it, so no error of theirs holds their steps back.
  @ParameterizedTest
  @EnumSource(names = {"DOPRI", "BDF"})
  void aConditionSeesAQuarticAsItIs(Method method) {
    Result result =
        ModelText.simulation(
                "Real x, v, a, jerk(start = 24); discrete Real top, sunk; equation der(x) = v; der(v) = a; der(a) = jerk; der(jerk) = -24;"
                    + " when x > 16 then top = time; end when; when x < -125 then sunk = time; end when;")
            .method(method)
            .stop(1000)
            .interval(1)
            .run();
    assertThat(result.last("top")).isCloseTo(2, within(1e-4));
    assertThat(result.last("sunk")).isCloseTo(5, within(1e-4));
    assertThat(result.values("x")[3]).isCloseTo(27, within(1e-3));
  }
}
