package org.qssc.internal.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.internal.meta.ElementName;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;

/** Makes each kind of picture from a sheet. */
public final class Pictures {

  private static final int PROFILES = 5;
  private static final int MOST_BARS = 60;

  /** Swept values that span this ratio, in even factors, get a logarithmic axis. */
  private static final double WIDE_RATIO = 50;

  private final Sheet sheet;
  private final Notes notes;

  /** Either end of the range of time may be NaN. */
  public Pictures(Sheet whole, double from, double to, Notes notes) {
    if (whole.ofPaths() && !(Double.isNaN(from) && Double.isNaN(to))) {
      throw new SettingException("--from and --to cut out a range of time, and finals have none");
    }
    sheet = whole.between(from, to);
    this.notes = notes;
    if (sheet.variables().isEmpty()) {
      throw new SettingException("the result has nothing to plot");
    }
  }

  public Figure of(String kind, String title, @Nullable Sheet data) {
    List<Figure.Panel> panels =
        switch (kind) {
          case "sweep" -> sweeps();
          case "histogram" -> sheet.variables().stream().map(this::histogram).toList();
          case "profile" -> arrays().stream().map(this::profile).toList();
          case "heat" -> arrays().stream().map(this::heat).toList();
          case "raster" ->
              throw new SettingException(
                  "a raster is drawn from an event log: run with --event-log FILE, then qssc plot FILE");
          default ->
              new Trajectories(sheet, notes)
                  .panels(
                      data == null
                          ? null
                          : data.between(
                              sheet.times()[0], Arrays.stream(sheet.times()).max().orElseThrow()));
        };
    if (panels.size() > Trajectories.MOST_PANELS) {
      notes.add(
          "note: the plot shows the first "
              + Trajectories.MOST_PANELS
              + " panels; choose other variables with --vars");
    }
    return new Figure(title, panels.subList(0, Math.min(Trajectories.MOST_PANELS, panels.size())));
  }

  private List<Figure.Panel> sweeps() {
    if (sheet.swept() == 0) {
      throw new SettingException("--kind sweep needs the result of a --sweep");
    }
    return sheet.variables().stream().map(this::sweep).toList();
  }

  /**
   * Against the first swept parameter: a result's last row, or the mean and band of the finals'
   * paths.
   */
  private Figure.Panel sweep(Sheet.Series series) {
    Sheet.Series axis = sheet.series().get(0);
    Map<String, List<Sheet.Stretch>> lines = new LinkedHashMap<>();
    sheet.stretches().stream()
        .sorted(Comparator.comparingDouble(point -> axis.values()[point.from()]))
        .forEach(
            point ->
                lines
                    .computeIfAbsent(sheet.label(point.from(), 1), label -> new ArrayList<>())
                    .add(point));
    List<Figure.Curve> curves = new ArrayList<>();
    lines.forEach(
        (label, points) -> {
          List<double[]> samples =
              points.stream()
                  .map(
                      point ->
                          Arrays.stream(
                                  series.values(),
                                  sheet.ofPaths() ? point.from() : point.to() - 1,
                                  point.to())
                              .sorted()
                              .toArray())
                  .toList();
          boolean spread = samples.get(0).length > 1;
          curves.add(
              new Figure.Curve(
                  series.name() + (spread ? ", q0.05 to q0.95" : "") + label,
                  label,
                  Figure.Style.POINTS,
                  points.stream().mapToDouble(point -> axis.values()[point.from()]).toArray(),
                  samples.stream()
                      .mapToDouble(values -> Arrays.stream(values).average().orElseThrow())
                      .toArray(),
                  spread ? quantile(samples, 0.05) : new double[0],
                  spread ? quantile(samples, 0.95) : new double[0]));
        });
    if (curves.stream()
        .flatMapToDouble(curve -> Arrays.stream(curve.y()))
        .anyMatch(Double::isNaN)) {
      notes.add(
          "note: the plot leaves out the points at which " + series.name() + " lacks a value");
    }
    double[] x = curves.get(0).x();
    boolean logarithmic =
        x.length > 2
            && x[0] > 0
            && x[x.length - 1] > WIDE_RATIO * x[0]
            && x[x.length / 2] < x[x.length - 1] / 4;
    return new Figure.Panel(
        axis.label(), series.label(), logarithmic, false, firstFew(curves), null);
  }

  private <T> List<T> firstFew(List<T> ofSweep) {
    if (ofSweep.size() > Trajectories.MOST_CURVES) {
      notes.add(
          "note: the plot shows the first "
              + Trajectories.MOST_CURVES
              + " of the sweep's "
              + ofSweep.size()
              + " curves; sweep fewer values");
    }
    return ofSweep.subList(0, Math.min(ofSweep.size(), Trajectories.MOST_CURVES));
  }

