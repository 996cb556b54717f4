package org.qssc.internal.study.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.exception.ConvergenceException;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.fitting.leastsquares.ValueAndJacobianFunction;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;
import org.qssc.SettingException;
import org.qssc.SimulationException;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.ElementName;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.picture.Sheet;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.run.Watch;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.study.Executor;
import org.qssc.internal.study.PathRange;
import org.qssc.internal.table.Cells;
import org.qssc.internal.table.DataTable;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.TextFile;

/** Least squares by Commons Math's Levenberg-Marquardt method. */
public final class Fitter {

  private static final int DEFAULT_PATHS = 200;

  /**
   * The first step changes the parameters by at most about this share, so that none changes its
   * sign.
   */
  private static final double FIRST_STEP = 0.3;

  private static final int MOST_TRIALS = 300;

  /** The search ends when the squares, or the parameters, change by this share. */
  private static final double SETTLED = 1e-9;

  /** Beyond this, two parameters are worth a warning. */
  private static final double ALIKE = 0.9995;

  public record Outcome(
      List<String> names,
      double[] values,
      double[] standardErrors,
      double reach,
      double[][] correlations,
      double squares,
      int cells,
      long paths,
      Effort effort) {}

  public final Setup setup;

  private final Observations data;
  private final List<Unknown> unknowns;
  private final String[] names;
  private final Residuals misfit;
  private double[] best = new double[0];
  private double leastSquares = Double.POSITIVE_INFINITY;
  private double[] lastPoint = new double[0];
  private double[] lastResiduals = new double[0];

  public Fitter(
      Setup given, Executor executor, Observations data, List<String> free, List<String> bounds) {

    this.data = data;
    ModelInfo info = given.program().info();
    Settings settings = given.settings().copy();
    Plan asked = given.requested();
    if (data.times[0] < asked.start() || data.times[data.times.length - 1] == asked.start()) {
      throw new SettingException(
          "the data lie from time "
              + Decimal.toString(data.times[0])
              + " on, and must reach beyond the start at "
              + Decimal.toString(asked.start())
              + " but not before it; set --start");
    }
    settings.variables = data.variables.toArray(new String[0]);
    settings.stop = data.times[data.times.length - 1];
    settings.interval = Double.NaN;
    boolean unchosen =
        asked.traits().isAdaptive() && Double.isNaN(settings.relative) && !info.isRandom();
    settings.relative =
        unchosen ? Math.min(Residuals.TOLERANCE, asked.relative()[0]) : settings.relative;
    settings.paths = !info.isRandom() ? 0 : settings.paths > 0 ? settings.paths : DEFAULT_PATHS;
    setup = given.variant(settings);

    PathRunner runner = new PathRunner(setup, setup.plan(), new Watch(setup));
    runner.prepare(1);
    if (runner.columns().size() != data.variables.size()) {
      throw new SettingException(
          "each column of the data must name one number of its own, as in x[1]");
    }
    unknowns = Unknown.of(free, bounds, runner);
    names = unknowns.stream().map(Unknown::name).toArray(String[]::new);
    if (names.length == 0 || data.cells.size() < names.length) {
      throw new SettingException(
          "the data have "
              + data.cells.size()
              + " values, which cannot determine "
              + names.length
              + " parameters");
    }
    misfit =
        new Residuals(
            setup,
            executor,
            data,
            unknowns,
            PathRange.of(1, Math.max(1, settings.paths), DEFAULT_PATHS, 4));
  }

  public Outcome run() {
    long began = System.nanoTime();
    double[] guess = unknowns.stream().mapToDouble(Unknown::guess).toArray();
    double[] first = misfit.at(new double[][] {guess}, true)[0];
    if (!Arrays.stream(first).allMatch(Double::isFinite)) {
      throw new SimulationException(
          "error: with the first guess, the model has no value at some of the data's times; give another with --set");
    }
    search(guess);
    double[] residuals = misfit.at(new double[][] {best}, true)[0];
    Uncertainty uncertainty =
        new Uncertainty(
            misfit.jacobian(best, residuals),
            residuals,
            data.cells.stream().mapToInt(Observations.Cell::column).toArray(),
            Math.max(1e-4, misfit.step * misfit.step));
    advise(uncertainty);
    int count = names.length;
    return new Outcome(
        List.of(names),
        best,
        IntStream.range(0, count).mapToDouble(uncertainty::standardError).toArray(),
        uncertainty.reach(),
        IntStream.range(0, count)
            .mapToObj(
                k ->
                    IntStream.range(0, count)
                        .mapToDouble(j -> uncertainty.correlation(k, j))
                        .toArray())
            .toArray(double[][]::new),
        leastSquares,
        residuals.length,
        setup.settings().paths,
        misfit.effort.taking(System.nanoTime() - began));
  }

