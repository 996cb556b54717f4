package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.internal.code.ModelCode;

/** Models' jars and classes, each in a JVM of its own. */
class JarIT {
  @TempDir static Path folder;
  private static Programs programs;

  @BeforeAll
  static void compile() {
    programs = Programs.in(folder);
    programs.run(Installed.QSSC, "", Checkout.model("ball"), "").orFail();
    programs.run(Installed.QSSC, "", Checkout.model("virus"), "").orFail();
  }

  private static Programs.Outcome jar(String name, String options) {
    return programs.run(Path.of(Programs.JAVA), "-jar", Path.of(name + ".jar"), options);
  }

  private static boolean has(String program) {
    return programs.run("sh", "-c", "command -v " + program).exit() == 0;
  }

  @ParameterizedTest
  @ValueSource(strings = {"QSS3", "DOPRI", "BDF"})
  void runsAloneAndTakesOverrides(String method) {
    assertThat(
            Installed.lastNumber(
                jar(
                    "ball",
                    "--set g=2 --set height=3 --vars height --rel-tol 1e-8 --stop 1 -o - --method "
                        + method)))
        .isCloseTo(2, within(1e-4));
  }

  @Test
  void theSameSourceGivesTheSameBytes() {
    Path copy =
        Checkout.write(folder.resolve("élan vital/ball.mo"), Checkout.read(Checkout.model("ball")));
    programs
        .with(
            "JAVA_OPTS",
            "-Duser.language=tr -Duser.timezone=Asia/Tokyo -XX:+UnlockExperimentalVMOptions -XX:hashCode=0")
        .run(Installed.QSSC, "", copy, "-o again.jar")
        .orFail();
    assertThat(folder.resolve("again.jar")).hasSameBinaryContentAs(folder.resolve("ball.jar"));
  }

  @Test
  void holdsNeitherTheCompilerNorTheCharts() throws IOException {
    try (JarFile jar = new JarFile(folder.resolve("ball.jar").toFile())) {
      assertThat(jar.stream().map(JarEntry::getName))
          .contains("Ball.class")
          .noneMatch(name -> name.matches(".*(compiler|antlr|objectweb|knowm|spark).*"));
    }
  }

