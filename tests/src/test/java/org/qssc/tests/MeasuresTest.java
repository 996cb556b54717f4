package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.Run;
import org.qssc.SettingException;
import org.qssc.Simulation;
import org.qssc.Statistics;

class MeasuresTest {
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "QSS2", "LIQSS2", "CHEQSS3", "TAYLOR3", "BDF", "RK4"})
  void measuresComeFromTheTrajectoryAndNotTheRows(Method method) {
    Map<String, Double> measures =
        ModelText.simulation(
                "parameter Real w = 2*Modelica.Constants.pi; Real x(start = 1), v, saw, p = x^2, fast = sin(700*w*time); Boolean on = saw < 0.025;"
                    + " equation der(x) = w*v; der(v) = -w*x; der(saw) = 1; when saw > 0.1 then reinit(saw, 0); end when;")
            .method(method)
            .tolerances(1e-7, 1e-7)
            .interval(1)
            .stop(2)
            .from(1)
            .measure(
                "rms(x), mean(p), peakTime(v), swing(saw), mean(on), rms(fast), min(x, 0, 0.25), a=mean(x, 0, 0.25), b=-a*w^2/(1 + 1)")
            .run()
            .statistics()
            .measures();
    assertThat(measures.values().stream().mapToDouble(Double::doubleValue).toArray())
        .containsExactly(
            new double[] {
              Math.sqrt(0.5), 0.5, 1.75, 0.1, 0.25, Math.sqrt(0.5), 0, 2 / Math.PI, -4 * Math.PI
            },
            within(1e-4));
  }

  @ParameterizedTest
  @EnumSource(names = {"QSS2", "DOPRI"})
  void aSumOverManyStatesIsMeasuredToo(Method method) {
    assertThat(
            ModelText.simulation(
                    "Real x[500](each start = 1), all = sum(x)/500; equation der(x) = -x;")
                .method(method)
                .tolerances(1e-6, 1e-6)
                .measure("mean(all)")
                .run()
                .statistics()
                .measures()
                .get("mean(all)"))
        .isCloseTo(1 - Math.exp(-1), within(1e-5));
  }

  // A unit mass passes down a chain of lags, so x[i] is Erlang's density of shape i.
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "QSS2", "LIQSS3", "MLIQSS2", "TAYLOR3"})
  void manyMeasuresOfALargeModelAreWhatEachIsAlone(Method method) {
    Simulation chain =
        ModelText.simulation(
                "Real x[100](start = {if i == 1 then 1 else 0 for i in 1:100}), p[100] = x.^2; Integer n; equation"
                    + " der(x[1]) = -x[1]; der(x[2:100]) = x[1:99] - x[2:100]; when sample(25, 50) then n = pre(n) + 1; end when;")
            .method(method)
            .tolerances(1e-6, 1e-7)
            .stop(100);
    String all =
        IntStream.rangeClosed(1, 30)
            .mapToObj(i -> "mean(x[#]),peakTime(x[#]),mean(p[#]),".replace("#", "" + i))
            .collect(Collectors.joining("", "", "mean(n)"));
    Run run = chain.measure(all).begin();
    run.advanceTo(10);
    Map<String, Double> together = run.copy().finish().statistics().measures();
    assertThat(together.get("mean(n)")).isCloseTo(1, within(1e-9));
    double squares = 0.5;
    for (int i = 1; i <= 30; i++) {
      assertThat(100 * together.get("mean(x[" + i + "])")).isCloseTo(1, within(1e-3));
      assertThat(together.get("peakTime(x[" + i + "])")).isCloseTo(i - 1, within(0.02));
      assertThat(100 * together.get("mean(p[" + i + "])")).isCloseTo(squares, within(1e-4));
      squares *= (2 * i - 1) / (2.0 * i);
    }
    for (String one : List.of("mean(x[5])", "mean(p[22])")) {
      assertThat(chain.measure(one).run().statistics().measures().get(one))
          .isCloseTo(together.get(one), withinPercentage(1e-3));
    }
  }

  // The quanta are so large that one step unheard of would show.
  @ParameterizedTest
  @EnumSource(names = {"QSS1", "QSS2", "LIQSS2"})
  void eachOfManyMeasuresHearsOfEveryStepThatBendsIt(Method method) {
    Result result =
        ModelText.simulation(
                "Real x[100](start = {sin(i^2) for i in 1:100}); equation for i in 1:100 loop"
                    + " der(x[i]) = x[1 + mod(7*i, 100)] - x[1 + mod(i + 40, 100)] - 0.1*x[i]; end for;")
            .method(method)
            .tolerances(0, 0.05)
            .stop(2)
            .interval(1e-3)
            .measure(
                IntStream.rangeClosed(1, 100)
                    .mapToObj(i -> "mean(x[" + i + "])")
                    .collect(Collectors.joining(",")))
            .run();
    for (int i = 1; i <= 100; i++) {
      double[] rows = result.values("x[" + i + "]");
      double trapezoids = Arrays.stream(rows).sum() - (rows[0] + rows[rows.length - 1]) / 2;
      assertThat(result.statistics().measures().get("mean(x[" + i + "])"))
          .isCloseTo(trapezoids / (rows.length - 1), within(2e-6));
    }
  }

  @Test
  void anEnsembleOfJumpsHasItsKnownMean() {
    assertThat(
            ModelText.simulation("Integer n; algorithm when occurs(10) then n := n + 1; end when;")
                .paths(4000)
                .seed(1)
                .measure("mean(n)")
                .run()
                .statistics()
                .measures()
                .get("mean(n)"))
        .isCloseTo(5, within(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "meen(height)|mean",
        "t=peakTime(height), mean(height, t)|known before the run",
        "mean(height*2)|one variable",
        "mean(height, 2, 9)|within the run",
        "max(height)/speed|changes with time",
        "max(height) 2|an operator",
        "mean(time)|names no variable"
      })
  void aWrongMeasureIsRefused(String measure, String message) {
    assertThatThrownBy(() -> Checkout.simulation("ball").measure(measure).run())
        .isInstanceOf(SettingException.class)
        .hasMessageContaining(message);
  }

  // Each breaks its series in another way: by a kink, by a root at 0, and by swinging within a
  // step.
  @ParameterizedTest
  @EnumSource(names = {"QSS1", "QSS2", "LIQSS3"})
  void aSeriesServesOnlyWhereItHolds(Method method) {
    Map<String, Double> measures =
        ModelText.simulation(
                "Real x, kink = noEvent(abs(x - 0.3003)), root = sqrt(x), fast = sin(9000*x)^2; equation der(x) = 1;")
            .method(method)
            .tolerances(1e-3, 1e-3)
            .measure("mean(kink), mean(root), mean(fast)")
            .run()
            .statistics()
            .measures();
    assertThat(measures.values().stream().mapToDouble(Double::doubleValue).toArray())
        .containsExactly(
            new double[] {
              (0.3003 * 0.3003 + 0.6997 * 0.6997) / 2, 2.0 / 3, 0.5 - Math.sin(18000) / 36000
            },
            within(1e-5));
  }

  @Test
  void aJumpWithoutAnEventHasNoOvershoot() {
    assertThat(
            ModelText.simulation("Real y = noEvent(if time > 0.3003 then 1 else 0);")
                .measure("swing(y), mean(y)")
                .run()
                .statistics()
                .measures()
                .values()
                .stream()
                .mapToDouble(Double::doubleValue)
                .toArray())
        .containsExactly(new double[] {1, 0.6997}, within(1e-6));
  }

  // A coil's mean voltage is that which changes its current.
  @Test
  void aStiffNodeIsMeasuredWhereItHasSettled() {
    Result result = Checkout.simulation("buck").measure("coil=mean(node) - mean(voltage)").run();
    assertThat(result.statistics().measures().get("coil"))
        .isCloseTo(47e-6 * result.last("current") / 5e-3, within(2e-3));
  }

  // With the unknown of a loop among them, all are read point by point.
  @ParameterizedTest
  @EnumSource(names = {"LIQSS2", "LIQSS3", "MLIQSS2", "CHEQSS2"})
  void settledStatesHaveTheSeriesOfTheirReadings(Method method) {
    Simulation model =
        ModelText.simulation(
                "Real slow(start = 1), v, fast(start = 1), flux = 1e4*(slow + kick - fast), power = flux^2, root; discrete Real kick;"
                    + " equation der(slow) = v; der(v) = -slow; der(fast) = 10*(flux - 2*slow); root^3 + root = slow; when sample(1, 1) then kick = 1e-4 - pre(kick); end when;")
            .method(method)
            .tolerances(1e-4, 1e-4)
            .interval(5)
            .stop(5)
            .from(0.5);
    String all = "mean(flux), rms(flux), mean(power)";
    Map<String, Double> read = model.measure(all + ", mean(root)").run().statistics().measures();
    Map<String, Double> served = model.measure(all).run().statistics().measures();
    assertThat(served)
        .hasSize(3)
        .allSatisfy(
            (name, value) -> assertThat(value).as(name).isCloseTo(read.get(name), within(5e-4)));
    // The flux is all but 2·cos(time) − 0.1·sin(time).
    assertThat(served.get("mean(flux)"))
        .isCloseTo(
            (2 * (Math.sin(5) - Math.sin(0.5)) + 0.1 * (Math.cos(5) - Math.cos(0.5))) / 4.5,
            within(1e-3));
  }

  // Windows come and go beside it.
  @ParameterizedTest
  @EnumSource(names = {"QSS1", "QSS2", "LIQSS2"})
  void aMeanIsTheSameWhateverElseIsMeasured(Method method) {
    Simulation boost = Checkout.simulation("boost").method(method).stop(1e-3).interval(1e-3);
    double alone = boost.measure("m=mean(pOut, 2e-4, 8e-4)").run().statistics().measures().get("m");
    assertThat(
            boost
                .measure(
                    "m=mean(pOut, 2e-4, 8e-4), max(pOut, 2e-4, 8e-4), rms(pIn, 0, 3e-4), mean(closed, 5e-4, 1e-3)")
                .run()
                .statistics()
                .measures()
                .get("m"))
        .isCloseTo(alone, within(1e-6 * alone));
  }

  // The states' own errors are far smaller, so the pieces' show.
  @ParameterizedTest
  @EnumSource(names = {"DOPRI", "BDF", "RK4"})
  void wholeStepsKeepATightTolerance(Method method) {
    Map<String, Double> measures =
        ModelText.simulation(
                "Real x(start = 1), v, square = x^2, power = cos(time)*x, slant = x + v; equation der(x) = v; der(v) = -x;")
            .method(method)
            .tolerances(1e-11, 1e-11)
            .interval(50)
            .stop(50)
            .measure("mean(x), mean(square), mean(power), rms(v), max(slant), peakTime(v, 0, 9)")
            .run()
            .statistics()
            .measures();
    double ripple = Math.sin(100) / 200;
    assertThat(measures.values().stream().mapToDouble(Double::doubleValue).toArray())
        .containsExactly(
            new double[] {
              Math.sin(50) / 50,
              0.5 + ripple,
              0.5 + ripple,
              Math.sqrt(0.5 - ripple),
              Math.sqrt(2),
              1.5 * Math.PI
            },
            within(method == Method.RK4 ? 1e-5 : 2e-8));
  }

  // Every step ends where the wave is flat, and the wave sets in only after many steps.
  @ParameterizedTest
  @EnumSource(names = {"RK4", "EULER"})
  void aWaveInStepWithTheGridIsSeen(Method method) {
    assertThat(
            ModelText.simulation(
                    "Real x(start = 1), y = x + (time/10)^8*sin(1000*Modelica.Constants.pi*time)^4; equation der(x) = 1e-3*x*(1 - x);")
                .method(method)
                .step(1e-3)
                .stop(10)
                .measure("mean(y)")
                .run()
                .statistics()
                .measures()
                .get("mean(y)"))
        .isCloseTo(1 + 0.375 / 9, within(1e-5));
  }

  // Each step holds whole periods. Each of the last two waves is at its peak at one probe too.
  @ParameterizedTest
  @ValueSource(ints = {50, 439, 1762})
  void mainsBesideASlowModelHasItsRms(int hertz) {
    Map<String, Double> measures =
        ModelText.simulation(
                "Real x(start = 1), u = 2*cos("
                    + 2 * hertz
                    + "*Modelica.Constants.pi*time); equation der(x) = -x/100;")
            .method(Method.RK4)
            .step(1)
            .stop(600)
            .interval(600)
            .measure("m=mean(u, 0, 5), r=rms(u, 0, 5)")
            .run()
            .statistics()
            .measures();
    assertThat(measures.get("m")).isCloseTo(0, within(1e-4));
    assertThat(measures.get("r")).isCloseTo(Math.sqrt(2), within(1e-4));
  }

  // Lines between the steps would miss each of these. The state is all but 1.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x*cos(50*w*time) | rms(y, 0, 0.1)^2 | 0.5",
        "293 + 0.1*sin(w*time) + x | swing(y) | 0.2",
        "x*(exp(10*time) + cos(w*time)) | mean(y, 0, 0.01) | 1.0517",
        "x*exp(10*time + 1e-2*cos(w*time)*exp(-20*time)) | mean(y, 0, 0.01) | 1.0517",
        "exp(-((time - 0.505*x)/0.002)^2) | max(y) | 1",
        "3000*exp(-3000*x*time) | mean(y) | 1",
        "x/(x*1e-4 + time) | mean(y) | 9.2104"
      })
  void pathsDoNotTakeAFastEffectOfTimeForASlowOne(String value, String measure, double expected) {
    assertThat(
            ModelText.simulation(
                    "parameter Real w = 200*Modelica.Constants.pi; Real x(start = 1), y = "
                        + value
                        + "; equation der(x) = 1e-9*whiteNoise(1);")
                .variables("x")
                .method(Method.EM)
                .noiseStep(0.01)
                .interval(1)
                .paths(4)
                .seed(1)
                .measure("m=" + measure)
                .run()
                .statistics()
                .measures()
                .get("m"))
        .isCloseTo(expected, withinPercentage(0.1));
  }

  // The fast wave is 0 at every step. Brownian motion has a mean square of its time.
  @Test
  void pathsFollowWhatTimeDoesBetweenTheirSteps() {
    Map<String, Double> measures =
        ModelText.simulation(
                "Real x, slow = exp(-time)*x^2, fast = (1 + x^2)*sin(100*Modelica.Constants.pi*time)^2; equation der(x) = whiteNoise(1);")
            .method(Method.EM)
            .noiseStep(0.01)
            .interval(1)
            .paths(500)
            .seed(1)
            .measure("mean(slow), mean(fast)")
            .run()
            .statistics()
            .measures();
    assertThat(measures.get("mean(slow)")).isCloseTo(1 - 2 / Math.E, within(0.04));
    assertThat(measures.get("mean(fast)")).isCloseTo(0.75, within(0.04));
  }

  // A parameter among the measures sends the paths through the general solver.
  @Test
  void aBlockOfPathsHasTheMeasuresOfSinglePaths() {
    Simulation paths =
        ModelText.simulation(
                "function twice input Real u; output Real y; algorithm y := 0; while abs(y) < abs(u) loop y := y + u; end while; y := y + u; end twice;"
                    + " parameter Real k = 3; Real x(start = 1), v, w[2], p = k*x^2, above = max(x, 0), all = sum(w), called = twice(v), ratio = w[1]/w[2], e[2] = w*x, seasonal = (2 + cos(time))*x^2;"
                    + " equation der(x) = v; der(v) = -9*x + 2*whiteNoise(1); der(w) = {2 + x, 1};")
            .variables("x")
            .method(Method.EM)
            .noiseStep(0.01)
            .interval(0.5)
            .stop(2)
            .paths(600)
            .seed(1);
    String inBlock =
        "mean(x), rms(v, 0.333, 1.207), swing(v, 0.5, 1), peakTime(x, 0.2, 1.995), min(v, 1.001, 1.002), r=max(v)/rms(x), mean(v, 0.333, 1.207),"
            + " mean(p), rms(above, 0.5, 1), max(all), mean(called, 1, 2), mean(ratio), min(e[2], 0.1, 0.2), mean(seasonal), rms(p, 0.333, 1.207), max(p, 1.001, 1.002)";
    Map<String, Double> single = paths.measure(inBlock + ", mean(k)").run().statistics().measures();
    assertThat(paths.measure(inBlock).run().statistics().measures())
        .hasSize(16)
        .allSatisfy(
            (name, value) -> assertThat(value).as(name).isCloseTo(single.get(name), within(1e-10)));
  }

  // The square of a line between the steps would have a mean that is lower by a sixth of the step.
  @Test
  void theSquareOfBrownianMotionHasItsKnownMeanAtAnyStep() {
    assertThat(
            ModelText.simulation("Real x, e = x^2; equation der(x) = whiteNoise(1);")
                .method(Method.EM)
                .noiseStep(0.5)
                .interval(1)
                .paths(40_000)
                .seed(1)
                .measure("mean(e)")
                .run()
                .statistics()
                .measures()
                .get("mean(e)"))
        .isCloseTo(0.5, within(0.01));
  }

  // With the unknown of a loop among them, all are read point by point. Events cut some steps, and
  // others leave them whole.
  @ParameterizedTest
  @EnumSource(names = {"DOPRI", "BDF", "RK4", "EULER", "QSS1", "QSS2", "LIQSS2", "QSS3", "TAYLOR3"})
  void polynomialsGiveWhatReadingsDo(Method method) {
    Simulation model =
        ModelText.simulation(
                "Real x(start = 1), v, z, linear = 2*x - k*v + time, curved = z*v + exp(x), root; discrete Real k(start = 1), seen;"
                    + " equation der(x) = v; der(v) = -4*x - 0.1*k*v; der(z) = v - z; root^3 + root = x;"
                    + " when x < 0 then k = pre(k) + 1; end when; when x > 0.3 then seen = pre(seen) + 1; end when;")
            .method(method)
            .tolerances(method == Method.QSS1 ? 1e-3 : 1e-6, method == Method.QSS1 ? 1e-3 : 1e-6)
            .interval(10)
            .stop(10);
    String all =
        Stream.of("x", "z", "linear", "curved", "k")
            .map(name -> "mean(#), rms(#, 1, 7.7), swing(#), peakTime(#, 2, 9)".replace("#", name))
            .collect(Collectors.joining(","));
    Map<String, Double> read = model.measure(all + ", mean(root)").run().statistics().measures();
    assertThat(model.measure(all).run().statistics().measures())
        .hasSize(20)
        .allSatisfy(
            (name, value) ->
                assertThat(value)
                    .as(name)
                    .isCloseTo(read.get(name), within(name.startsWith("peakTime") ? 1e-4 : 1e-5)));
  }

  // The ripple is a thousandth of the range, and so no row is far off.
  @Test
  void aMeasureThatDefaultQuantaSpoilGetsAWarning() {
    Simulation model =
        ModelText.simulation(
                "Real x, u; equation der(u) = cos(20*time); der(x) = 10*(100 + u - x);")
            .method(Method.LIQSS2)
            .variables("x")
            .stop(10)
            .from(8);
    assertThat(model.measure("r=2*swing(x)").run().statistics().warnings())
        .singleElement()
        .asString()
        .contains("swing(x) is 0.0447 there");
    assertThat(model.measure("mean(x), peakTime(x)").run().statistics().warnings()).isEmpty();
  }

  // A stiff converter beside it makes auto too dear for a whole second run.
  @Test
  void thatWarningAlsoComesInALongSwitchedRun() {
    Simulation model =
        ModelText.simulation(
                "Real x, u, i, v, node; discrete Real s(start = 1e-3), d(start = 1e6); equation der(u) = 500*cos(1e4*time); der(x) = 5000*(100 + u - x);"
                    + " node/s + (node - v)/d = i; 47e-6*der(i) = 12 - node; 1e-5*der(v) = (node - v)/d - v/200;"
                    + " when sample(1e-5, 1e-5) then s = 1e-3; elsewhen sample(5e-6, 1e-5) then s = 1e6; end when;"
                    + " when node > v then d = 1e-3; elsewhen node < v then d = 1e6; end when;")
            .method(Method.LIQSS2)
            .variables("x")
            .stop(0.05);
    assertThat(model.measure("swing(x, 0.016, 0.05)").run().statistics().warnings())
        .singleElement()
        .asString()
        .contains("swing(x) is 0.04");
  }

  @Test
  void aValueThatHasJustBeenSetCountsForTheExtremes() {
    Run run = ModelText.simulation("Real x; equation der(x) = 1;").measure("max(x)").begin();
    run.advanceTo(0.5);
    run.set("x", 7);
    assertThat(run.statistics().measures()).containsEntry("max(x)", 7.0);
  }

  // Each changes within a small part of one step, after many steps in which it was flat.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "noEvent(if x < 4e-4 then 1 else 0) | der(x) = 1; when sample(0.01, 0.01) then reinit(x, 0); end when; | 0.04",
        "1e5*exp(-1e5*time) | der(x) = 1; | 1",
        "1e5*exp(-1e5*(time - t0)) | der(x) = 1; when sample(0.15, 0.1) then t0 = time; end when; | 10",
        "1e4*exp(-1e5*x) | der(x) = t0; when time > 1e-4 then t0 = 1; end when; | 1.1",
        "exp(-1e5*x) | der(x) = t0; when time > 0.0503 then t0 = 1; end when; | 0.05031",
        "1 + tanh(1e7*(x - 0.9513)) | der(x) = 1; | 0.0974"
      })
  void aSuddenChangeIsFollowed(String value, String equations, double mean) {
    for (Method method :
        List.of(Method.AUTO, Method.QSS2, Method.LIQSS2, Method.QSS3, Method.BDF)) {
      Simulation model =
          ModelText.simulation("Real x, y = " + value + "; discrete Real t0; equation " + equations)
              .method(method);
      assertThat(model.measure("mean(y)").run().statistics().measures().get("mean(y)"))
          .as("%s", method)
          .isCloseTo(mean, withinPercentage(0.02));
    }
  }

  // Euler's path is a line from step to step, whether or not a step is taken in place.
  @Test
  void stepsInPlaceAreMeasuredAsLines() {
    Result result =
        ModelText.simulation("Real x(start = 1), y = 2*x; equation der(x) = -x;")
            .method(Method.EULER)
            .step(0.01)
            .interval(1)
            .measure("mean(x), mean(y), min(x, 0, 0.505)")
            .run();
    double mean = 0.995 * (1 - Math.pow(0.99, 100));
    assertThat(
            result.statistics().measures().values().stream()
                .mapToDouble(Double::doubleValue)
                .toArray())
        .containsExactly(new double[] {mean, 2 * mean, 0.995 * Math.pow(0.99, 50)}, within(1e-12));
  }

  private static Statistics pulsedSum(Method method, double stop, String measures) {
    return ModelText.simulation(
            "Real x[65](each start = 1), all = sum(x), pulsed = on*sum(x), wave = sin(100*Modelica.Constants.pi*time); discrete Real on;"
                + " equation der(x) = -0.01*x; when sample(0.001, 0.02) then on = 1; elsewhen sample(0.002, 0.02) then on = 0; end when;")
        .variables("on")
        .interval(stop)
        .method(method)
        .stop(stop)
        .measure(measures)
        .run()
        .statistics();
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "QSS3"})
  void aWideVariableIsFollowedThroughItsEvents(Method method) {
    Statistics run = pulsedSum(method, 10, "mean(pulsed), max(pulsed)");
    assertThat(run.measures().get("mean(pulsed)"))
        .isCloseTo(0.05 * 650 * (1 - Math.exp(-0.1)), withinPercentage(0.05));
    assertThat(run.measures().get("max(pulsed)")).isCloseTo(65, withinPercentage(0.05));
    assertThat(run.warnings()).isEmpty();
  }

  @Test
  void samplingSparesOtherVariablesAndTellsWhereItFails() {
    Statistics run = pulsedSum(Method.AUTO, 400, "mean(pulsed), mean(all), mean(on), rms(wave)");
    assertThat(run.warnings()).singleElement().asString().contains("measures of pulsed may be off");
    assertThat(run.measures().get("mean(all)"))
        .isCloseTo(16.25 * (1 - Math.exp(-4)), withinPercentage(0.01));
    assertThat(run.measures().get("mean(on)")).isCloseTo(0.05, within(1e-9));
    assertThat(run.measures().get("rms(wave)")).isCloseTo(Math.sqrt(0.5), within(1e-5));
  }

  // Whole periods fit between the rows, and no state's step tells of them.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 + (time/10)^4*sin(w*time)^2 | mean(y) | 0.02 | 1.1",
        "sin(w*time)^4 | mean(y) | 0.02 | 0.375",
        "noEvent(if sin(w*time) > 0.5 then 1 else 0) | 3*mean(y) | 0.02 | 1",
        "noEvent(if sin(20*w*x) > 0.5 then 1 else 0) | 3*mean(y) | 0.02 | 1",
        "400 + 0.5*sin(2*w*time) | swing(y) | 0.02 | 1",
        "1e-17*sin(w*time) | 1e17*swing(y) | 0.02 | 2",
        "exp(-((time - 5.003)/5e-4)^2) | max(y) | 1e-4 | 1"
      })
  void whatTimeAloneDrivesIsFollowed(
      String value, String measure, double interval, double expected) {
    for (Method method : List.of(Method.AUTO, Method.QSS2, Method.RK4)) {
      Simulation model =
          ModelText.simulation(
                  "parameter Real w = 100*Modelica.Constants.pi; Real x, y = "
                      + value
                      + "; equation der(x) = 1;")
              .method(method)
              .stop(10)
              .interval(interval);
      assertThat(model.measure("m=" + measure).run().statistics().measures().get("m"))
          .as("%s", method)
          .isCloseTo(expected, withinPercentage(0.1));
    }
  }

  @Test
  void mereRoundingIsMeasuredInBoundedTime() {
    assertThat(
            ModelText.simulation("Real y = sin(time)^2 + cos(time)^2 - 1;")
                .measure("swing(y)")
                .run()
                .statistics()
                .measures()
                .get("swing(y)"))
        .isLessThan(1e-14);
  }

  // DOPRI is exact on it, and so takes steps that no cubic can follow.
  @ParameterizedTest
  @ValueSource(strings = {"x", "linear", "curved"})
  void aQuarticHasItsExtremeAndItsRms(String name) {
    Map<String, Double> measures =
        ModelText.simulation(
                "Real x, linear = x + 0*time, curved = x + 1e-30*x^2; equation der(x) = 12*time^2 - 4*time^3;")
            .method(Method.DOPRI)
            .tolerances(1e-10, 1e-10)
            .stop(1000)
            .measure("top=max(#), at=peakTime(#), r=rms(#, 0, 4)".replace("#", name))
            .run()
            .statistics()
            .measures();
    assertThat(measures.get("top")).isCloseTo(27, within(1e-6));
    assertThat(measures.get("at")).isCloseTo(3, within(1e-4));
    assertThat(measures.get("r")).isCloseTo(256 / Math.sqrt(252), within(1e-4));
  }

  // At first order, rows show the lag where its slope would be 0.
  @Test
  void anEquilibriumThatTimeMovesIsNotHeld() {
    assertThat(
            ModelText.simulation("Real x, lag = time - x; equation der(x) = 1e5*lag;")
                .method(Method.LIQSS1)
                .stop(10)
                .measure("m=mean(lag, 3, 10)")
                .run()
                .statistics()
                .measures()
                .get("m"))
        .isCloseTo(0, within(2e-5));
  }

  @Test
  void aBlockTreatsMissingValuesAsASinglePathDoes() {
    Simulation paths =
        ModelText.simulation(
                "parameter Real k = 1; Real x, root = sqrt(0.5 - x), size = log(x^2); equation der(x) = whiteNoise(1);")
            .variables("x")
            .method(Method.EM)
            .noiseStep(0.01)
            .interval(1)
            .paths(20)
            .seed(1);
    Map<String, Double> block =
        paths.measure("peakTime(root), max(size)").run().statistics().measures();
    assertThat(block.get("peakTime(root)")).isNaN();
    assertThat(block.get("max(size)"))
        .isCloseTo(
            paths.measure("max(size), mean(k)").run().statistics().measures().get("max(size)"),
            within(1e-12));
  }
}
