package org.qssc.internal.study.fit;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.qssc.SimulationException;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.Executor;
import org.qssc.internal.study.PathRange;

/**
 * The weighted differences between the model and the data at some values of the unknowns, whose
 * runs go side by side.
 */
final class Residuals {
  /**
   * The default where nothing names a tolerance: differences of runs need more digits than rows do.
   */
  static final double TOLERANCE = 1e-9;

  /** A mean over paths of jumps moves in steps, which a difference must span many of. */
  private static final double ROUGH_STEP = 0.05;

  private static final double LONGEST_STEP = 0.03;

  /**
   * A wild trial may make the model escape, slowly. It is given up after so many times the work of
   * the points that were taken, and some milliseconds.
   */
  private static final double MOST_DEARER = 100;

  private static final double FREE_WORK = 1e7;

  /** The relative step of the central differences. */
  final double step;

  Effort effort = Effort.NONE;

  private final Setup setup;
  private final Executor executor;
  private final Observations data;
  private final List<Unknown> unknowns;
  private final String[] names;
  private final PathRange paths;
  private double mostWork;

  Residuals(
      Setup setup, Executor executor, Observations data, List<Unknown> unknowns, PathRange paths) {
    this.setup = setup;
    this.executor = executor;
    this.data = data;
    this.unknowns = unknowns;
    this.paths = paths;
    names = unknowns.stream().map(Unknown::name).toArray(String[]::new);
    step =
        setup.program().info().isRandom()
            ? ROUGH_STEP
            : Math.min(LONGEST_STEP, Math.cbrt(Math.max(TOLERANCE, setup.plan().relative()[0])));
  }

  /**
   * One-sided at a bound, or where the run fails on one side. A change within the solver's error
   * counts as none.
   */
  RealMatrix jacobian(double[] point, double[] residuals) {
    double[][] points = new double[2 * point.length][];
    for (int k = 0; k < points.length; k++) {
      Unknown unknown = unknowns.get(k / 2);
      points[k] = point.clone();
      points[k][k / 2] =
          unknown.clamp(
              point[k / 2]
                  + (k % 2 == 0 ? step : -step)
                      * Math.max(Math.abs(point[k / 2]), LONGEST_STEP * unknown.scale()));
    }
    double[][] around = at(points, false);
    RealMatrix jacobian = new Array2DRowRealMatrix(residuals.length, point.length);
    double size =
        Math.sqrt(
            data.cells.stream()
                .mapToDouble(cell -> Math.pow(cell.weight() * cell.value(), 2))
                .sum());
    for (int k = 0; k < points.length; k++) {
      if (!Arrays.stream(around[k]).allMatch(Double::isFinite)) {
        around[k] = residuals;
        points[k] = point;
      }
    }
    for (int k = 0; k < point.length; k++) {
      RealVector change =
          new ArrayRealVector(around[2 * k]).subtract(new ArrayRealVector(around[2 * k + 1]));
      if (change.getNorm() > Math.min(TOLERANCE, step * step * step) * size) {
        jacobian.setColumnVector(k, change.mapDivide(points[2 * k][k] - points[2 * k + 1][k]));
      }
    }
    return jacobian;
  }

  double[][] at(double[][] points, boolean mustRun) {
    return Arrays.stream(predict(points, data.times, mustRun))
        .map(
            values ->
                data.cells.stream()
                    .mapToDouble(
                        cell ->
                            cell.weight()
                                * (values[cell.row() * data.variables.size() + cell.column()]
                                    - cell.value()))
                    .toArray())
        .toArray(double[][]::new);
  }

  double[][] predict(double[][] points, double[] times, boolean mustRun) {
    double[][] means = new double[points.length][times.length * data.variables.size()];
    long[] chunk = {0};
    executor.run(
        setup,
        new Predictions(
            names,
            points,
            times,
            setup.plan(),
            paths,
            mustRun ? Roots.NEVER : MOST_DEARER * mostWork + FREE_WORK),
        sums -> {
          mostWork = mustRun || points.length > 1 ? Math.max(mostWork, sums.mostWork()) : mostWork;
          double[] mean = means[(int) (chunk[0]++ / paths.chunks())];
          effort = effort.plus(sums.effort());
          if (mustRun && !sums.failure().isEmpty()) {
            throw new SimulationException(sums.failure());
          }
          Arrays.setAll(
              mean,
              k ->
                  sums.failure().isEmpty()
                      ? mean[k] + sums.values()[k] / (double) paths.count()
                      : Double.NaN);
        });
    return means;
  }
}
