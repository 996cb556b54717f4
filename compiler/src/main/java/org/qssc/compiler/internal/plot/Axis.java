package org.qssc.compiler.internal.plot;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.qssc.internal.util.Decimal;

/**
 * Maps values to pixels, and chooses round ticks. The ends are logarithms on a logarithmic axis.
 * One of whole numbers has no ticks between those.
 */
record Axis(double low, double high, boolean logarithmic, boolean whole, double from, double to) {
  /** A range of less than this share of the values is rounding. */
  private static final double LEAST_RANGE = 1e-13;

  static Axis over(
      DoubleStream values, boolean logarithmic, double margin, double from, double to) {
    boolean[] allWhole = {true};
    DoubleSummaryStatistics range =
        values
            .peek(value -> allWhole[0] &= value == Math.rint(value))
            .map(value -> logarithmic ? Math.log10(value) : value)
            .filter(Double::isFinite)
            .summaryStatistics();
    double low = range.getCount() == 0 ? 0 : Math.max(range.getMin(), -Double.MAX_VALUE / 4);
    double high = range.getCount() == 0 ? 0 : Math.min(range.getMax(), Double.MAX_VALUE / 4);
    double size = Math.max(Math.abs(low), Math.abs(high));
    double pad =
        high - low > LEAST_RANGE * size + Double.MIN_NORMAL
            ? margin * (high - low)
            : size < Double.MIN_NORMAL || logarithmic ? 1 : size / 10;
    boolean whole = high > low && allWhole[0];
    return new Axis(low - pad, high + pad, logarithmic, whole, from, to);
  }

  /** For cells that stand at rising indices. */
  static Axis overCells(double[] indices, double from, double to) {
    return new Axis(indices[0] - 0.5, indices[indices.length - 1] + 0.5, false, true, from, to);
  }

  /** NaN for a value that it cannot show. */
  double pixel(double value) {
    double pixel =
        from + ((logarithmic ? Math.log10(value) : value) - low) / (high - low) * (to - from);
    return Double.isFinite(pixel) && Math.abs(value) <= Double.MAX_VALUE / 4 ? pixel : Double.NaN;
  }

  double value(double pixel) {
    return low + (pixel - from) / (to - from) * (high - low);
  }

  /** By their labels, about so many pixels apart. */
  Map<String, Double> ticks(double spacing) {
    double wanted = Math.max(2, Math.abs(to - from) / spacing);
    Map<String, Double> ticks = new LinkedHashMap<>();
    if (logarithmic && high - low >= 1) {
      int stride = (int) Math.ceil((high - low) / wanted);
      for (int power = (int) Math.floor(low); power <= high; power++) {
        for (int digit : high - low < wanted / 2 ? new int[] {1, 2, 5} : new int[] {1}) {
          double value = Double.parseDouble(digit + "e" + power);
          if (power % stride == 0 && Math.log10(value) >= low && Math.log10(value) <= high) {
            ticks.put(Decimal.toString(value), value);
          }
        }
      }
      return ticks;
    }
    double first = logarithmic ? Math.pow(10, low) : low;
    double last = logarithmic ? Math.pow(10, high) : high;
    double apart = Math.max((last - first) / wanted, whole ? 1 : 0);
    int power = (int) Math.floor(Math.log10(apart));
    double rough = apart / Math.pow(10, power);
    BigDecimal step =
        BigDecimal.valueOf(rough < 1.5 ? 1 : rough < 3.5 ? 2 : rough < 7.5 ? 5 : 10, -power);
    for (long k = (long) Math.ceil(first / step.doubleValue());
        (double) k * step.doubleValue() <= last + 1e-9 * (last - first);
        k++) {
      double value = step.multiply(BigDecimal.valueOf(k)).doubleValue();
      ticks.put(Decimal.toString(value), value);
    }
    return ticks;
  }
}
