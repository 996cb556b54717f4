package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.Method;
import org.qssc.Model;
import org.qssc.Result;
import org.qssc.Run;
import org.qssc.Simulation;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.State;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.Space;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.SinglePath;
import org.qssc.internal.study.converge.PowerLaw;
import org.qssc.internal.util.Notes;

/** Each fast path gives what the general one does. */
class FastPathsTest {
  private static final String REACTIONS =
      """
      discrete Integer a(start = 40), b, seen;
      algorithm
      when occurs(0.3*a*(a - 1)) then a := a - 2; b := b + 1; end when;
      when occurs(5*b) then a := a + 2; b := b - 1; end when;
      when time > 2.5 then seen := b; end when;
      """;

  private static Result run(String body, Method method) {
    return ModelText.simulation(body).method(method).seed(1).stop(5).run();
  }

  // A state sends jumps through the whole event iteration, and a clause that reads them through the
  // readers' rows.
  @Test
  void loneJumpsAreThoseOfTheEventIteration() {
    double[] alone = run(REACTIONS, Method.QSS2).values("b");
    assertThat(run("Real x; " + REACTIONS + " equation der(x) = 0;", Method.QSS2).values("b"))
        .isEqualTo(alone);
    assertThat(run(REACTIONS + " when a < 0 then seen := -1; end when;", Method.QSS2).values("b"))
        .isEqualTo(alone);
    String before = REACTIONS.replace(":= a", ":= pre(a)").replace(":= b ", ":= pre(b) ");
    for (String written :
        List.of(before, before.replace("pre(b) + 1", "pre(b) + 1 + a + 2 - pre(a)"))) {
      assertThat(run(written, Method.QSS2).values("b")).isEqualTo(alone);
    }
    assertThat(run(REACTIONS, Method.QSS2).last("seen")).isEqualTo(alone[250]);
  }

  @ParameterizedTest
  @CsvSource({"a := a + 1000; a := a - 1000;", "a := a + 1000 - 999;", "a := a + 1;"})
  void aRealCountRoundsAsItsClauseDoes(String body) {
    String model =
        "discrete Real a(start = 0.1), one(start = 1), n; algorithm when occurs(20) then "
            + body
            + " n := n + %s; end when;";
    assertThat(run(model.formatted("1"), Method.QSS2).values("a"))
        .isEqualTo(run(model.formatted("one"), Method.QSS2).values("a"));
  }

  @Test
  void preHasMovedOnAfterJumpsFromTheTable() {
    assertThat(run(REACTIONS.replace("seen := b", "seen := pre(b)"), Method.QSS2).last("seen"))
        .isEqualTo(run(REACTIONS, Method.QSS2).last("seen"))
        .isPositive();
  }

  // A clause that adds a variable, although that is always 1, is run instead of read from the
  // table.
  @Test
  void theTableOfCountsDoesWhatTheClausesDo() {
    String chain =
        """
        discrete Integer n[3](start = {30, 0, 5}), moves, one(start = 1); Integer all = sum(n);
        algorithm for i in 1:2 loop
          when occurs(2.0*n[i]) then n[i] := n[i] - 1; n[i + 1] := n[i + 1] + 1; moves := moves + %s; end when;
        end for;
        when occurs(if n[3] > 1 then 0.5*all else 0) then n[3] := n[3] - 1; n[3] := n[3] - 1; n[1] := n[1] + 3; end when;
        when time > 2.5 then n[2] := n[2] + 10; end when;
        """;
    Result table = run(chain.formatted("1"), Method.QSS2);
    Result clauses = run(chain.formatted("one"), Method.QSS2);
    assertThat(table.statistics().events())
        .isEqualTo(clauses.statistics().events())
        .isGreaterThan(200);
    for (String name : List.of("n[1]", "n[2]", "n[3]", "moves", "all")) {
      assertThat(table.values(name)).isEqualTo(clauses.values(name));
    }
  }

