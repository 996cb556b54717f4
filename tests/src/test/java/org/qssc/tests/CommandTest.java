package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.compiler.internal.cli.QsscCommand;
import org.qssc.internal.cli.Option;

/** The qssc command, in this JVM. */
class CommandTest {
  @TempDir Path folder;

  /** In the line, @ stands for the scratch folder, and NAME.mo for an example model. */
  private Programs.Outcome qssc(String line) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int exit =
        new QsscCommand(
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8))
            .execute(
                Pattern.compile(" ")
                    .splitAsStream(line)
                    .map(
                        word ->
                            word.matches("\\w+\\.mo")
                                ? Checkout.model(word.replace(".mo", "")).toString()
                                : word.replace("@", folder + "/"))
                    .toList());
    return new Programs.Outcome(
        exit, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8), 0);
  }

  private List<String> lines(String file) {
    return Checkout.read(folder.resolve(file)).lines().toList();
  }

  private double[] column(String file, int column) {
    return lines(file).stream()
        .skip(1)
        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[column]))
        .toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "rnu ball.mo|did you mean run?",
        "run absent.mo|no such file",
        "run ball.mo --metod QSS2|did you mean --method?",
        "run ball.mo --from 1|there is neither",
        "run ball.mo --method RK9|The methods are QSS1, QSS2",
        "run ball.mo --step 0.1|add --method RK4",
        "run ball.mo --method BDF --events grid|needs a method with fixed steps",
        "run small_noise.mo --accuracy 1e-3|without chance",
        "run ball.mo --stop soon|takes a finite number",
        "run ball.mo --rel-tol 0 --abs-tol 0|cannot both be 0",
        "run ball.mo --set ee=1|did you mean e?",
        "run ball.mo --vars hight|did you mean height?",
        "run ball.mo --interval 1e-12|which is the limit",
        "run ball.mo -o @none/r.csv|there is no folder",
        "run ball.mo -o @r.xlsx|cannot tell the format",
        "run ball.mo -o @r.csv --stats @r.csv|two outputs",
        "run ball.mo --interval 4e-9 -o @r.mat|a MAT file holds at most",
        "run ball.mo --sweep e=1,2 -o @r.mat|only CSV",
        "run ball.mo -o @r.csv --plot @p.gif|use .png or .svg",
        "estimate virus.mo --of v[1] --accuracy 0.1|write der(x) = f + g*whiteNoise(1)",
        "run small_noise.mo --noise-step 0.01 --noise-base 0.003|whole multiple",
        "ball.mo --class 1x|Java class name"
      })
  void aWrongCommandLineExitsWith2AndWritesNothing(String line, String message) {
    Programs.Outcome outcome = qssc(line);
    assertThat(outcome.err()).contains(message);
    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aWrongModelExitsWith1() {
    Checkout.write(folder.resolve("m.mo"), "model m Real x[2]; equation der(x[1]) = 1; end m;");
    assertThat(qssc("check @m.mo").exit()).isEqualTo(1);
    assertThat(qssc("check ball.mo").orFail().err()).contains("2 states");
  }

  @Test
  void aFailedRunExitsWith3AndLosesNothing() {
    Checkout.write(folder.resolve("r.csv"), "earlier");
    Programs.Outcome outcome = qssc("run ball.mo --stop 10 --interval 1 -o @r.csv");
    assertThat(outcome.exit()).isEqualTo(3);
    assertThat(outcome.err()).contains("r.partial.csv");
    assertThat(lines("r.csv")).containsExactly("earlier");
    assertThat(column("r.partial.csv", 0)).containsExactly(0, 1, 2, 3, 4);
  }

  @Test
  void rowsAtEventsHoldTheValuesBeforeAndAfter() {
    qssc("run ball.mo --method QSS3 --stop 1 --interval 1 --rows events --vars speed -o @r.csv --event-log @log.csv")
        .orFail();
    double fall = Math.sqrt(2 / 9.81);
    assertThat(column("r.csv", 0)).containsExactly(new double[] {0, fall, fall, 1}, within(1e-12));
    assertThat(Arrays.copyOfRange(column("r.csv", 1), 1, 3))
        .containsExactly(new double[] {-9.81 * fall, 0.8 * 9.81 * fall}, within(1e-12));
    assertThat(lines("log.csv"))
        .hasSize(2)
        .last()
        .asString()
        .startsWith("0.45152364")
        .endsWith(",\"ball.mo:11:3\",0,1,\"height < 0\"");
  }

  @Test
  void rowsAtStepsComeAQuantumApart() {
    Checkout.write(folder.resolve("m.mo"), "model m Real x; equation der(x) = 1 + x; end m;");
    qssc("run @m.mo --method QSS1 --rel-tol 0 --abs-tol 0.25 --interval 1 --rows steps -o @r.csv")
        .orFail();
    assertThat(column("r.csv", 1)).startsWith(new double[] {0, 0.25, 0.5, 0.75, 1}, within(1e-12));
  }

  @Test
  void aSweepIsOneTidyTable() {
    qssc("run ball.mo --method QSS3 --stop 0.2 --interval 1 --vars speed --sweep g=1:1:3 --sweep e=0.5,0.6 -o @r.csv")
        .orFail();
    assertThat(lines("r.csv"))
        .hasSize(13)
        .startsWith("\"time\",\"g\",\"e\",\"speed\"", "0,1,0.5,0", "0.2,1,0.5,-0.2")
        .contains("0.2,2,0.6,-0.4");
  }

  @Test
  void aWarningInASweepNamesItsFirstPoints() {
    Checkout.write(
        folder.resolve("m.mo"),
        "model m parameter Real k = 1; Real x; equation der(x) = k; assert(x < 2.5, \"high\", AssertionLevel.warning); end m;");
    assertThat(qssc("run @m.mo --sweep k=1:1:20 --threads 1 -o @r.csv").err())
        .contains("point k=3", "point k=7", "left out")
        .doesNotContain("point k=2", "point k=8");
  }

  @Test
  void sweptEnsemblesShareTheirRandomNumbers() {
    Checkout.write(
        folder.resolve("m.mo"),
        "model m parameter Real s = 1; Real x; equation der(x) = s*whiteNoise(1); end m;");
    qssc("run @m.mo --sweep s=1,2 --paths 20 --interval 1 -o @r.csv").orFail();
    assertThat(column("r.csv", 2)[3])
        .isNotZero()
        .isCloseTo(2 * column("r.csv", 2)[1], within(1e-12));
  }

  @Test
  void finalsAreThePathsLastRows() {
    qssc("run small_noise.mo --seed 2 --paths 70 -o @r.csv --finals @f.csv --stats @s.json --repeat 2")
        .orFail();
    assertThat(column("f.csv", 1))
        .hasSize(70)
        .endsWith(Checkout.simulation("small_noise").seed(2).path(70).run().last("x"));
    assertThat(String.join("", lines("s.json")))
        .containsPattern(
            "\"method\": \"EM\", +\"seed\": 2, .*\"simulationMs\": \\[[\\d.]+, [\\d.]+]");
  }

  // An independent program has e1 = 7.4e-2 and 5.8e-3 for these steps.
  @Test
  void convergeMeasuresThePapersErrors() {
    qssc("converge virus_sde.mo --method EM --noise-step 1,0.1 --noise-base 1e-3 --paths 12 --seed 1 -o @c.csv --plot @c.svg")
        .orFail();
    assertThat(column("c.csv", 3)[0]).isCloseTo(7.4e-2, withinPercentage(10));
    assertThat(column("c.csv", 3)[1]).isCloseTo(5.8e-3, withinPercentage(10));
    assertThat(folder.resolve("c.svg")).content().contains("<svg");
  }

  @Test
  void theBiasOfBatchingIsOfFirstOrder() {
    String table =
        qssc("converge epidemic.mo --batch-step 0.01,0.05,0.1 --paths 300 --seed 1").orFail().out();
    assertThat(Double.parseDouble(table.substring(table.lastIndexOf(':') + 1).strip()))
        .isCloseTo(1, within(0.06));
  }

  @Test
  void nodesMapBackToTheirNames() {
    Checkout.write(folder.resolve("e.csv"), "from;to\n=cmd();Zoé\nZoé;Al\n");
    qssc("run seir.mo --set contacts=@e.csv --nodes @n.csv -o @r.csv").orFail();
    assertThat(qssc("run seir.mo --set contacts=@e.csv --nodes @e.csv -o @r.csv").err())
        .contains("the model reads it");
    assertThat(lines("n.csv")).endsWith("1,1,\"'=cmd()\"", "1,2,\"Zoé\"", "1,3,\"Al\"");
  }

  @Test
  void plotsAStoredResult() throws IOException {
    qssc("run ball.mo -o @r.mat").orFail();
    qssc("plot @r.mat --vars height -o @p.png").orFail();
    assertThat(javax.imageio.ImageIO.read(folder.resolve("p.png").toFile()).getWidth())
        .isGreaterThan(720);
  }

  @Test
  void explainsCountsGraphAndBytecode() {
    assertThat(qssc("explain virus.mo --set N=25").orFail().out())
        .contains("states: 25", "dependencies between states: 49", "digraph \"virus\"", "DALOAD");
  }

  @Test
  void theManualHasEveryOption() {
    assertThat(Checkout.read(Checkout.ROOT.resolve("docs/command-line.md")))
        .contains(Arrays.stream(Option.values()).map(option -> "`" + option.flag).toList());
  }

  @Test
  void saysWhatAutoChoseAndWhy() {
    Checkout.write(
        folder.resolve("m.mo"),
        "model m Real x(start = 1), y; equation der(x) = -x; der(y) = 1e9*(x - y); end m;");
    assertThat(qssc("run @m.mo -o @r.csv --stats @s.json").orFail().err())
        .contains("m: BDF (auto: a small model, stiff from time ");
    assertThat(lines("s.json")).anyMatch(line -> line.contains("\"method\": \"BDF\""));
    assertThat(qssc("explain @m.mo --show counts").orFail().out())
        .contains("method: auto chooses DOPRI or BDF by stiffness (a small model)");
  }

  @Test
  void aResultWithAnUndefinedRowCanBePlotted() {
    Checkout.write(
        folder.resolve("m.mo"), "model m Real x, mean = x/time; equation der(x) = 2; end m;");
    qssc("run @m.mo -o @r.csv").orFail();
    assertThat(column("r.csv", 2)[0]).isNaN();
    qssc("plot @r.csv -o @r.svg").orFail();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "estimate small_noise.mo --of x --accuracy 1e-3 --levels 30",
        "estimate small_noise.mo --of x --accuracy 1e-12 --levels paper",
        "run small_noise.mo --paths 1e12",
        "run small_noise.mo --noise-step 1e-11",
        "run small_noise.mo --noise-base 1e-12",
        "run ball.mo --rel-tol 1e-30 --abs-tol 1e-30",
        "converge small_noise.mo --noise-step 1e-10"
      })
  void refusesAtOnceWhatWouldNeverEnd(String line) {
    Programs.Outcome outcome = qssc(line + " -o @r.csv");
    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(outcome.err())
        .containsAnyOf("limit", "at most", "16 digits")
        .doesNotContain("--interval");
  }

  @Test
  void aFullStandardOutputIsAFailure() {
    PrintStream full = new PrintStream(new ByteArrayOutputStream(), true, StandardCharsets.UTF_8);
    full.close();
    assertThat(
            new QsscCommand(full, full)
                .execute(List.of("explain", Checkout.model("ball").toString())))
        .isEqualTo(2);
  }

  @Test
  void measuresAreColumnsOfFinalsAndSweeps() {
    Programs.Outcome outcome =
        qssc("run ball.mo --stop 0.4 --sweep g=2,4 --vars height --measure fall=swing(height) --finals @f.csv --stats @s.json -o @r.csv")
            .orFail();
    assertThat(lines("f.csv").get(0)).isEqualTo("\"path\",\"g\",\"height\",\"fall\"");
    assertThat(column("f.csv", 3)).containsExactly(new double[] {0.16, 0.32}, within(1e-9));
    assertThat(lines("r.csv").get(0)).endsWith("\"fall\"");
    assertThat(outcome.out()).contains("fall", "0.32");
    assertThat(lines("s.json")).anyMatch(line -> line.contains("\"fall\": [0.1"));
  }

  @Test
  void columnsMayBeRangesAndAnEventLogFiltered() {
    qssc("run synfire.mo --vars v[2:2:end],der(v[1]) --event-log @log.csv --event-filter >.1 -o @r.csv")
        .orFail();
    assertThat(lines("r.csv").get(0))
        .isEqualTo("\"time\",\"v[2]\",\"v[4]\",\"v[6]\",\"der(v[1])\"");
    assertThat(lines("log.csv").stream().skip(1))
        .isNotEmpty()
        .allMatch(line -> line.endsWith("\"v[i] > 1\""));
  }

  @Test
  void anotherToolsDescriptionIsKept() {
    Checkout.write(folder.resolve("ball_init.xml"), "<theirs/>");
    assertThat(qssc("ball.mo -o @ball.jar").orFail().err()).contains("left as it is");
    assertThat(lines("ball_init.xml")).containsExactly("<theirs/>");
  }

  @Test
  void aRunsPictureShowsWhatFallsBetweenItsRows() {
    Checkout.write(
        folder.resolve("fast.mo"),
        "model fast Real y = 700*sin(1000*Modelica.Constants.pi*time); end fast;");
    Checkout.write(folder.resolve("points.csv"), "time,y\n0.6,0");
    assertThat(
            qssc("run @fast.mo -o @r.csv --from 0.5 --to 0.9 --data @points.csv --plot @p.svg")
                .exit())
        .isZero();
    assertThat(Arrays.stream(column("r.csv", 1)).map(Math::abs).max().orElseThrow())
        .isLessThan(1e-6);
    assertThat(Checkout.read(folder.resolve("p.svg")))
        .contains(">600<", "y, data")
        .doesNotContain(">0.2<");
  }

  @Test
  void convergeFindsTheOrderOfMilstein() {
    Checkout.write(
        folder.resolve("m.mo"),
        "model m Real x(start = 1); equation der(x) = 0.05*x + 0.2*x*whiteNoise(1); end m;");
    String table =
        qssc("converge @m.mo --method Milstein --noise-step 0.1,0.03,0.01 --seed 1").orFail().out();
    assertThat(Double.parseDouble(table.replaceAll("(?s).*: e1 ([^,]*),.*", "$1")))
        .isCloseTo(1, within(0.15));
  }

  @Test
  void aPlotShowsAPulseBetweenTwoEvents() {
    Checkout.write(
        folder.resolve("m.mo"),
        "model m Real p = if time > 0.50011 and time < 0.500111 then 700 else 0; end m;");
    qssc("run @m.mo -o @r.csv --plot @p.svg").orFail();
    assertThat(String.join("", lines("p.svg"))).contains(">700<");
  }

  @Test
  void anEventFilterTakesANameAsTheLogHasIt() {

    Checkout.write(
        folder.resolve("m.mo"),
        "model m Real v[2]; equation der(v) = {2, 0}; when v[1]>1 then reinit(v[1], -9); end when; end m;");
    qssc("run @m.mo -o @r.csv --event-log @log.csv --event-filter v[1]>1").orFail();
    assertThat(lines("log.csv")).hasSize(2);
    assertThat(qssc("run @m.mo -o @r.csv --event-log @log.csv --event-filter w").orFail().err())
        .contains("fits none of the clauses");
  }

  @ParameterizedTest
  @ValueSource(strings = {"[1 2\n3 -4]", "[[1. 2.]\n [3. -4.]]", "[1,2;\n3,-4;\n];"})
  void anArrayMayBeWrittenAsMatlabOrNumPyPrintsIt(String array) {
    Checkout.write(
        folder.resolve("m.mo"),
        "model m parameter Real a[2, 2] = zeros(2, 2); Real y = a[1, 2] + 10*a[2, 2]; end m;");
    Checkout.write(folder.resolve("a.txt"), "a=" + array);
    qssc("run @m.mo --set-file @a.txt -o @r.csv").orFail();
    assertThat(column("r.csv", 1)).containsOnly(-38);
  }

  @Test
  void fittedValuesSayFromWhenTheyHold() {
    Checkout.write(folder.resolve("d.csv"), "time,I\n0,9\n10,15\n10,17\n20,50\n");
    assertThat(qssc("fit outbreak.mo --data @d.csv --free beta --start -1 -o @f.txt").err())
        .contains("needs --start -1", "4 rows stand at 3 times");
    assertThat(lines("f.txt").get(0)).isEqualTo("# These values hold with --start -1");
    assertThat(qssc("run outbreak.mo --set-file @f.txt -o @r.csv").exit()).isZero();
  }
}
