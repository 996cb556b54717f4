package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.Run;
import org.qssc.SettingException;
import org.qssc.Simulation;
import org.qssc.compiler.Qssc;

class DataTest {
  private static final String ROOM =
      "input Real u; input Boolean on; input Integer k[2]; Real area, lit, slope = der(u), first; initial equation first = u; equation der(area) = u; der(lit) = if on then k[2] else 0; der(first) = 0;";

  @TempDir Path folder;

  private Path file(String text) {
    return Checkout.write(folder.resolve("data.txt"), text);
  }

  private Simulation room() {
    return ModelText.simulation(ROOM)
        .input(
            file(
                "time,u,on,\"k[2]\"\n0,1,false,5\n0.25,3,true,5\n0.5,3,true,7\n0.5,0,true,7\n1,2,false,7"));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "BDF", "LIQSS2", "QSS3", "RK4", "TAYLOR3"})
  void realsFollowStraightLinesAndOthersHold(Method method) {
    Result result = room().method(method).run();
    assertThat(
            new double[] {
              result.last("area"), result.last("lit"), result.last("first"), result.last("slope")
            })
        .containsExactly(new double[] {1.75, 4.75, 1, 4}, within(1e-9));
    assertThat(result.statistics().warnings())
        .singleElement()
        .asString()
        .contains("nothing drives the input k[1]");
  }

  @Test
  void onlyAnInputThatNoColumnDrivesCanBeSet() {
    assertThat(room().begin().set("k[1]", 3).finish().get("k[1]")).isEqualTo(3);
    assertThatThrownBy(() -> room().begin().set("k[2]", 3))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining("data.txt drives it");
  }

  @Test
  void aRunBeyondTheTableIsRefusedWithItsLastRow() {
    assertThatThrownBy(() -> room().stop(2).run())
        .isInstanceOf(SettingException.class)
        .hasMessageContaining("data.txt:6: the table ends here");
  }

  @Test
  void anInputThatTheModelTakesForDiscreteHolds() {
    Result result =
        ModelText.simulation(
                "input Real u; Integer n; Real s; equation der(s) = u; when change(u) then n = pre(n) + 1; end when;")
            .input(file("time,u\n0,1\n0.5,3\n1,3"))
            .run();
    assertThat(new double[] {result.last("n"), result.last("s")})
        .containsExactly(new double[] {1, 2}, within(1e-9));
  }

  @Test
  void aSetFileHasCommentsAndArraysOverSeveralLines() {
    Simulation model =
        ModelText.simulation(
            "parameter Real a[2, 2], k; parameter String s; Real y = k + a[2, 1] + (if s == \"a # b\" then 100 else 0);");
    assertThat(
            model
                .setFile(
                    file("# fitted\nk = 20; // a gain\na = [1, 2;\n     3, 4]\ns = \"a # b\"\n"))
                .run()
                .last("y"))
        .isEqualTo(123);
    assertThatThrownBy(() -> model.setFile(file("\nkk = 1")))
        .hasMessageContaining("data.txt:2: m has no variable or parameter kk");
  }

  /** The driven neuron fires every 0.02·ln 3 seconds; the others follow from the delays by hand. */
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "QSS2"})
  void spikesArriveAfterTheirOwnDelays(Method method) {
    Run run =
        Simulation.of(Qssc.compile(Checkout.ROOT.resolve("models/synfire.mo")))
            .method(method)
            .tolerances(1e-7, 1e-7)
            .begin();
    double first = 0.02 * Math.log(3);
    assertThat(run.advanceTo(first + 0.0609).get("spikes[4]")).isZero();
    assertThat(run.advanceTo(first + 0.0611).get("spikes[4]")).isEqualTo(1);
    assertThat(run.finish().get("spikes[2]")).isEqualTo(Math.floor(0.15 / first));
  }

  @Test
  void anInfectionFollowsTheArcs() {
    Result result =
        ModelText.simulation(
                "parameter Integer g = reversed(readArcs(\""
                    + file("source,target\n1,2\n2,3\n4,3")
                    + "\")); discrete Real ill[4](start = {1, 0, 0, 0});"
                    + " algorithm for i in 1:4 loop when occurs(100*(1 - ill[i])*sum(ill[neighbor(g, i, k)] for k in 1:degree(g, i))) then ill[i] := 1; end when; end for;")
            .seed(1)
            .run();
    assertThat(List.of(result.last("ill[3]"), result.last("ill[4]"))).containsExactly(1.0, 0.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{{1,2,3},{4,5,6}}", "{{1},{2,3,4,5,6}}", "[1,2,3;4,5,6]"})
  void anArrayOfAnotherShapeIsRefused(String value) {
    Simulation model = ModelText.simulation("parameter Real a[3, 2]; Real y = a[2, 1];");
    assertThat(model.setFile(file("a=[1,2;3,4;5,6]")).run().last("y")).isEqualTo(3);
    assertThatThrownBy(() -> model.setFile(file("a=" + value)).run())
        .isInstanceOf(SettingException.class);
  }

  @Test
  void printsDoNotCrowdOutAWarning() {
    assertThat(
            ModelText.simulation(
                    "Real x = time; equation assert(x < 0.9, \"too high\", AssertionLevel.warning); algorithm when sample(0, 0.002) then print(String(time)); end when;")
                .run()
                .statistics()
                .warnings())
        .anyMatch(note -> note.contains("too high"))
        .anyMatch(note -> note.contains("further prints are left out"));
  }
}
