package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qssc.Fit;
import org.qssc.Simulation;

class FitTest {
  @TempDir Path folder;

  private Path table(String header, IntFunction<String> row) {
    return Checkout.write(
        folder.resolve("d.csv"),
        header
            + "\n"
            + IntStream.rangeClosed(1, 20).mapToObj(row).collect(Collectors.joining("\n")));
  }

  // The two columns have noise of very different sizes, and no weights say so.
  @Test
  void intervalsCoverTheTruthAsOftenAsTheyClaim() {
    Simulation model =
        ModelText.simulation(
                "parameter Real k = 1; Real x(start = 1), y; equation der(x) = -k*x; der(y) = k*x;")
            .threads(1);
    Random random = new Random(1);
    int[] covered = new int[2];
    for (int trial = 0; trial < 400; trial++) {
      Fit fit =
          model.fit(
              table(
                  "time,x,y",
                  row ->
                      row / 5.0
                          + ","
                          + (2 * Math.exp(-0.14 * row) + 0.01 * random.nextGaussian())
                          + ","
                          + (row == 7
                              ? ""
                              : 2 - 2 * Math.exp(-0.14 * row) + 0.1 * random.nextGaussian())),
              "k",
              "x");
      covered[0] += Math.abs(fit.value("k") - 0.7) < fit.margin("k") ? 1 : 0;
      covered[1] += Math.abs(fit.value("x") - 2) < fit.margin("x") ? 1 : 0;
    }
    // 380 are expected, with a deviation of 4.4.
    assertThat(Arrays.stream(covered)).allSatisfy(count -> assertThat(count).isBetween(367, 393));
  }

  @Test
  void aLineHasTheTextbookErrors() {
    Fit fit =
        ModelText.simulation("parameter Real a = 1, b = 1; Real y = a + b*time;")
            .fit(
                table("Time [s];Y", row -> row + ";" + (3 * row + (row % 4 < 2 ? 1 : -1))),
                "a",
                "b");
    assertThat(fit.value("b")).isCloseTo(3, within(1e-8));
    assertThat(fit.standardError("b")).isCloseTo(Math.sqrt(20.0 / 18 / 665), within(1e-8));
    assertThat(fit.correlation("a", "b")).isCloseTo(-10.5 / Math.sqrt(143.5), within(1e-8));
  }

  @Test
  void namesWhatTheDataCannotTell() {
    Fit fit =
        ModelText.simulation(
                "parameter Real a = 1, b = 2, idle = 1; Real x(start = 2); equation der(x) = -a*b*x;")
            .fit(
                table("time,x", row -> row / 5.0 + "," + Math.exp(-0.2 * row)),
                "a",
                "b",
                "idle",
                "x");
    assertThat(fit.value("a") * fit.value("b")).isCloseTo(1, within(1e-6));
    assertThat(fit.standardError("a")).isInfinite();
    assertThat(fit.standardError("x")).isLessThan(1e-6);
    assertThat(fit.statistics().warnings())
        .anyMatch(text -> text.contains("cannot tell a and b apart"))
        .anyMatch(text -> text.contains("idle has no effect"));
  }

  @Test
  void keepsToBoundsAndWeights() {
    Simulation model =
        ModelText.simulation("parameter Real a = 0, b = 0; Real x = a, y = a + b*time;");
    Path data = table("time,x,y", row -> row + ",1," + (4 + row));
    Fit fit = model.fit(data, List.of("a", "b"), List.of("b=:0.5"), List.of("x=3"));
    assertThat(fit.value("b")).isEqualTo(0.5);
    assertThat(fit.value("a")).isCloseTo((3 + 9.25) / 4, within(1e-6));
  }

  @Test
  void aRandomModelIsFittedByItsMean() {
    Fit fit =
        ModelText.simulation(
                "parameter Real rate = 1; Integer n; algorithm when occurs(rate) then n := n + 1; end when;")
            .seed(1)
            .fit(table("time,n", row -> row + "," + 4 * row), "rate");
    assertThat(fit.value("rate")).isCloseTo(4, withinPercentage(3));
    assertThat(fit.statistics().warnings()).anyMatch(text -> text.contains("mean over 200 paths"));
  }

  @Test
  void datesOfTheDataCountFromThoseOfTheInputs() {
    Path inputs = Checkout.write(folder.resolve("in.csv"), "date,u\n2024-01-01,0\n2024-01-31,30");
    Fit fit =
        ModelText.simulation("input Real u; parameter Real k = 1; Real y = k*u;")
            .input(inputs)
            .timeUnit("d")
            .fit(table("date,y", row -> "2024-01-" + (10 + row) + "," + 2 * (9 + row)), "k");
    assertThat(fit.value("k")).isCloseTo(2, within(1e-8));
  }

  @Test
  void aVariableWithoutAColumnIsRefused() {
    assertThatThrownBy(
            () ->
                ModelText.simulation("parameter Real k = 1; Real y = k*time, z = y;")
                    .variables("y", "z")
                    .fit(table("time,y", row -> row + "," + row), "k"))
        .hasMessageContaining("--vars names z");
  }

  @Test
  void aGuessThatIsFarTooSmallStillMoves() {
    Fit fit =
        ModelText.simulation("parameter Real a = 1e-7, b = 1; Real y = a + b*time;")
            .fit(table("time,y", row -> row + "," + (2 + 3 * row)), "a", "b");
    assertThat(fit.value("a")).isCloseTo(2, within(1e-6));
  }
}
