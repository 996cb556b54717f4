package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.Run;
import org.qssc.Simulation;
import org.qssc.compiler.Qssc;
import org.qssc.internal.instance.Program;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.run.Watch;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.Notes;

class JumpsTest {
  private static final Simulation EPIDEMIC = Checkout.simulation("epidemic").seed(1).interval(1);

  // The values are from 6000 runs of an independent program; the deviation of one run is about
  // 0.033.
  @ParameterizedTest
  @CsvSource({
    "false, 0.2, 0, 0.5659, 534.9",
    "false, 0.2, 0.01, 0.5612, 528.7",
    "false, 0.2, 0.0215, 0.5502, 514.4",
    "false, 0, 0, 0.6264, 473.7",
    "false, 0, 0.0215, 0.6084, 457.6",
    "true, 0.2, 0, 0.7783, 764.1",
    "true, 0.2, 0.0215, 0.7574, 735.6",
    "true, 0, 0, 0.8350, 661.5",
    "true, 0, 0.01, 0.8281, 655.3"
  })
  void reproducesTable2(
      String shortcuts, double mu, double batch, double prevalence, double events) {
    Result result =
        EPIDEMIC.set("shortcuts", shortcuts).set("mu", mu).batchStep(batch).paths(1000).run();
    assertThat(result.last("mean(prevalence)")).isCloseTo(prevalence, within(0.004));
    assertThat((double) result.statistics().events() / 1000).isCloseTo(events, within(4.0));
  }

  @Test
  void whenPairedTheExactRunContainsTheBatchedOnePathByPath() {
    Settings settings = new Settings();
    settings.seed = 1L;
    settings.variables = new String[] {"ill"};
    settings.set("mu", "0");
    settings.set("side", "10");
    Setup setup =
        new Setup(new Program(Qssc.compile(Checkout.model("epidemic"))), settings, new Notes(null));
    Plan paired = setup.plan().withConditions(Plan.Conditions.PAIRED);
    PathRunner exact = new PathRunner(setup, paired, new Watch(setup));
    PathRunner batched = new PathRunner(setup, paired.withBatchStep(0.1), new Watch(setup));
    int behind = 0;
    for (int path = 1; path <= 40; path++) {
      exact.begin(path);
      batched.begin(path);
      for (int row = 1; row <= 10; row++) {
        exact.advanceTo(0.1 * row);
        batched.advanceTo(0.1 * row);
        double[] ahead = exact.read();
        double[] late = batched.read();
        assertThat(IntStream.range(0, ahead.length).filter(node -> late[node] > ahead[node]))
            .isEmpty();
        behind += Arrays.equals(ahead, late) ? 0 : 1;
      }
    }
    assertThat(behind).isPositive();
  }

  @Test
  void aSmallGraphFollowsItsMasterEquation(@TempDir Path folder) {
    Path edges = Checkout.write(folder.resolve("edges.txt"), "1 2\n2 3\n3 1\n3 4\n");
    Result result =
        ModelText.simulation(
                """
        parameter String file = ""; parameter Integer g = readEdges(file); discrete Integer ill[4](start = {1, 0, 0, 0});
        Real is[16] = {if ill*{1, 2, 4, 8} == k then 1 else 0 for k in 0:15};
        algorithm for i in 1:4 loop
          when occurs((1 - ill[i])*sum(ill[neighbor(g, i, k)] for k in 1:degree(g, i))) then ill[i] := 1; end when;
          when occurs(0.7*ill[i]) then ill[i] := 0; end when;
        end for;""")
            .set("file", edges.toString())
            .seed(1)
            .interval(1)
            .paths(40_000)
            .run();
    int[] neighbours = {0b0110, 0b0101, 0b1011, 0b0100};
    RealMatrix step = MatrixUtils.createRealIdentityMatrix(16);
    for (int state = 0; state < 16; state++) {
      for (int node = 0; node < 4; node++) {
        double chance =
            0x1p-20
                * (((state >> node) & 1) == 1 ? 0.7 : Integer.bitCount(state & neighbours[node]));
        step.addToEntry(state, state ^ (1 << node), chance);
        step.addToEntry(state, state, -chance);
      }
    }
    double[] law = step.power(1 << 20).getRow(1);
    for (int state = 0; state < 16; state++) {
      assertThat(result.last("mean(is[" + (state + 1) + "])"))
          .isCloseTo(law[state], within(4 * Math.sqrt(law[state] / 40_000)));
    }
  }

  // A count is Poisson, with the integrated rate as its mean and its variance.
  @ParameterizedTest
  @CsvSource({
    "QSS2, 5, 5",
    "QSS2, 12*time^2, 4",
    "QSS3, 8*x, 5.05696",
    "BDF, 8*x, 5.05696",
    "LIQSS2, 9*abs(sin(10*time)), 5.54484",
    "EM, if time < 0.5 then 6 else 0, 3"
  })
  void firesAsItsRateSays(Method method, String rate, double mean) {
    Result result =
        ModelText.simulation(
                "Real x(start = 1); Integer n; equation der(x) = -x; when occurs("
                    + rate
                    + ") then n = pre(n) + 1; end when;")
            .method(method)
            .noiseStep(0.01)
            .seed(1)
            .interval(1)
            .paths(4000)
            .run();
    assertThat(result.last("mean(n)")).isCloseTo(mean, within(4 * Math.sqrt(mean / 4000)));
    assertThat(result.last("sd(n)")).isCloseTo(Math.sqrt(mean), withinPercentage(5));
  }

  @Test
  void aBatchFiresAtMostOnce() {
    Result result =
        ModelText.simulation("Integer n; algorithm when occurs(5) then n := n + 1; end when;")
            .batchStep(0.25)
            .seed(1)
            .paths(10_000)
            .interval(1)
            .run();
    assertThat(result.last("mean(n)")).isCloseTo(4 * (1 - Math.exp(-1.25)), within(0.04));
  }

  @Test
  void anEpidemicThatHasDiedOutStaysSo() {
    Run run = EPIDEMIC.set("mu", 50).stop(1e9).interval(1e9).begin().advanceTo(10);
    long events = run.statistics().events();
    assertThat(run.finish().statistics().events()).isEqualTo(events);
    assertThat(run.get("cases")).isZero();
  }

  @Test
  void eachPathHasItsOwnRandomWiring() {
    Simulation wired =
        ModelText.simulation(
                "parameter Integer k = 1 + getRandomValue(2); discrete Real d[2]; Real x; equation der(x) = d[k]; algorithm when time > 0.5 then d[2] := 2; end when;")
            .seed(1);
    double mean =
        IntStream.rangeClosed(1, 64)
            .mapToDouble(path -> wired.path(path).begin().get("k") - 1)
            .average()
            .orElseThrow();
    assertThat(wired.paths(64).run().last("mean(x)"))
        .isCloseTo(mean, within(1e-12))
        .isBetween(0.2, 0.8);
  }

  @Test
  void aRateThatRoundingLeavesBelowZeroIsZero() {
    Result result =
        ModelText.simulation(
                "discrete Real force(start = 0.3), after; algorithm when time > 0.1 then force := force - 0.1 - 0.2; end when;"
                    + " when occurs(force) then after := if time > 0.1 then 1 else 0; end when;")
            .seed(1)
            .stop(1000)
            .run();
    assertThat(result.last("force")).isNegative();
    assertThat(result.last("after")).isZero();
  }
}
