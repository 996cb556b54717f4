package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.Simulation;

/** The short cuts that the compiler and the engine take for arrays, held to closed forms. */
class ManyStatesTest {
  // The mean decays as exp(−t), so its lag is t·exp(−t).
  @Test
  void followsASumOverMoreStatesThanTheCacheHolds() {
    Simulation mean =
        ModelText.simulation(
            "constant Integer n = 70000; Real x[n](start = {2*i/(n + 1) for i in 1:n}), lag;"
                + " equation der(x) = -x; der(lag) = sum(x)/n - lag;");
    assertThat(mean.method(Method.QSS2).tolerances(0, 1e-3).variables("lag").run().last("lag"))
        .isCloseTo(Math.exp(-1), within(2e-3));
  }

  // From v0, a cell first fires at log(2 − v0), so by log(1.25) a quarter of them have.
  @ParameterizedTest
  @EnumSource(names = {"QSS2", "LIQSS2"})
  void firesEachOfMoreCellsThanTheCacheHoldsOnTime(Method method) {
    Result result =
        ModelText.simulation(
                """
                constant Integer n = 70000;
                parameter Real v0[n] = {(mod(9973*i, n) + 0.5)/n for i in 1:n};
                Real v[n](start = v0);
                discrete Real worst;
                equation der(v) = fill(2, n) - v;
                algorithm for i in 1:n loop
                  when v[i] > 1 then
                    reinit(v[i], 0);
                    worst := max(worst, abs(time - log(2 - v0[i])));
                  end when;
                end for;
                """)
            .method(method)
            .tolerances(0, 1e-3)
            .stop(Math.log(1.25))
            .variables("worst")
            .run();
    assertThat(result.statistics().events()).isCloseTo(17_500, within(70L));
    assertThat(result.last("worst")).isBetween(1e-9, 1e-3);
  }

  // Each lag rises until time 1, and then decays through a threshold.
  @ParameterizedTest
  @EnumSource(names = {"QSS2", "LIQSS2", "CHEQSS2", "QSS3"})
  void oneEventTurnsManyStatesAndMovesTheirThresholds(Method method) {
    Result result =
        ModelText.simulation(
                """
                constant Integer n = 40;
                Real x[n];
                discrete Real feed(start = 1), level(start = -1), passed[n];
                equation
                for i in 1:n loop
                  der(x[i]) = i/10*(feed - x[i]);
                  when x[i] < level then passed[i] = time; end when;
                end for;
                when time > 1 then feed = 0; level = 0.05; end when;
                """)
            .method(method)
            .tolerances(0, 1e-6)
            .stop(10)
            .run();
    for (int i = 1; i <= 40; i++) {
      double rate = i / 10.0;
      double peak = 1 - Math.exp(-rate);
      assertThat(result.last("passed[" + i + "]"))
          .isCloseTo(1 + Math.log(peak / 0.05) / rate, within(1.1e-6 / (0.05 * rate)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"constant", "parameter"})
  void anEquationKnowsItsIndicesInAnyOrderAndWithAnyShift(String variability) {
    Result result =
        ModelText.simulation(
                variability
                    + """
                     Integer n = 3;
                    Real before[n], x[n, 4, n + 2], y[n, 2];
                    equation
                    der(before) = ones(n);
                    for k in 3:n + 4, i in n - 1:-1:0, j in 1:2:3 loop
                      der(x[i + 1, j, k - 2]) = 100*(i + 1) + 10*j + k - 2;
                    end for;
                    for i in 1:n, k in 1:n + 2 loop
                      der(x[i, 2, k]) = 100*i + 20 + k;
                      der(x[n + 1 - i, 4, k]) = 100*(n + 1 - i) + 40 + k;
                    end for;
                    for i in 1:n loop
                      y[i, 1] = i*x[i, 1, 1];
                      y[i, 2] = -i*time;
                    end for;
                    """)
            .variables("x", "y")
            .run();
    for (int i = 1; i <= 3; i++) {
      for (int j = 1; j <= 4; j++) {
        for (int k = 1; k <= 5; k++) {
          assertThat(result.last("x[" + i + "," + j + "," + k + "]"))
              .isCloseTo(100 * i + 10 * j + k, within(1e-9));
        }
      }
      assertThat(result.last("y[" + i + ",1]")).isCloseTo(i * (100 * i + 11), within(1e-9));
      assertThat(result.last("y[" + i + ",2]")).isEqualTo(-i);
    }
  }
}