  private static double[] quantile(List<double[]> samples, double share) {
    return samples.stream()
        .mapToDouble(sorted -> sorted[(int) Math.ceil(share * sorted.length) - 1])
        .toArray();
  }

  /** Whole numbers get bars of a whole width, centred on them. */
  private Figure.Panel histogram(Sheet.Series series) {
    double[] all = Arrays.stream(series.values()).filter(Double::isFinite).sorted().toArray();
    if (all.length == 0) {
      throw new SettingException(series.name() + " has no values");
    }
    boolean whole = Arrays.stream(all).allMatch(value -> value == Math.rint(value));
    double range = all[all.length - 1] - all[0];
    double rough =
        range
            / Math.min(
                MOST_BARS, Math.ceil(Math.sqrt((double) all.length / sheet.stretches().size())));
    double width =
        whole ? Math.max(1, Math.ceil(rough)) : range == 0 ? Math.abs(all[0]) / MOST_BARS : rough;
    double first = all[0] - (whole ? 0.5 : width / 2);
    double[] edges =
        IntStream.rangeClosed(0, (int) ((all[all.length - 1] - first) / width) + 1)
            .mapToDouble(bar -> first + bar * width)
            .toArray();
    return new Figure.Panel(
        series.label(),
        sheet.ofPaths() ? "paths" : "rows",
        firstFew(sheet.stretches()).stream()
            .map(
                stretch -> {
                  double[] counts = new double[edges.length];
                  Arrays.stream(stretch.of(series.values()))
                      .filter(Double::isFinite)
                      .forEach(value -> counts[(int) ((value - first) / width)]++);
                  return Figure.Curve.of(
                      series.name() + stretch.label(), Figure.Style.BARS, edges, counts);
                })
            .toList());
  }

  private Collection<List<Sheet.Series>> arrays() {
    Map<String, List<Sheet.Series>> arrays = new LinkedHashMap<>();
    sheet.variables().stream()
        .filter(series -> series.name().contains("["))
        .forEach(
            series ->
                arrays
                    .computeIfAbsent(ElementName.bare(series.name()), name -> new ArrayList<>())
                    .add(series));
    if (arrays.isEmpty() || sheet.swept() > 0) {
      throw new SettingException(
          "this kind of picture needs an array among the columns, and no sweep");
    }
    for (List<Sheet.Series> array : arrays.values()) {
      array.sort((one, other) -> Arrays.compare(subscripts(one), subscripts(other)));
    }
    return arrays.values();
  }

  private static double[] subscripts(Sheet.Series element) {
    return Sheets.subscripts(element.name());
  }

  private static String nameOf(List<Sheet.Series> array) {
    return new Sheet.Series(
            ElementName.bare(array.get(0).name()), array.get(0).unit(), false, new double[0])
        .label();
  }

  /** Elements stand at the one subscript in which they differ, or else in their order. */
  private static double[] indices(List<Sheet.Series> array) {
    List<double[]> all = array.stream().map(Pictures::subscripts).toList();
    int rank = all.stream().mapToInt(own -> own.length).min().orElseThrow();
    for (int d = rank - 1; d >= 0; d--) {
      int dimension = d;
      double[] indices = all.stream().mapToDouble(own -> own[dimension]).toArray();
      if (IntStream.range(1, indices.length).allMatch(k -> indices[k] > indices[k - 1])) {
        return indices;
      }
    }
    return IntStream.rangeClosed(1, array.size()).asDoubleStream().toArray();
  }

  private Figure.Panel profile(List<Sheet.Series> array) {
    int last = sheet.times().length - 1;
    double[] indices = indices(array);
    return new Figure.Panel(
        "index",
        nameOf(array),
        IntStream.range(0, PROFILES)
            .map(k -> (int) ((long) last * k / (PROFILES - 1)))
            .distinct()
            .mapToObj(
                row ->
                    Figure.Curve.of(
                        "time " + Decimal.rounded(sheet.times()[row], 4),
                        Figure.Style.LINE,
                        indices,
                        array.stream().mapToDouble(series -> series.values()[row]).toArray()))
            .toList());
  }

  private Figure.Panel heat(List<Sheet.Series> array) {
    return new Figure.Panel(
        "time",
        Figure.INDEX,
        false,
        false,
        List.of(),
        new Figure.Heat(
            nameOf(array),
            sheet.times(),
            indices(array),
            array.stream().map(Sheet.Series::values).toArray(double[][]::new)));
  }
}
