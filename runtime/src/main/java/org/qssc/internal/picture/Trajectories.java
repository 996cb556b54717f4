package org.qssc.internal.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.internal.meta.ElementName;
import org.qssc.internal.table.Headings;
import org.qssc.internal.table.Units;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;

/**
 * Curves over time: of one path, of an ensemble with bands, or of each point of a sweep, and data
 * over them.
 */
final class Trajectories {
  /** A curve whose range is this many times smaller than its panel's would look flat. */
  private static final double FLAT = 12;

  static final int MOST_PANELS = 6;
  static final int MOST_CURVES = 12;

  private static final class Group {
    final String unit;
    final Set<String> names = new LinkedHashSet<>();
    final List<Figure.Curve> curves = new ArrayList<>();
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    double narrowest = Double.POSITIVE_INFINITY;

    Group(String unit) {
      this.unit = unit;
    }

    /** A constant has no shape to lose, but its size may still vanish. */
    static double extent(DoubleSummaryStatistics range) {
      return range.getMax() > range.getMin()
          ? range.getMax() - range.getMin()
          : range.getMax() == 0 ? Double.POSITIVE_INFINITY : Math.abs(range.getMax());
    }

    double flattening(DoubleSummaryStatistics range) {
      return (Math.max(high, range.getMax()) - Math.min(low, range.getMin()))
          / Math.min(narrowest, extent(range));
    }

    void widen(DoubleSummaryStatistics range) {
      low = Math.min(low, range.getMin());
      high = Math.max(high, range.getMax());
      narrowest = Math.min(narrowest, extent(range));
    }
  }

  private final Sheet sheet;
  private final Notes notes;

  Trajectories(Sheet sheet, Notes notes) {
    this.sheet = sheet;
    this.notes = notes;
  }

  /**
   * Variables share a panel if they have one unit, and neither flattens the other. An array's
   * elements stay together.
   */
  List<Figure.Panel> panels(@Nullable Sheet data) {
    List<Group> groups = new ArrayList<>();
    Map<String, List<Sheet.Series>> arrays = new LinkedHashMap<>();
    List<Sheet.Series> shown =
        sheet.variables().stream().filter(series -> !isBand(series.name())).toList();
    List<Sheet.Stretch> stretches = sheet.stretches();
    shown.stream()
        .limit(MOST_CURVES)
        .forEach(
            series ->
                arrays
                    .computeIfAbsent(ElementName.bare(series.name()), name -> new ArrayList<>())
                    .add(series));
    if (shown.size() > MOST_CURVES || stretches.size() > MOST_CURVES) {
      notes.add(
          "note: the plot shows the first "
              + MOST_CURVES
              + " variables and points of a sweep; choose others with --vars, or an array's --kind heat");
    }
    arrays.forEach(
        (name, elements) -> {
          String unit = elements.get(0).unit();
          DoubleSummaryStatistics range =
              elements.stream()
                  .flatMapToDouble(series -> Arrays.stream(series.values()))
                  .filter(Double::isFinite)
                  .summaryStatistics();
          Group group =
              groups.stream()
                  .limit(MOST_PANELS)
                  .filter(
                      other ->
                          stretches.size() == 1
                              && other.unit.equals(unit)
                              && (groups.size() >= MOST_PANELS
                                  || !(other.flattening(range) > FLAT)))
                  .min(Comparator.comparingDouble(other -> other.flattening(range)))
                  .orElse(new Group(unit));
          if (group.names.isEmpty()) {
            groups.add(group);
          }
          group.widen(range);
          group.names.add(name);
          for (Sheet.Series series : elements) {
            stretches.stream()
                .limit(MOST_CURVES)
                .forEach(
                    stretch ->
                        group.curves.add(
                            curve(series, stretch, stretches.size() > 1 && elements.size() == 1)));
            addData(series, data, group.curves);
          }
        });
    if (data != null
        && groups.stream()
            .flatMap(group -> group.curves.stream())
            .noneMatch(curve -> curve.style() == Figure.Style.DOTS)) {
      throw new SettingException("no column of the data has the name of a variable in the plot");
    }
    return groups.stream()
        .map(
            group ->
                new Figure.Panel(
                    "time",
                    (group.names.size() > 3 ? "value" : String.join(", ", group.names))
                        + (group.unit.isEmpty() ? "" : " [" + group.unit + "]"),
                    group.curves))
        .toList();
  }

  private void addData(Sheet.Series series, @Nullable Sheet data, List<Figure.Curve> curves) {
    String name = series.name().replaceAll("^mean\\((.*)\\)$", "$1");
    List<Integer> found =
        data == null
            ? List.of()
            : new Headings(data.series().stream().map(Sheet.Series::name).toList()).matching(name);
    if (data != null && !found.isEmpty()) {
      Units.warnOfConflict(
          "the data", name, data.series().get(found.get(0)).unit(), series.unit(), notes);
      curves.add(
          new Figure.Curve(
              name + ", data",
              series.name(),
              Figure.Style.DOTS,
              data.times(),
              data.series().get(found.get(0)).values(),
              new double[0],
              new double[0]));
    }
  }

  private boolean isBand(String name) {
    return Sheets.isSpread(name) && sheet.find("mean" + name.substring(name.indexOf('('))) != null;
  }

  private Figure.Curve curve(Sheet.Series series, Sheet.Stretch stretch, boolean colourByPoint) {
    String name = series.name();
    double[] y = stretch.of(series.values());
    double[] low = new double[0];
    double[] high = low;
    if (name.startsWith("mean(")) {
      String inner = name.substring("mean".length());
      Sheet.Series deviation = sheet.find("sd" + inner);
      List<Sheet.Series> quantiles =
          sheet.series().stream()
              .filter(other -> other.name().matches("q[-0-9.e]+" + Pattern.quote(inner)))
              .sorted(
                  Comparator.comparingDouble(
                      other -> Decimal.parse(other.name().substring(1, other.name().indexOf('(')))))
              .toList();
      if (quantiles.size() > 1) {
        Sheet.Series top = quantiles.get(quantiles.size() - 1);
        low = stretch.of(quantiles.get(0).values());
        high = stretch.of(top.values());
        name +=
            ", "
                + quantiles.get(0).name().replace(inner, "")
                + " to "
                + top.name().replace(inner, "");
      } else if (deviation != null) {
        notes.add(
            "note: the plot has no bands, since those need two quantiles; run with --quantiles 0.05,0.95");
      }
    }
    return new Figure.Curve(
        name + stretch.label(),
        colourByPoint ? stretch.label() : series.name() + stretch.label(),
        series.stepwise() ? Figure.Style.STEPS : Figure.Style.LINE,
        stretch.of(sheet.times()),
        y,
        low,
        high);
  }
}
