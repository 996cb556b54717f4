package org.qssc.internal.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.Decimal;

/**
 * Columns of numbers over time, or over the paths' numbers. In a sweep, the first so many columns
 * are the swept parameters.
 */
public record Sheet(double[] times, List<Series> series, int swept, boolean ofPaths) {
  public record Series(String name, String unit, boolean stepwise, double[] values) {
    String label() {
      return unit.isEmpty() ? name : name + " [" + unit + "]";
    }
  }

  /** The rows of one point of a sweep, and what is swept there. */
  record Stretch(int from, int to, String label) {
    double[] of(double[] values) {
      return Arrays.copyOfRange(values, from, to);
    }
  }

  public List<Series> variables() {
    return series.subList(swept, series.size());
  }

  public @Nullable Series find(String name) {
    return series.stream().filter(one -> one.name.equals(name)).findFirst().orElse(null);
  }

  List<Stretch> stretches() {
    List<Stretch> stretches = new ArrayList<>();
    for (int from = 0, to = 1; to <= times.length; to++) {
      int row = to;
      if (to == times.length
          || series.stream().limit(swept).anyMatch(one -> one.values[row] != one.values[row - 1])) {
        stretches.add(new Stretch(from, to, label(from, 0)));
        from = to;
      }
    }
    return stretches;
  }

  /** The swept values in a row, from one of them on. */
  String label(int row, int first) {
    return series.subList(first, swept).stream()
        .map(one -> ", " + one.name + "=" + Decimal.toString(one.values[row]))
        .collect(Collectors.joining());
  }

  /** Either end may be NaN. */
  Sheet between(double from, double to) {
    int[] rows =
        IntStream.range(0, times.length)
            .filter(
                row -> !(times[row] < from - Plan.slack(from) || times[row] > to + Plan.slack(to)))
            .toArray();
    if (rows.length == 0) {
      throw new SettingException(
          "there are no rows to plot" + (times.length == 0 ? "" : " in that range of time"));
    }
    return rows.length == times.length
        ? this
        : new Sheet(
            pick(times, rows),
            series.stream()
                .map(one -> new Series(one.name, one.unit, one.stepwise, pick(one.values, rows)))
                .toList(),
            swept,
            ofPaths);
  }

  public static double[] pick(double[] values, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
  }
}
