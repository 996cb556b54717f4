package org.qssc.internal.study.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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
import org.qssc.internal.util.IntList;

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

  /**
   * A guess that is far too small shows no effect. Its step is then widened so much, twice at most.
   */
  private static final double WIDENING = 1e3;

  /**
   * Such a step counts only if the line across it passes the point within this share of its rise.
   */
  private static final double STRAIGHT = 0.05;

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
    RealMatrix jacobian = new Array2DRowRealMatrix(residuals.length, point.length);
    int[] flat = IntStream.range(0, point.length).toArray();
    for (double widening = 1;
        widening <= WIDENING * WIDENING && flat.length > 0;
        widening *= WIDENING) {
      flat = differentiate(jacobian, point, residuals, flat, widening);
    }
    return jacobian;
  }

  /** Fills some columns, and returns those in which nothing has changed. */
  private int[] differentiate(
      RealMatrix jacobian, double[] point, double[] residuals, int[] wanted, double widening) {
    double[][] points = new double[2 * wanted.length][];
    for (int k = 0; k < points.length; k++) {
      int column = wanted[k / 2];
      Unknown unknown = unknowns.get(column);
      double width =
          widening * step * Math.max(Math.abs(point[column]), LONGEST_STEP * unknown.scale());
      points[k] = point.clone();
      points[k][column] = unknown.clamp(point[column] + (k % 2 == 0 ? width : -width));
    }
    double[][] around = at(points, false);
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
    IntList flat = new IntList();
    for (int k = 0; k < wanted.length; k++) {
      int column = wanted[k];
      RealVector below = new ArrayRealVector(around[2 * k + 1]);
      RealVector change = new ArrayRealVector(around[2 * k]).subtract(below);
      double width = points[2 * k][column] - points[2 * k + 1][column];
      if (!(change.getNorm() > Math.min(TOLERANCE, step * step * step) * size)) {
        flat.add(column);
      } else if (widening == 1
          || below
                  .add(change.mapMultiply((point[column] - points[2 * k + 1][column]) / width))
                  .getDistance(new ArrayRealVector(residuals))
              < STRAIGHT * change.getNorm()) {
        jacobian.setColumnVector(column, change.mapDivide(width));
      }
    }
    return flat.toArray();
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