  // A condition that reads pre() sends every tick through the event iteration.
  @ParameterizedTest
  @ValueSource(
      strings = {
        "when time > next then next := next + 0.013; u := -x; end when;",
        "when time > next then next := pre(next) + 0.013; u := -x; w := pre(u); end when;",
        "when sample(0, 0.013) then u := -x; w := 0.5*(pre(w) + pre(u)); end when;",
        "when sample(0, 0.25) then u := 1 - pre(u); end when; when sample(0, 0.5) then w := pre(u) + x; end when;",
        "when sample(0, 0.1) then other := time + 0.03; u := 1; end when; when time > other then u := 0; end when;",
        "when next - time < 0 then next := next + 0.013; u := floor(4*x); end when;",
        "when time >= next then next := next + 0.25; u := 1 - u; end when; when time > other then other := other + 0.5; w := u + x; end when;",
        "when time > next then next := next + 0.1; other := time + 0.03; u := 1; end when; when time > other then u := 0; end when;",
        "when time > next then next := if time < 2 then next + 0.1 else 1; u := u + 1; end when;",
        "when time > next then next := next + 0.1; u := 1 - u; if u > 0 then reinit(x, 0.5*x); end if; end when;",
        "when time > next then next := next + 0.1; u := u + 1; end when; when u > 7 then w := -3; end when;",
        "when time > next then next := next + 0.1; u := u + 1; if u > 20 then terminate(\"done\"); end if; end when;",
        "when (1 - 0.1*u)*time > next then next := next + 0.1; u := u + 1; end when;"
      })
  void aTickIsAnInstantOfTheEventIteration(String clauses) {
    String model =
        "Real x(start = 1); discrete Real next, other, u, w, z; equation der(x) = u + w - x; algorithm "
            + clauses;
    for (Method method : List.of(Method.QSS2, Method.LIQSS2, Method.DOPRI)) {
      Result ticked = run(model, method);
      Result iterated = run(model + " when time > 9 + pre(z) then z := 1; end when;", method);
      assertThat(ticked.statistics().events())
          .isEqualTo(iterated.statistics().events())
          .isGreaterThan(5);
      assertThat(ticked.values("x")).isEqualTo(iterated.values("x"));
    }
  }

  /** The larger graph is drawn from in rounds. */
  @ParameterizedTest
  @CsvSource({"9, 0", "100, 0", "9, 0.05", "100, 0.05"})
  void soAreTheLoneJumpsOfANetwork(int side, double batch) {
    String network =
        """
        import network;
        parameter Integer side = %d, g = torus(side, side);
        discrete Integer on[side*side], flips; %s
        algorithm for i in 1:side*side loop
          when occurs(0.5 + sum(on[neighbor(g, i, k)] for k in 1:degree(g, i))) then on[i] := 1 - on[i]; flips := flips + i; end when;
        end for;
        """;
    List<double[]> flips =
        Stream.of("", "Real x; equation der(x) = 0;")
            .map(
                state -> {
                  Simulation model =
                      ModelText.simulation(network.formatted(side, state))
                          .method(Method.QSS2)
                          .variables("flips")
                          .seed(1)
                          .stop(2);
                  return (batch > 0 ? model.batchStep(batch) : model).run().values("flips");
                })
            .toList();
    assertThat(flips.get(0)[500]).isPositive();
    assertThat(flips.get(1)).isEqualTo(flips.get(0));
  }

