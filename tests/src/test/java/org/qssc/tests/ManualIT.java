package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.Simulation;
import org.qssc.compiler.Qssc;

/** Runs the snippets of the pages under docs; InstallationIT runs those of the README. */
class ManualIT {
  private static final Path TANK =
      Checkout.ROOT.resolve("examples/maven/src/main/modelica/tank.mo");

  /** A fragment of a model, by its first word, stands in one of these. */
  private static final Map<String, String> SURROUNDINGS =
      Map.of(
          "model", "%s",
          "der", "model m parameter Real sigma = 0.1; Real x(start = 1); equation %s end m;",
          "when",
              "model m parameter Real mu = 2; discrete Real ill[3](each start = 1);"
                  + " algorithm for i in 1:3 loop %s end for; end m;",
          "annotation",
              "model m Real x[3], a, b; equation der(x) = {1, 2, 3}; der(a) = 1; der(b) = a; %s end m;");

  @TempDir Path folder;

  private static Stream<String> found(String regex) throws IOException {
    try (Stream<Path> pages = Files.list(Checkout.ROOT.resolve("docs"))) {
      return Stream.concat(Stream.of(Checkout.ROOT.resolve("README.md")), pages.sorted())
          .filter(page -> page.toString().endsWith(".md"))
          .flatMap(page -> Pattern.compile(regex).matcher(Checkout.read(page)).results())
          .map(match -> match.group(1))
          .toList()
          .stream();
    }
  }

  static Stream<String> commands() throws IOException {
    return found("(?m)^    (qssc .*)$");
  }

  static Stream<String> models() throws IOException {
    return found("(?s)```modelica\n(.*?)```");
  }

  @ParameterizedTest
  @MethodSource("commands")
  void aCommandRunsWithoutWarnings(String command) throws IOException {
    Files.copy(TANK, folder.resolve("tank.mo"));
    Files.createSymbolicLink(folder.resolve("models"), Checkout.ROOT.resolve("models"));
    Programs.Outcome outcome =
        Programs.in(folder)
            .with("PATH", Installed.QSSC.getParent() + File.pathSeparator + System.getenv("PATH"))
            .run("sh", "-c", command);
    assertThat(outcome.orFail().err()).doesNotContain("warning");
  }

  @ParameterizedTest
  @MethodSource("models")
  void aModelRuns(String snippet) {
    String surrounding = SURROUNDINGS.get(snippet.replaceAll("(?s)\\W.*", ""));
    assertThat(surrounding).as("a model around %s", snippet).isNotNull();
    Path file = Checkout.write(folder.resolve("m.mo"), surrounding.formatted(snippet));
    assertThat(
            Simulation.of(Qssc.compile(file, "", List.of(ComponentsTest.LIBRARIES), Map.of()))
                .seed(1)
                .run()
                .statistics()
                .warnings())
        .isEmpty();
  }

  @Test
  void theEmbeddedTankEmptiesAndFillsAgain() throws IOException {
    List<String> snippets = found("(?s)```java\n((?!import).*?)```").toList();
    assertThat(snippets).hasSize(1);
    Programs programs = Programs.in(folder);
    programs.run(Installed.QSSC, "compile", TANK, "-o tank.jar").orFail();
    Checkout.write(
        folder.resolve("Snippet.java"),
        """
        import org.qssc.*;

        public class Snippet {
          static void log(double time, double value) {}

          public static void main(String[] words) {
            %s
            System.out.println(level[level.length - 1] + " " + now + " " + run.get("level"));
          }
        }
        """
            .formatted(snippets.get(0)));
    String printed = programs.run(Programs.JAVA, "-cp", "tank.jar", "Snippet.java").orFail().out();
    // By Torricelli, the root of the level falls by half the outlet in each unit of time.
    assertThat(
            Pattern.compile(" ")
                .splitAsStream(printed.strip())
                .mapToDouble(Double::parseDouble)
                .toArray())
        .containsExactly(new double[] {0, 1, 1}, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tutorial.md", "examples.md"})
  void aGuideRunsFromStartToPicture(String page) throws IOException {
    String text = Checkout.read(Checkout.ROOT.resolve("docs").resolve(page));
    Pattern.compile("(?s)```modelica\n(model (\\w+).*?)```")
        .matcher(text)
        .results()
        .forEach(model -> Checkout.write(folder.resolve(model.group(2) + ".mo"), model.group(1)));
    for (String linked : List.of("models", "examples")) {
      Files.createSymbolicLink(folder.resolve(linked), Checkout.ROOT.resolve(linked));
    }
    Programs shell =
        Programs.in(folder)
            .with("PATH", Installed.QSSC.getParent() + File.pathSeparator + System.getenv("PATH"));
    assertThat(
            Pattern.compile("(?s)```sh\n(.*?)```")
                .matcher(text)
                .results()
                .map(block -> block.group(1)))
        .isNotEmpty()
        .allSatisfy(
            block ->
                assertThat(shell.run("sh", "-ec", block).orFail().err()).doesNotContain("warning"));
    assertThat(
            Pattern.compile("pictures/(\\w+.png)")
                .matcher(text)
                .results()
                .map(picture -> folder.resolve(picture.group(1))))
        .isNotEmpty()
        .allSatisfy(picture -> assertThat(picture).isNotEmptyFile());
  }
}
