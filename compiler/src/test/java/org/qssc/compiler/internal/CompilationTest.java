package org.qssc.compiler.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.qssc.ModelException;
import org.qssc.internal.util.Notes;

class CompilationTest {
  private static Throwable errors(String text) {
    return catchThrowable(
        () ->
            Compilation.compile(
                Path.of("m.mo"), text, Compilation.Options.defaults(), new Notes(null)));
  }

  @Test
  void reportsSeveralErrorsEachWithItsLineAndANearMiss() {
    assertThat(
            errors(
                "model m\n  Real speed, x;\nequation\n  der(x) = sped;\n  der(speed) = -sinn(x);\nend m;"))
        .isInstanceOf(ModelException.class)
        .hasMessage(
            """
        m.mo:4:12: error: sped is not declared; did you mean speed?
            der(x) = sped;
                     ^
        m.mo:5:17: error: there is no function sinn; did you mean sin?
            der(speed) = -sinn(x);
                          ^\
        """);
  }

  @Test
  void pointsAtTheEndOfTheLineThatLacksASemicolon() {
    assertThat(errors("model m\n  Real x\nequation\n  der(x) = 1;\nend m;"))
        .hasMessage("m.mo:2:9: error: a ';' is missing here\n    Real x\n          ^");
  }
}