  // A unit leaves stage 0 at the rate 3, a third of the time for stage 1, which it leaves at the
  // rate 40.
  @Test
  void roundsDrawEachJumpAtItsRate() {
    Simulation units =
        ModelText.simulation(
                """
        discrete Integer stage[3000], waiting, through, lost;
        algorithm for i in 1:3000 loop
          when occurs(if stage[i] == 0 then 1 elseif stage[i] == 1 then 40 else 0) then
            stage[i] := stage[i] + 1; waiting := waiting + 3 - 2*stage[i]; through := through + stage[i] - 1;
          end when;
          when occurs(if stage[i] == 0 then 2 else 0) then stage[i] := 3; lost := lost + 1; end when;
        end for;
        """)
            .variables("waiting", "through", "lost")
            .paths(400)
            .seed(2)
            .stop(0.1);
    Result mean = units.run();
    double left = 3000 * (1 - Math.exp(-0.3));
    double waiting = 3000 * (Math.exp(-0.3) - Math.exp(-4)) / 37;
    assertThat(mean.last("mean(lost)")).isCloseTo(2 * left / 3, within(3.5));
    assertThat(mean.last("mean(waiting)")).isCloseTo(waiting, within(1.3));
    assertThat(mean.last("mean(through)")).isCloseTo(left / 3 - waiting, within(2.4));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "if s[i] == 1 then SUM else 1",
        "if s[i] < 1 then SUM else 1",
        "if s[i] <= 1 then 1 else SUM",
        "if s[i] > 1 then SUM else 1",
        "if s[i] >= 1 then 1 else SUM",
        "if not up[i] then SUM else 1",
        "0.2 + 2*s[i]*SUM",
        "0.2 + (2 - s[i])*SUM",
        "if s[i] == 0 then 1 elseif up[i] then SUM else 2"
      })
  void aSumThatItsRateIgnoresIsHeardAgainInTime(String rate) {
    String model =
        """
        import network;
        parameter Integer one = 1, g = smallWorld(6, 6);
        discrete Integer s[36](start = {mod(i, 3) for i in 1:36}), flips;
        discrete Boolean up[36];
        algorithm for i in 1:36 loop
          when occurs(%s) then s[i] := mod(s[i] + 1, 3); up[i] := not up[i]; flips := flips + i; end when;
        end for;
        """
            .formatted(rate.replace("SUM", "sum(s[neighbor(g, i, k)] for k in FROM:degree(g, i))"));
    double kept = run(model.replace("FROM", "1"), Method.QSS2).last("flips");
    assertThat(kept)
        .isGreaterThan(1000)
        .isEqualTo(run(model.replace("FROM", "one"), Method.QSS2).last("flips"));
  }

  // A square makes the model nonlinear, so its slopes are stored. Only the first size has constant
  // places.
  @Test
  void eulerStepsInPlaceAreThoseBySlopes() {
    String text =
        """
        model m
          parameter Integer n = 300;
          parameter Real none = 0;
          Real v[n](start = {sin(i) for i in 1:n}), w[n], g[n](each start = 2), u[n], total = sum(v) + sum(w) + sum(u);
        equation
          for i in 1:n loop
            der(g[i]) = -g[i]%s;
            der(v[i]) = g[i] - w[i];
            der(w[i]) = v[i] - w[i];
            der(u[i]) = u[mod(i, n) + 1] - u[i] + v[i];
            when v[i] > 1 then reinit(v[i], 0); end when;
          end for;
        end m;
        """;
    Model inPlace = ModelText.compile(text.formatted(""));
    Model bySlopes = ModelText.compile(text.formatted(" + none*g[i]^2"));
    for (int size : new int[] {300, 261}) {
      List<double[]> totals =
          Stream.of(inPlace, bySlopes)
              .map(
                  model ->
                      Simulation.of(model)
                          .set("n", size)
                          .variables("total")
                          .method(Method.EULER)
                          .step(0.003)
                          .eventsOnGrid(true)
                          .interval(0.1)
                          .stop(3)
                          .run()
                          .values("total"))
              .toList();
      assertThat(totals.get(0)).isEqualTo(totals.get(1));
    }
  }

  // A range that starts at a parameter is not recognised, so that sum is added up each time.
  @ParameterizedTest
  @ValueSource(strings = {"1", "0.3"})
  void keptSumsOverNeighboursAreThoseAddedUp(String dose) {
    String model =
        """
        import network;
        parameter Integer one = 1, g = smallWorld(6, 6);
        discrete Real load[36](start = {if i < 4 then 1 else 0 for i in 1:36});
        Real total = sum(load);
        algorithm
        for i in 1:36 loop
          when occurs(if load[i] > 0 then 1 else sum(2*load[neighbor(g, i, k)] for k in %s:degree(g, i))) then
            load[i] := if load[i] > 0 then 0 else %s;
            load[1 + integer(mod(7*time, 36))] := 0;
          end when;
        end for;
        """;
    Run kept = ModelText.simulation(model.formatted("1", dose)).seed(1).stop(4).begin();
    Run added = ModelText.simulation(model.formatted("one", dose)).seed(1).stop(4).begin();
    for (Run run : List.of(kept, added)) {
      run.advanceTo(1).set("load[20]", 3).finish();
    }
    assertThat(kept.statistics().events()).isEqualTo(added.statistics().events()).isGreaterThan(10);
    assertThat(kept.get("total")).isEqualTo(added.get("total"));
  }

  /**
   * Reading time makes a group take the generated series. Idle states make it too large for
   * registers.
   */
  @Test
  void aLinearGroupsMatrixGivesItsSeries() {
    String model =
        "parameter Real none = 0; Real x(start = 1), v, a, b; equation der(a) = 0; der(b) = 0; der(x) = v; der(v) = (if time > 2 then -4 else -1)*x - 0.1*v + 1%s;";
    List<double[]> rows =
        Stream.of("", " + none*(a + b)", " + none*time")
            .map(
                more ->
                    ModelText.simulation(model.formatted(more))
                        .method(Method.TAYLOR3)
                        .tolerances(0, 1e-10)
                        .stop(5)
                        .run()
                        .values("x"))
            .toList();
    assertThat(rows.get(0))
        .containsExactly(rows.get(1), within(1e-12))
        .containsExactly(rows.get(2), within(2e-9));
  }

  // One curved condition makes every step look at each watcher.
  @ParameterizedTest
  @EnumSource(names = {"DOPRI", "BDF", "RK4"})
  void screenedStepsMissNoEvent(Method method) {
    String model =
        "Real x[20](each start = 1), v[20], sum_ = sum(last); discrete Real last[20], never; equation der(x) = v; der(v) = {-i*x[i] for i in 1:20};"
            + " for i in 1:20 loop when x[i] < -0.9999 then last[i] = time; end when; end for; when %s > 9 then never = 1; end when;";
    Result screened = run(model.formatted("x[1]"), method);
    assertThat(screened.last("sum_"))
        .isCloseTo(run(model.formatted("x[1]^2"), method).last("sum_"), within(1e-9));
    assertThat(screened.last("last[1]")).isCloseTo(Math.acos(-0.9999), within(2e-3));
  }

  @Test
  void aSweepGivesEachEquationsOwnValue() {
    Program program =
        new Program(
            ModelText.compile(
                """
                model m
                  parameter Integer n = 5;
                  Real u[n, 4](start = {sin(i + 7*j) for j in 1:4, i in 1:n}), w[300](start = 1:300), chain[n];
                equation
                  for i in 1:n, j in 1:4 loop
                    der(u[i, j]) = u[mod(i - 2, n) + 1, j]*exp(time) - u[i, mod(j, 4) + 1]/n + chain[i];
                  end for;
                  chain[1] = w[2];
                  for i in 2:n loop chain[i] = chain[i - 1]*u[i, 1]; end for;
                  for k in 300:-1:1 loop der(w[k]) = sum(w) - (if k > 1 then w[k - 1] else time); end for;
                end m;
                """));
    Instance instance =
        new SinglePath(new Setup(program, new Settings(), new Notes(null))).instance();
    Frame frame = instance.frame();
    int[] family = instance.structure().members().of(Space.STATE);
    frame.values =
        IntStream.range(0, family.length)
            .mapToDouble(id -> frame.states[id * State.STRIDE + State.X0])
            .toArray();
    frame.slopes = new double[family.length];
    frame.sums = new double[Frame.SUM_STRIDE];
    program.routine(Purpose.SWEEP).run(frame, 0, 0, 0.5);
    assertThat(frame.sums[0]).isEqualTo(45150);
    IntStream.range(0, family.length)
        .forEach(id -> State.rest(frame.states, id * State.STRIDE, frame.values[id], 0.5));
    assertThat(frame.slopes)
        .containsExactly(
            IntStream.range(0, family.length)
                .mapToDouble(
                    id -> program.routine(Purpose.DERIVATIVE_1).run(frame, family[id], id, 0.5))
                .toArray());
  }

  // A mode of the heat equation decays at its eigenvalue. The sizes call for dense factors, a band,
  // and GMRES.
  @ParameterizedTest
  @CsvSource({"3, 3", "300, 1", "40, 40"})
  void bdfSolvesAlikeWhateverTheFill(int rows, int columns) {
    Result result =
        ModelText.simulation(
                """
                parameter Integer n = 1, m = 1;
                parameter Real a = 2*Modelica.Constants.pi/n, D = 1/(2 - 2*cos(a));
                Real u[n, m](start = {cos(a*i) for j in 1:m, i in 1:n}), edge = u[n, 1];
                equation
                for i in 1:n, j in 1:m loop
                  der(u[i, j]) = D*(u[mod(i, n) + 1, j] + u[mod(i - 2, n) + 1, j] + u[i, mod(j, m) + 1] + u[i, mod(j - 2, m) + 1] - 4*u[i, j]);
                end for;
                """)
            .set("n", rows)
            .set("m", columns)
            .variables("edge")
            .method(Method.BDF)
            .tolerances(1e-6, 1e-6)
            .run();
    assertThat(result.last("edge")).isCloseTo(Math.exp(-1), within(1e-5));
    assertThat(result.statistics().steps()).isLessThan(200);
  }

  @ParameterizedTest
  @CsvSource({"EULER, 1", "RK4, 4"})
  void aFixedStepHasItsOrder(Method method, double order) {
    Simulation model =
        ModelText.simulation("Real x(start = 1); equation der(x) = -2*time*x;").method(method);
    double[] steps = {0.02, 0.01, 0.005};
    double[] errors =
        Arrays.stream(steps).map(step -> model.step(step).run().last("x") - Math.exp(-1)).toArray();
    assertThat(PowerLaw.slope(steps, errors)).isCloseTo(order, within(0.1));
  }

  @Test
  void onTheGridEventsWaitForAStepsEnd() {
    Simulation ramp =
        ModelText.simulation(
                "Real x; discrete Real crossed, rung; Integer n, ticks; equation der(x) = 1;"
                    + " when x > 0.22 then reinit(x, 0); crossed = time; n = pre(n) + 1; end when; when time > 0.41 then rung = time; end when;"
                    + " when sample(0.1, 0.1) then ticks = pre(ticks) + 1; end when;")
            .method(Method.EULER)
            .step(0.1);
    Result onGrid = ramp.eventsOnGrid(true).run();
    assertThat(Stream.of("n", "crossed", "rung", "ticks").mapToDouble(onGrid::last).toArray())
        .containsExactly(new double[] {3, 0.9, 0.5, 10}, within(1e-12));
    Result located = ramp.run();
    assertThat(Stream.of("n", "crossed", "rung", "ticks").mapToDouble(located::last).toArray())
        .containsExactly(new double[] {4, 0.88, 0.41, 10}, within(1e-12));
  }

  // The last clause only kicks its neighbour, and its own condition turns back by itself.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "der(x) = 300; der(v) = 0; when x > 1 then reinit(x, x - 1); end when; | 1",
        "der(x) = 30; der(v) = 0; when x > 1 then reinit(x, x - 1); end when; | 0",
        "der(x) = 30; der(v) = 0; when x > 1 then reinit(x, 2); end when; | 0",
        "der(x) = v; der(v) = -10; when x < -1 then reinit(v, -0.5*pre(v)); end when; | 1",
        "der(x) = if time < 0.015 or time > 0.025 then 100 else -1; der(v) = 0; when x > 1.5 then reinit(v, 1); end when; | 0"
      })
  void onTheGridAResetThatFallsShortGetsAWarning(String equations, int warnings) {
    assertThat(
            ModelText.simulation("Real x, v; equation " + equations)
                .method(Method.RK4)
                .step(0.01)
                .eventsOnGrid(true)
                .stop(3)
                .run()
                .statistics()
                .warnings())
        .filteredOn(text -> text.contains("warning"))
        .hasSize(warnings)
        .allSatisfy(text -> assertThat(text).contains("still true after its clause's reinit"));
  }
}
