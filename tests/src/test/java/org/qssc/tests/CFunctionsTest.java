package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qssc.Method;
import org.qssc.ModelException;
import org.qssc.Result;
import org.qssc.Simulation;
import org.qssc.SimulationException;
import org.qssc.compiler.Qssc;

class CFunctionsTest {
  private static String function(String name, String variables, String call, String code) {
    return "function "
        + name
        + " "
        + variables
        + " external "
        + call
        + " annotation(Include = \""
        + code
        + "\"); end "
        + name
        + ";\n";
  }

  private static final String COUNTER =
      function(
          "next",
          "output Integer n;",
          "n = next()",
          "static int calls; int next(void) { return ++calls; }");

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "QSS2", "LIQSS3", "BDF"})
  void aCurveIsIntegratedWithOrWithoutItsSlopes(Method method) {
    for (String state : List.of("", "static volatile int calls; calls++;")) {
      assertThat(
              ModelText.simulation(
                      function(
                              "square",
                              "input Real x; output Real y;",
                              "",
                              "double square(double x) { " + state + " return x*x; }")
                          + "Real x(start = 1); equation der(x) = -square(x);")
                  .method(method)
                  .tolerances(1e-6, 1e-9)
                  .run()
                  .last("x"))
          .isCloseTo(0.5, within(1e-4));
    }
  }

  @Test
  void eachCallOfACounterCountsOnceAndEachPathBeginsAfresh() {
    Result result =
        ModelText.simulation(
                COUNTER
                    + function(
                        "three",
                        "output Real y[3];",
                        "three(y)",
                        "void three(double *y) { y[0] = y[1] = y[2] = next(); }")
                    + "parameter Integer a[2] = {next() for i in 1:2}; parameter Real b[3] = three(); Integer n; equation when sample(0.5, 0.3) then n = next() + next(); end when;")
            .variables("a", "b", "n")
            .paths(8)
            .run();
    assertThat(
            result.columns().stream()
                .filter(name -> name.startsWith("mean"))
                .mapToDouble(result::last)
                .toArray())
        .containsExactly(1, 2, 3, 3, 3, 13);
  }

  @Test
  void thePrototypeDecidesAndAnOwnNameWins() {
    Result result =
        ModelText.simulation(
                function(
                        "round",
                        "input Real x; output Real y;",
                        "",
                        "static int round(int x) { return x + 100; }")
                    + "Real y = round(2.5);")
            .run();
    assertThat(result.last("y")).isEqualTo(102);
  }

  @Test
  void stringsAndObjectsComeBack(@TempDir Path folder) {
    Path log = folder.resolve("closed");
    String code =
        "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\nvoid *make(const char *s) { return strdup(s); } void drop(void *p) { FILE *f = fopen(p, \\\"w\\\"); if (f) fclose(f); free(p); } const char *text(void *p) { return ModelicaDuplicateString(p); }";
    Result result =
        ModelText.simulation(
                "class Box extends ExternalObject; "
                    + function("constructor", "input String s; output Box b;", "b = make(s)", code)
                    + function("destructor", "input Box b;", "drop(b)", code)
                    + " end Box;"
                    + function("text", "input Box b; output String s;", "", code)
                    + "Box box = Box(\""
                    + log
                    + "\"); Boolean same = text(box) == \""
                    + log
                    + "\";")
            .run();
    assertThat(result.last("same")).isOne();
    assertThat(log).exists();
  }

  @Test
  void errorsHaveTheModelsLine() {
    assertThatThrownBy(
            () ->
                ModelText.simulation(
                    COUNTER
                        + function("f", "output Real y;", "", "double f(void) { return nothing; }")
                        + "Real y = f() + next();"))
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("m.mo:3:", "nothing");
    assertThatThrownBy(
            () ->
                ModelText.simulation(
                        function(
                                "f",
                                "input Real x; output Real y;",
                                "",
                                "double f(double x) { if (x > 0.5) ModelicaFormatError(\\\"%d too far\\\", 7); return x; }")
                            + "Real x; equation der(x) = f(time);")
                    .run())
        .isInstanceOf(SimulationException.class)
        .hasMessageContainingAll("m.mo:2:", "7 too far");
  }

  @ParameterizedTest
  @CsvSource({
    "log2, 536870912, 29",
    "log2, 4.9e-324, -1074",
    "round, 0.49999999999999994, 0",
    "round, -2.5, -3",
    "round, 4503599627370497, 4503599627370497",
    "fmod, '1e300, 7', 1",
    "hypot, '3e200, 0', 3e200"
  })
  void cMathsIsExactAtItsEnds(String name, String arguments, double value) {
    assertThat(
            ModelText.simulation(
                    "function "
                        + name
                        + " input Real a"
                        + (arguments.contains(",") ? ", b" : "")
                        + "; output Real y; external; end "
                        + name
                        + "; Real y = "
                        + name
                        + "("
                        + arguments
                        + ");")
                .run()
                .last("y"))
        .isEqualTo(name.equals("fmod") ? 1e300 % 7 : value);
  }

  @Test
  void aLibraryKeepsItsCAmongItsResources(@TempDir Path folder) throws IOException {
    Path library = folder.resolve("Lib");
    Checkout.write(
        Files.createDirectories(library.resolve("Resources/Include")).resolve("half.c"),
        "double half(double x) { return x/2; }");
    Checkout.write(
        library.resolve("package.mo"),
        "package Lib "
            + function("half", "input Real x; output Real y;", "", "#include <half.c>")
            + "end Lib;");
    assertThat(
            Simulation.of(
                    Qssc.compile(
                        Checkout.write(
                            folder.resolve("m.mo"), "model m Real y = Lib.half(time); end m;")))
                .run()
                .last("y"))
        .isEqualTo(0.5);
  }

  private static final String GAIN =
      function(
              "turnUp",
              "output Real y;",
              "y = turnUp()",
              "static double level; double turnUp(void) { return ++level; } double gain(double x) { return level*x; }")
          + "impure function gain input Real x; output Real y; external y = gain(x); end gain;"
          + " Real x[4], y = gain(1); discrete Real turned, seen; equation for i in 1:4 loop der(x[i]) = gain(i); end for;"
          + " when time > 0.5 then turned = turnUp(); end when; when y > 0.5 then seen = time; end when;";

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "QSS2", "LIQSS2", "BDF", "RK4"})
  void equationsFollowTheStateThatAClauseChanges(Method method) {
    Result result = ModelText.simulation(GAIN).method(method).run();
    assertThat(result.last("x[4]")).isCloseTo(2, within(1e-9));
    assertThat(result.last("seen")).isEqualTo(0.5);
  }

  @Test
  void partitionsCannotShareThatState() {
    assertThatThrownBy(() -> ModelText.simulation(GAIN).method(Method.DOPRI).partitions(2).run())
        .hasMessageContaining("each part has its own copy");
  }
}
