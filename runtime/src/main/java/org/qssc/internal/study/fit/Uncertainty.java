package org.qssc.internal.study.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.linear.DiagonalMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The covariance of a least-squares fit, from its Jacobian. Each column of the data has a variance
 * of its own, which its residuals tell, so weights need only be right within a column. Directions
 * in which the model does not change are found by a singular value decomposition.
 */
final class Uncertainty {
  /** A parameter with less than this share in such a direction is not part of it. */
  private static final double INVOLVED = 0.05;

  /** Each lists parameters that can change together without the model changing. */
  final List<List<Integer>> blindSpots = new ArrayList<>();

  final RealMatrix covariance;
  final int freedom;

  /**
   * Under {@code blur}, a singular value of the Jacobian with columns of length 1 is the error of
   * its differences.
   */
  Uncertainty(RealMatrix jacobian, double[] residuals, int[] columnOf, double blur) {
    int count = jacobian.getColumnDimension();
    RealMatrix scaling =
        new DiagonalMatrix(
            IntStream.range(0, count)
                .mapToDouble(k -> jacobian.getColumnVector(k).getNorm())
                .map(norm -> norm == 0 ? 1 : 1 / norm)
                .toArray());
    SingularValueDecomposition parts = new SingularValueDecomposition(jacobian.multiply(scaling));
    double[] inverse = parts.getSingularValues();
    for (int k = 0; k < count; k++) {
      double[] direction = parts.getV().getColumn(k);
      inverse[k] = inverse[k] < blur ? 0 : 1 / inverse[k];
      if (inverse[k] == 0) {
        blindSpots.add(
            IntStream.range(0, count)
                .filter(j -> Math.abs(direction[j]) > INVOLVED)
                .boxed()
                .toList());
      }
    }
    freedom = residuals.length - count + blindSpots.size();
    RealMatrix response =
        scaling
            .multiply(parts.getV())
            .multiply(new DiagonalMatrix(inverse))
            .multiply(parts.getUT());
    int columns = Arrays.stream(columnOf).max().orElse(0) + 1;
    double[] squares = new double[columns];
    double[] room = new double[columns];
    for (int row = 0; row < residuals.length; row++) {
      squares[columnOf[row]] += residuals[row] * residuals[row];
      room[columnOf[row]] +=
          1 - jacobian.getRowVector(row).dotProduct(response.getColumnVector(row));
    }
    // A column that the fit passes through says nothing of its own noise.
    double pooled = Arrays.stream(squares).sum() / freedom;
    RealMatrix spread = response.copy();
    for (int row = 0; row < residuals.length; row++) {
      spread.setColumnVector(
          row,
          response
              .getColumnVector(row)
              .mapMultiply(
                  room[columnOf[row]] > 2 ? squares[columnOf[row]] / room[columnOf[row]] : pooled));
    }
    covariance = spread.multiply(response.transpose());
  }

  double standardError(int k) {
    return blindSpots.stream().anyMatch(spot -> spot.contains(k))
        ? Double.POSITIVE_INFINITY
        : Math.sqrt(covariance.getEntry(k, k));
  }

  double correlation(int one, int other) {
    return one == other
        ? 1
        : Double.isFinite(standardError(one) + standardError(other))
            ? covariance.getEntry(one, other) / (standardError(one) * standardError(other))
            : Double.NaN;
  }

  /** How many standard errors an interval of 95 % reaches to either side. */
  double reach() {
    return freedom > 0
        ? new TDistribution(null, freedom).inverseCumulativeProbability(0.975)
        : Double.NaN;
  }
}
