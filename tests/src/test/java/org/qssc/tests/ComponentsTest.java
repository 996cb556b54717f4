package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.Method;
import org.qssc.ModelException;
import org.qssc.Result;
import org.qssc.Run;
import org.qssc.Simulation;
import org.qssc.compiler.Qssc;
import org.qssc.compiler.internal.Compilation;
import org.qssc.internal.util.Notes;

class ComponentsTest {
  static final Path LIBRARIES = Checkout.ROOT.resolve("tests/src/test/resources/libraries");

  @TempDir Path folder;

  private Simulation simulation(String body) {
    Path file = Checkout.write(folder.resolve("m.mo"), "model m\n" + body + "\nend m;");
    return Simulation.of(Qssc.compile(file, "", List.of(LIBRARIES), Map.of()));
  }

  private static Simulation ladder() {
    return Simulation.of(
        Qssc.compile(LIBRARIES.resolve("Parts"), "Parts.Circuit.Ladder", List.of(), Map.of()));
  }

  @TestFactory
  Stream<DynamicTest> giveWhatFollowsByHand() {
    return ModelCase.of("components.txt")
        .flatMap(
            one ->
                Stream.of(Method.AUTO, Method.LIQSS3)
                    .map(
                        method ->
                            DynamicTest.dynamicTest(
                                one.name() + ", " + method,
                                () -> {
                                  Run run =
                                      simulation(one.body())
                                          .method(method)
                                          .tolerances(1e-7, 1e-7)
                                          .begin()
                                          .finish();
                                  one.values()
                                      .forEach(
                                          (name, value) ->
                                              assertThat(run.get(name))
                                                  .as("%s: %s", one.name(), name)
                                                  .isCloseTo(value, within(1e-5)));
                                })));
  }

  @Test
  void aCompiledLadderIsResizedAndItsElementsAreSet() {
    Result result = ladder().set("n", 39).set("r[1].R", 11).variables("c[1].v", "r[40].heat").run();
    assertThat(result.last("c[1].v")).isCloseTo(39.0 / 50, within(1e-5));
    assertThat(result.last("r[40].heat")).isCloseTo(1.0 / 2500, within(1e-7));
  }

  @Test
  void protectedVariablesAreLeftOutUnlessNamed() {
    assertThat(ladder().run().columns())
        .contains("r[2].p.v")
        .noneMatch(name -> name.endsWith("heat"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "extends Parts.Circuit.Charging;| the model is singular",
        "Parts.Circuit.Resistor r(Q = 1);| Resistor has no element Q",
        "Parts.Circuit.Resister r;| did you mean Resistor?",
        "Others.Thing t;| put Others.mo or the library Others beside the model",
        "Parts.Circuit.Branch b;| partial model Branch",
        "Parts.Circuit.Ground g; Parts.Circuit.Battery b; equation connect(g, b.p);| it has the connectors p",
        "model A final parameter Real k = 1; end A; A a(k = 2);| k is final",
        "Parts.Circuit.Ground g; annotation(uses(Parts(version = \"1.0.0\")));| uses version 1.0.0 of Parts"
      })
  void refusesInTheUsersTerms(String body, String message) {
    assertThatThrownBy(() -> simulation(body).run())
        .isInstanceOf(ModelException.class)
        .hasMessageContaining(message);
  }

  @Test
  void takesAVersionThatNeedsNoConversion() {
    assertThat(
            simulation("Real x = Parts.unit; annotation(uses(Parts(version = \"1.5.0\")));")
                .run()
                .last("x"))
        .isEqualTo(1);
  }

  @Test
  void anErrorInALibraryNamesTheInstanceAndTheUsersLine() {
    assertThatThrownBy(
            () -> simulation("Real x = time;\nParts.Circuit.Grounded g(series.R = -1);").run())
        .hasMessageContainingAll("m.mo:3:", "in g.series: assertion failed", "Circuit.mo:");
  }

  @Test
  void aTableIsReadFromAFile() {
    Path file =
        Checkout.write(
            folder.resolve("curves.txt"),
            "#1\ndouble other(1,2)\n0 0\ndouble curve(2,2)\n0 1 # first\n2 5\n");
    assertThat(
            simulation("Parts.Tables.Curve c(u = time, file = \"" + file + "\");")
                .run()
                .last("c.y"))
        .isCloseTo(3, within(1e-12));
  }

  @Test
  void noisePassesThroughConnectorsAsItDoesWhenWrittenFlat() {
    Result parts =
        simulation(
                """
    Parts.Circuit.Capacitor c(C = 2); Parts.Circuit.Resistor r; Parts.Circuit.Ground g;
    model Hiss extends Parts.Circuit.Branch; equation i = -whiteNoise(1); end Hiss; Hiss h;
    equation connect(c.p, r.p); connect(c.p, h.p); connect(c.n, g.p); connect(r.n, g.p); connect(h.n, g.p);""")
            .method(Method.EM)
            .seed(5)
            .run();
    Result flat =
        ModelText.simulation("Real v; equation 2*der(v) = whiteNoise(1) - v;")
            .method(Method.EM)
            .seed(5)
            .run();
    assertThat(parts.last("c.v")).isCloseTo(flat.last("v"), within(1e-12)).isNotZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Real a(start = 1), b(start = 2), i; equation der(a) = i; der(b) = -i; a = b; | 1",
        "Real a, p(start = 1), b(start = 1); equation der(a) = 0; p = a; b = -a; | 1",
        "Real a, p(start = 1), b(start = -1); equation der(a) = 0; p = a; b = -a; | 0",
        "Real a(start = 1, fixed = true), b(start = 2); equation der(a) = 0; a = b; | 0",
        "Real a(start = 1), b(start = 2); initial equation a = 3; equation der(a) = 0; a = b; | 0"
      })
  void aStartValueThatLosesATieGetsAWarning(String body, int warnings) {
    Notes notes = new Notes(null);
    Compilation.compile(
        Path.of("m.mo"), "model m " + body + " end m;", Compilation.Options.defaults(), notes);
    assertThat(notes.all())
        .hasSize(warnings)
        .allSatisfy(
            text -> assertThat(text).contains("the start value of b is not used", "starts at 1"));
  }

