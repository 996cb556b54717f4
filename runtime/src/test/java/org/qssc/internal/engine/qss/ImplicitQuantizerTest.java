package org.qssc.internal.engine.qss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.qss.ImplicitQuantizer.Shape;

/**
 * Single steps of x' = a·q + u(τ) with the quantum 0.01, against values that were computed
 * independently.
 */
class ImplicitQuantizerTest {
  @ParameterizedTest
  @CsvSource({
    "LIQSS, 1, -2, 1.01, 0, 0",
    "EXTENDED, 2, -2, 1.01, 0.86, 0",
    "CHEBYSHEV, 2, -2, 1.01, 0.82, 0",
    "LIQSS, 3, -2, 1.01, 0.8624670234, 0.09799966271",
    "CHEBYSHEV, 3, -2, 1.01, 0.7782870135, 0.3245000819",
    "LIQSS, 2, 0, 0.99, 3.141421356, 0",
    "CHEBYSHEV, 2, 0, 0.99, 3.2, 0",
    "EXTENDED, 3, 0, 1.01, 2.87835596, 0.9932424149",
    "CHEBYSHEV, 3, 0, 1.01, 2.77010717, 1.282973528"
  })
  void startsOnAnEdge(Shape shape, int order, double a, double q0, double q1, double q2) {
    assertThat(step(shape, order, a, 1, 3, 1, 2))
        .containsExactly(new double[] {q0, q1, q2}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"1, 1.002, 0, 0", "2, 1.001997, 0.003, 0", "3, 1.001997002, 0.002998, 0.001"})
  void restsAtANearEquilibrium(int order, double q0, double q1, double q2) {
    assertThat(step(Shape.LIQSS, order, -1000, 1.005, 1002, 3, 1))
        .containsExactly(new double[] {q0, q1, q2}, within(1e-9));
  }

  private static double[] step(Shape shape, int order, double a, double x0, double... input) {
    double[] s = new double[State.STRIDE];
    s[State.X0] = x0;
    for (int k = 0; k < order; k++) {
      s[State.X1 + k] = input[k] / (k + 1);
    }
    new ImplicitQuantizer(order, shape, null, new int[0]).choose(s, 0, a, 0.01);
    return Arrays.copyOfRange(s, State.Q0, State.Q3);
  }
}
