package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qssc.Method;
import org.qssc.ModelException;
import org.qssc.Result;
import org.qssc.Run;
import org.qssc.Simulation;
import org.qssc.SimulationException;
import org.qssc.compiler.Qssc;

class LanguageTest {

  private static Stream<DynamicTest> cases(String file, BiConsumer<ModelCase, Method> check) {
    return ModelCase.of(file)
        .flatMap(
            one ->
                Stream.of(Method.LIQSS2, Method.QSS3, Method.BDF, Method.AUTO, Method.TAYLOR3)
                    .map(
                        method ->
                            DynamicTest.dynamicTest(
                                one.name() + ", " + method, () -> check.accept(one, method))));
  }

  @TestFactory
  Stream<DynamicTest> accepts() {
    return Stream.of("accepted.txt", "simultaneous.txt").flatMap(LanguageTest::accepts);
  }

  private static Stream<DynamicTest> accepts(String file) {
    return cases(
        file,
        (one, method) -> {
          Run run =
              ModelText.simulation(one.body())
                  .method(method)
                  .tolerances(1e-7, 1e-7)
                  .begin()
                  .finish();
          one.values()
              .forEach(
                  (name, value) ->
                      assertThat(run.get(name))
                          .as("%s: %s under %s", one.name(), name, method)
                          .isCloseTo(value, within(1e-5)));
        });
  }

  @TestFactory
  Stream<DynamicTest> refuses() {
    return cases(
        "refused.txt",
        (one, method) -> {
          String[] expected = one.expected().split(" ", 3);
          assertThatThrownBy(
                  () -> ModelText.simulation(one.body()).method(method).run(),
                  "%s under %s",
                  one.name(),
                  method)
              .isInstanceOf(
                  expected[0].equals("Model") ? ModelException.class : SimulationException.class)
              .hasMessageStartingWith("m.mo:" + expected[1] + ":")
              .hasMessageContaining(expected[2]);
        });
  }

  @ParameterizedTest
  @CsvSource({"'(', ')'", "'sin(', ')'", "'if true then 1 else ', ''", "'2*', ''"})
  void refusesDeepNesting(String open, String close) {
    assertThatThrownBy(
            () ->
                ModelText.simulation(
                    "Real x = " + open.repeat(50_000) + "time" + close.repeat(50_000) + ";"))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("limit");
  }

  @Test
  void findsAPackageBesideAModelSavedOnWindows(@TempDir Path folder) throws IOException {
    Checkout.write(
        folder.resolve("tools.mo"),
        "within; package tools constant Real k = 3; function twice input Real x; output Real y; algorithm y := 2*x; end twice; end tools;");
    Path model =
        Files.writeString(
            folder.resolve("my model.mo"),
            "model m \"é\"\r\nimport tools;\r\nReal x = twice(tools.k);\r\nend m;",
            StandardCharsets.UTF_16);
    assertThat(Simulation.of(Qssc.compile(model)).run().last("x")).isEqualTo(6);
  }

  @Test
  void theAnnotationChoosesColumnsAndNotesWhatIsIgnored() {
    Result result =
        ModelText.simulation(
                "Real x[4]; equation der(x) = 1:4; annotation(experiment(MMO_Output = {x[2:2:4], x[1] + x[3]}, MMO_Parallel = true, MMO_Solver = QSS4));")
            .run();
    assertThat(result.columns()).containsExactly("x[2]", "x[4]", "x[1]+x[3]");
    assertThat(result.last("x[1]+x[3]")).isCloseTo(4, within(1e-12));
    assertThat(result.statistics().warnings())
        .contains("warning: qssc has no QSS4; it runs the nearest method, QSS3");
  }

  @Test
  void warnsOfAVariableOutsideItsBounds() {
    assertThat(ModelText.simulation("Real x(max = 0.5) = time;").run().statistics().warnings())
        .singleElement()
        .asString()
        .contains("above its max of 0.5");
  }
}