  private void search(double[] guess) {
    ValueAndJacobianFunction model =
        new ValueAndJacobianFunction() {
          @Override
          public RealVector computeValue(double[] point) {
            return new ArrayRealVector(trial(point));
          }

          @Override
          public RealMatrix computeJacobian(double[] point) {
            return bounded(point);
          }

          @Override
          public Pair<RealVector, RealMatrix> value(RealVector point) {
            return new Pair<>(computeValue(point.toArray()), computeJacobian(point.toArray()));
          }
        };
    try {
      new LevenbergMarquardtOptimizer()
          .withInitialStepBoundFactor(FIRST_STEP)
          .withCostRelativeTolerance(SETTLED)
          .withParameterRelativeTolerance(SETTLED)
          .optimize(
              new LeastSquaresBuilder()
                  .start(guess)
                  .model(model)
                  .target(new double[data.cells.size()])
                  .lazyEvaluation(true)
                  .parameterValidator(
                      point ->
                          new ArrayRealVector(
                              IntStream.range(0, names.length)
                                  .mapToDouble(k -> unknowns.get(k).clamp(point.getEntry(k)))
                                  .toArray()))
                  .maxEvaluations(MOST_TRIALS)
                  .maxIterations(MOST_TRIALS)
                  .build());
    } catch (MaxCountExceededException unsettled) {
      setup
          .notes()
          .add(
              "warning: the fit had not settled after "
                  + MOST_TRIALS
                  + " trials; begin again from its result with --set-file, or give --bounds");
    } catch (ConvergenceException finest) {
      // Rounding leaves nothing to gain, and the best point stands.
    }
  }

  /** A point at which the run fails is taken to be far worse than the best. */
  private double[] trial(double[] point) {
    double[] residuals =
        Arrays.equals(point, lastPoint)
            ? lastResiduals
            : misfit.at(new double[][] {point}, false)[0];
    lastPoint = point.clone();
    lastResiduals = residuals;
    double squares = Arrays.stream(residuals).map(residual -> residual * residual).sum();
    if (squares < leastSquares) {
      leastSquares = squares;
      best = point.clone();
    }
    return Double.isFinite(squares)
        ? residuals
        : DoubleStream.generate(() -> 10 * Math.sqrt(leastSquares) + 1)
            .limit(residuals.length)
            .toArray();
  }

  /** A parameter that presses against its bound is held there. */
  private RealMatrix bounded(double[] point) {
    double[] residuals = trial(point);
    RealMatrix jacobian = misfit.jacobian(point, residuals);
    double[] gradient = jacobian.preMultiply(residuals);
    for (int k = 0; k < point.length; k++) {
      if (point[k] == (gradient[k] > 0 ? unknowns.get(k).low() : unknowns.get(k).high())) {
        jacobian.setColumn(k, new double[residuals.length]);
      }
    }
    return jacobian;
  }

  private void advise(Uncertainty uncertainty) {
    Notes notes = setup.notes();
    for (List<Integer> spot : uncertainty.blindSpots) {
      String listed = spot.stream().map(k -> names[k]).collect(Collectors.joining(" and "));
      notes.add(
          "warning: "
              + (spot.size() == 1
                  ? listed
                      + " has no effect on the data's columns here, so its value says nothing; leave it out of --free, or begin from another guess"
                  : "the data cannot tell "
                      + listed
                      + " apart, so their values are one choice among many; fix one of them, or measure another variable"));
    }
    for (int k = 0; k < names.length; k++) {
      if (best[k] == unknowns.get(k).low() || best[k] == unknowns.get(k).high()) {
        notes.add(
            "warning: "
                + names[k]
                + " ends on its bound, where its interval does not hold; widen the bound, or fix it there");
      }
      for (int j = 0; j < k; j++) {
        if (Math.abs(uncertainty.correlation(j, k)) > ALIKE) {
          notes.add(
              "warning: the data can hardly tell "
                  + names[j]
                  + " and "
                  + names[k]
                  + " apart; fix one of them, or measure another variable");
        }
      }
    }
    if (setup.settings().paths > 0) {
      notes.add(
          "note: the model is random, so its mean over "
              + setup.settings().paths
              + " paths was fitted, with the same random numbers at every trial. The standard errors take the data's deviations from that mean as independent; those of a single path are not, and the true errors are then larger");
    }
  }

  /** The fitted variables on the grid of rows. */
  public Sheet curves() {
    Plan plan = setup.plan();
    double[] times = LongStream.range(0, plan.rows()).mapToDouble(plan::rowTime).toArray();
    double[] values = misfit.predict(new double[][] {best}, times, true)[0];
    int width = data.variables.size();
    return new Sheet(
        times,
        IntStream.range(0, width)
            .mapToObj(
                column ->
                    new Sheet.Series(
                        data.variables.get(column),
                        setup
                            .program()
                            .variable(
                                setup.program().element(data.variables.get(column)).variable())
                            .unit(),
                        false,
                        IntStream.range(0, times.length)
                            .mapToDouble(row -> values[row * width + column])
                            .toArray()))
            .toList(),
        0,
        false);
  }

  /**
   * The table also drives the inputs that it has, unless another does, and its last time is the
   * stop time. Its dates count from the inputs' first.
   */
  public static Settings settings(Program program, Settings given, DataTable table) {
    Settings settings = given.copy();
    if (table.isDated() && !settings.input.isEmpty()) {
      table.countFrom(
          new DataTable(
              Cells.read(TextFile.path(settings.input)), settings.timeUnit, new Notes(null)));
    }
    settings.stop = Arrays.stream(table.times()).max().orElseThrow();
    if (settings.input.isEmpty()
        && program.info().variables().stream()
            .anyMatch(
                variable ->
                    variable.has(VariableInfo.INPUT)
                        && table.find(ElementName.bare(variable.name())) >= 0)) {
      settings.input = table.file();
    }
    return settings;
  }
}
