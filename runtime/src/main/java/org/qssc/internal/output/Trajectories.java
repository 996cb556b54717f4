package org.qssc.internal.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.qssc.SettingException;
import org.qssc.internal.run.Header;
import org.qssc.internal.run.Recording;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;

/**
 * Makes the figure of a result over time: one path, an ensemble with bands, or a sweep with a curve
 * for each point.
 */
public final class Trajectories {
  public static final int MAX_CURVES = 12;

  /** Enough columns for that many curves with their bands and swept parameters. */
  public static final int MAX_COLUMNS = 128;

  private final List<Header.Column> columns;
  private final Recording recording;
  private final double[] times;

  /** The rows at which time starts again, and the end. */
  private final List<Integer> breaks = new ArrayList<>(List.of(0));

  public Trajectories(List<Header.Column> columns, Recording recording) {
    this.columns = columns;
    this.recording = recording;
    times = recording.times();
    for (int row = 1; row <= times.length; row++) {
      if (row == times.length || times[row] < times[row - 1]) {
        breaks.add(row);
      }
    }
  }

  /**
   * The first {@code swept} columns label the points of a sweep; −1 has them recognised by being
   * constant within each.
   */
  public Figure figure(String title, int swept, Notes notes) {
    int labels = swept >= 0 ? swept : countLabels();
    List<Figure.Curve> curves = new ArrayList<>();
    Set<String> units = new LinkedHashSet<>();
    Set<String> names = new LinkedHashSet<>();
    for (int k = labels; k < recording.names().size(); k++) {
      Header.Column column = columns.get(k);
      for (int part = 1; part < breaks.size() && !isBand(column.name()); part++) {
        if (curves.size() == MAX_CURVES) {
          notes.add(
              "note: the plot shows the first "
                  + MAX_CURVES
                  + " curves; choose others with --vars");
          break;
        }
        units.add(column.unit());
        names.add(column.name());
        curves.add(curve(k, labels, breaks.get(part - 1), breaks.get(part)));
      }
    }
    if (curves.isEmpty()) {
      throw new SettingException("the result has nothing to plot");
    }
    String unit = units.size() == 1 ? units.iterator().next() : "";
    return new Figure(
        title,
        "time",
        labelled(names.size() == 1 ? names.iterator().next() : "value", unit),
        false,
        false,
        curves);
  }

  private int countLabels() {
    int labels = 0;
    while (breaks.size() > 2
        && labels + 1 < recording.names().size()
        && isConstantInParts(recording.values(labels))) {
      labels++;
    }
    return labels;
  }

  private boolean isConstantInParts(double[] values) {
    return IntStream.range(1, values.length)
        .allMatch(row -> values[row] == values[row - 1] || times[row] < times[row - 1]);
  }

  private boolean isBand(String name) {
    int open = name.indexOf('(');
    return open > 0
        && !name.startsWith("mean(")
        && recording.names().contains("mean" + name.substring(open));
  }

  private Figure.Curve curve(int column, int labels, int from, int to) {
    Header.Column described = columns.get(column);
    StringBuilder name = new StringBuilder(labelled(described.name(), described.unit()));
    double[] y = part(column, from, to);
    double[] low = new double[0];
    double[] high = low;
    if (described.name().startsWith("mean(")) {
      String inner = described.name().substring("mean".length());
      List<Integer> quantiles =
          IntStream.range(0, recording.names().size())
              .filter(k -> recording.names().get(k).matches("q[-0-9.e]+" + Pattern.quote(inner)))
              .boxed()
              .toList();
      int deviation = recording.names().indexOf("sd" + inner);
      if (quantiles.size() > 1) {
        low = part(quantiles.get(0), from, to);
        high = part(quantiles.get(quantiles.size() - 1), from, to);
        name.append(", ")
            .append(recording.names().get(quantiles.get(0)).replace(inner, ""))
            .append(" to ")
            .append(recording.names().get(quantiles.get(quantiles.size() - 1)).replace(inner, ""));
      } else if (deviation >= 0) {
        double[] spread = part(deviation, from, to);
        low = IntStream.range(0, y.length).mapToDouble(k -> y[k] - spread[k]).toArray();
        high = IntStream.range(0, y.length).mapToDouble(k -> y[k] + spread[k]).toArray();
        name.append(" ± sd");
      }
    }
    for (int k = 0; k < labels; k++) {
      name.append(", ")
          .append(columns.get(k).name())
          .append('=')
          .append(Decimal.toString(recording.values(k)[from]));
    }
    return new Figure.Curve(
        name.toString(),
        described.stepwise() ? Figure.Style.STEPS : Figure.Style.LINE,
        Arrays.copyOfRange(times, from, to),
        y,
        low,
        high);
  }

  private double[] part(int column, int from, int to) {
    return Arrays.copyOfRange(recording.values(column), from, to);
  }

  private static String labelled(String name, String unit) {
    return unit.isEmpty() ? name : name + " [" + unit + "]";
  }
}