  @Test
  void takesOpenModelicasFlags() {
    Checkout.write(folder.resolve("values.txt"), "// weak gravity\ng=2\n");
    Programs.Outcome outcome =
        jar(
                "ball",
                "-override=height=3,nobody=1 -overrideFile values.txt -startTime=1 -stopTime=2 -stepSize=0.5 -tolerance=1e-9 -s=dassl -outputFormat=csv -variableFilter=h.* -r=om.txt")
            .orFail();
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.out())
        .contains("BDF", "nobody has no effect", "The simulation finished successfully.");
    List<String> lines = Checkout.read(folder.resolve("om.txt")).lines().toList();
    assertThat(lines).hasSize(4).startsWith("\"time\",\"height\"", "1,3");
    assertThat(Double.parseDouble(lines.get(3).substring(2))).isCloseTo(2, within(1e-6));
  }

  @Test
  void matioReadsAMatResult() {
    assumeTrue(has("matdump"), "needs matio-tools");
    jar("ball", "--method QSS3 --stop 0.4 --interval 0.2 --vars speed -o r.mat").orFail();
    assertThat(programs.run("matdump", "-d", "r.mat", "data_2").orFail().out().strip())
        .matches("0 +0.2 +0.4\\s+0 +-1.962 +-3.924");
  }

  @Test
  void beingStoppedKeepsTheRowsSoFar() throws InterruptedException {
    Checkout.write(folder.resolve("long.csv"), "earlier");
    Programs.Started endless =
        programs.start(
            List.of(
                Programs.JAVA,
                "-jar",
                "virus.jar",
                "--stop",
                "1e8",
                "--interval",
                "1",
                "-o",
                "long.csv"));
    while (endless.process().isAlive()
        && folder.resolve("long.partial.csv").toFile().length() < 100_000) {
      Thread.sleep(20);
    }
    endless.process().destroy();
    assertThat(endless.finish().err()).contains("interrupted", "long.partial.csv");
    assertKeptWholeRows("long");
  }

  @Test
  void aFullDiskKeepsTheRowsThatFit() {
    Checkout.write(folder.resolve("full.csv"), "earlier");
    Programs.Outcome outcome =
        programs.run(
            "sh",
            "-c",
            "ulimit -f 200; exec \"$0\" -jar virus.jar --interval 0.01 -o full.csv",
            Programs.JAVA);
    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(outcome.err()).contains("cannot write full.csv", "full.partial.csv");
    assertKeptWholeRows("full");
  }

  private static void assertKeptWholeRows(String stem) {
    assertThat(folder.resolve(stem + ".csv")).hasContent("earlier");
    String kept = Checkout.read(folder.resolve(stem + ".partial.csv"));
    assertThat(kept).endsWith("\n");
    assertThat(kept.lines())
        .hasSizeGreaterThan(100)
        .allMatch(line -> line.split(",", -1).length == 11);
  }

  @Test
  void showsProgressOnATerminalOnly() throws InterruptedException {
    assumeTrue(has("script"), "needs util-linux's script");
    String line = "'" + Programs.JAVA + "' -jar virus.jar --stop 1e7 -o /dev/null";
    Programs.Started piped = programs.start(List.of("sh", "-c", "exec " + line));
    Programs.Started shown = programs.start(List.of("script", "-qfc", line, "/dev/null"));
    while (shown.process().isAlive() && Checkout.read(shown.out()).split(" left", -1).length < 5) {
      Thread.sleep(50);
    }
    shown.process().descendants().forEach(ProcessHandle::destroy);
    piped.process().destroy();
    // The time left depends on the machine; ProgressLineTest has its forms.
    assertThat(shown.finish().out()).containsPattern("\\d+ %, about \\S+ (s|min|h) left");
    assertThat(piped.finish().err()).doesNotContain("%");
  }

  @Test
  void aProgramEmbedsAClassWithOnlyTheRuntime() {
    programs
        .run(
            Installed.QSSC,
            "",
            Checkout.ROOT.resolve("examples/maven/src/main/modelica/tank.mo"),
            "--class com.acme.Tank --no-runtime")
        .orFail();
    Programs.Outcome outcome =
        programs.run(
            Programs.JAVA,
            "-cp",
            "tank.jar" + File.pathSeparator + Installed.runtime(),
            Checkout.ROOT.resolve("examples/maven/src/main/java/com/acme/Refill.java").toString());
    assertThat(Installed.lastNumber(outcome)).isCloseTo(1, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"QSS1", "mLIQSS2", "CheQSS3", "BDF", "Milstein", "auto", "Taylor3", "RK4"})
  void aClassStoredWithAnyInterfaceStillRuns(String method) {
    for (int version = 1; version <= ModelCode.INTERFACE_VERSION; version++) {
      assertStoredClassRuns(version, method);
    }
  }

  private void assertStoredClassRuns(int version, String method) {
    String path =
        Checkout.ROOT.resolve("tests/src/test/resources/interface-" + version + "/stored.jar")
            + File.pathSeparator
            + Installed.runtime();
    String rows =
        programs
            .run(
                Programs.JAVA,
                "-cp",
                path,
                "Stored",
                "--method",
                method,
                "--rel-tol=1e-4",
                "--set=n=30",
                "--vars=total,energy,walk,ticks",
                "-o",
                "-")
            .orFail()
            .out();
    double[] last =
        Pattern.compile(",")
            .splitAsStream(rows.strip().replaceAll("(?s).*\n", ""))
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(last)
        .containsExactly(
            new double[] {1, 1 - 1 / Math.E, 30 * Math.exp(-2), 0.5 + 1 / Math.E - Math.log(2), 4},
            within(5e-3));
  }

  @Test
  void aJarCarriesItsExternalJava() {
    Checkout.write(
        folder.resolve("Curves.java"),
        "package acme; public class Curves { public static double lift(double x) { return 3*x*x; } }");
    programs.run(Programs.JAVA + "c", "-d", "classes", "Curves.java").orFail();
    Path model =
        Checkout.write(
            folder.resolve("wing.mo"),
            "model wing function lift input Real x; output Real y; external \"Java\" y = 'acme.Curves.lift'(x); end lift; Real x; equation der(x) = lift(time); end wing;");
    programs.run(Installed.QSSC, "", model, "--class-path classes").orFail();
    assertThat(Installed.lastNumber(jar("wing", "-o -"))).isCloseTo(1, within(2e-3));
  }

  @Test
  void aMillionStatesFitIn512MegabytesAndAMillionPathsIn64() {
    Programs.Outcome chain =
        programs
            .with("JAVA_OPTS", "-Xmx512m")
            .run(
                Installed.QSSC,
                "run",
                Checkout.ROOT.resolve("tests/bench/chain.mo"),
                "--set n=1000000 --stop 1 -o -");
    assertThat(Installed.lastNumber(chain)).isCloseTo(1 - 1 / Math.E, within(1e-5));
    Programs.Outcome paths =
        programs
            .with("JAVA_OPTS", "-Xmx64m")
            .run(
                Installed.QSSC,
                "run",
                Checkout.model("small_noise"),
                "--method EM --paths 1000000 --seed 1 --interval 1 -o -");
    assertThat(Installed.lastNumber(paths))
        .as("the deviation")
        .isCloseTo(Math.sqrt(Math.expm1(0.01)) / Math.E, withinPercentage(0.3));
  }

  @Test
  void bashCompletesCommandsOptionsAndMethods() {
    String script =
        "source <(\"$0\" completion); try() { COMP_WORDS=(qssc \"$@\"); COMP_CWORD=$#; _qssc; echo \"${COMPREPLY[*]}\"; }; try est; try run --noise-b; try run --method CheQSS";
    assertThat(programs.run("bash", "-c", script, Installed.QSSC.toString()).orFail().out())
        .isEqualTo("estimate\n--noise-base\nCheQSS1 CheQSS2 CheQSS3\n");
  }

  @Test
  void followsOpenModelicaInRowsFiltersAndFiles() {
    Checkout.write(folder.resolve("bad.txt"), "# gravity\ng=heavy // sic\n");
    assertThat(jar("ball", "-overrideFile=bad.txt").err()).contains("bad.txt:2: cannot set g");
    String options =
        "-stopTime=1 -stepSize=1 -noRestart -variableFilter=der.[[:alpha:]]{6}. -r=om.csv";
    jar("ball", options).orFail();
    assertThat(Checkout.read(folder.resolve("om.csv")).lines())
        .hasSize(5)
        .startsWith("\"time\",\"der(height)\"", "0,0");
    Checkout.write(
        folder.resolve("init.xml"),
        "<m><ScalarVariable name='g'><Real start='1'/></ScalarVariable></m>");
    jar("ball", options + " -noEventEmit -f=init.xml").orFail();
    assertThat(
            Double.parseDouble(
                Checkout.read(folder.resolve("om.csv")).lines().toList().get(2).substring(2)))
        .isCloseTo(-1, within(1e-9));
  }

  @Test
  void aJarCarriesItsCAndItsNotices() {
    Checkout.write(folder.resolve("twice.c"), "double twice(double x) { return 2*x; }");
    Path model =
        Checkout.write(
            folder.resolve("c.mo"),
            "model c function twice input Real x; output Real y; external annotation(Library = \"twice\"); end twice; output Real y = twice(time); end c;");
    programs.run("sh", "-ec", "cc -shared -fPIC twice.c -o libtwice.so").orFail();
    programs.run(Installed.QSSC, "compile", model, "").orFail();
    assertThat(Checkout.read(folder.resolve("c_init.xml")))
        .contains("name=\"y\"", "causality=\"output\"");
    programs.run("rm", "twice.c", "libtwice.so").orFail();
    assertThat(programs.run(Programs.JAVA, "-jar", "c.jar", "-o", "-").orFail().out())
        .endsWith("1,2\n");
    assertThat(programs.run("jar", "tf", "c.jar").out())
        .contains("META-INF/licenses/commons-math3/LICENSE.txt");
    assertThat(programs.with("CC", "no-such-compiler").run(Installed.QSSC, "run", model, "").err())
        .contains("c.mo:1:", "needs a C compiler");
    programs.with("CC", "no-such-compiler").run(Installed.QSSC, "check", model, "").orFail();
  }
}