  @Test
  void aStartValueThatAConstraintOverrulesGetsAWarning() {
    Simulation joined =
        ModelText.simulation("Real a(start = 1), b, i; equation der(a) = i; der(b) = -i; a = 2*b;");
    assertThat(joined.set("b", 4).run().statistics().warnings())
        .singleElement()
        .asString()
        .contains("b was set", "starts at 0.5");
    assertThat(joined.set("a", 4).run().statistics().warnings()).isEmpty();
  }

  @Test
  void twoValuesForOneInheritedComponentAreRefused() {
    assertThatThrownBy(
            () ->
                ModelText.simulation(
                    "model Base parameter Real k = 1; end Base; model Twice extends Base; extends Base(k = 4); end Twice; Twice t;"))
        .hasMessageContaining("inherits k twice");
  }

  // A closed valve's voltage is the difference of two large ones, whose rounding its opening
  // multiplies. Fired early, the two pass the whole sine.
  @ParameterizedTest
  @ValueSource(doubles = {1e-5, 2e-6, 1e-6, 1e-8})
  void twoIdealThyristorsHandTheCurrentOver(double tolerance) {
    Simulation triac =
        ModelText.simulation(
            "connector Pin Real v; flow Real i; end Pin; model Valve Pin p, n; Boolean fire, off(start = true); Real s; equation p.i + n.i = 0; "
                + "off = s < 0 or pre(off) and not fire; p.v - n.v = s*(if off then 1 else 1e-9); p.i = s*(if off then 1e-9 else 1); end Valve; "
                + "model Load Pin p; equation 0.0166*der(p.i) + 9.2*p.i = p.v; end Load; model Mains Pin p; "
                + "equation p.v = 155*sin(100*Modelica.Constants.pi*time); end Mains; "
                + "Valve a(fire = mod(time, 0.02) > 0.001 and mod(time, 0.02) < 0.01), b(fire = mod(time, 0.02) > 0.011); Load load; Mains mains; "
                + "equation connect(mains.p, a.p); connect(mains.p, b.n); connect(a.n, load.p); connect(b.p, load.p);"
                + " annotation(experiment(Tolerance = "
                + tolerance
                + "));");
    assertThat(
            triac
                .stop(0.5)
                .measure("i=rms(load.p.i, 0.1, 0.5)")
                .run()
                .statistics()
                .measures()
                .get("i"))
        .isCloseTo(155 / Math.sqrt(2) / Math.hypot(9.2, 1.66 * Math.PI), within(1e-3));
  }
}
