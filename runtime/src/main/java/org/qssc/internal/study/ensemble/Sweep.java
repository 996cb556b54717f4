package org.qssc.internal.study.ensemble;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.ModelException;
import org.qssc.RowObserver;
import org.qssc.SettingException;
import org.qssc.SimulationException;
import org.qssc.internal.column.Header;
import org.qssc.internal.meta.Overrides;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.Executor;
import org.qssc.internal.study.Job;
import org.qssc.internal.study.LocalExecutor;
import org.qssc.internal.study.Measured;
import org.qssc.internal.study.Study;
import org.qssc.internal.util.Decimal;

/**
 * A study at every combination of some parameters' values, as one table with a column for each. All
 * points share the seed.
 */
public final class Sweep implements Study {
  private static final int MAX_POINTS = 1_000_000;

  /** One parameter and its values. */
  public record Axis(String name, double[] values) implements Serializable {
    /** Reads NAME=a,b,c or NAME=from:step:to. */
    public static Axis parse(String text) {
      int equals = text.indexOf('=');
      boolean range = text.indexOf(':', equals) >= 0;
      String[] parts = text.substring(equals + 1).split(range ? ":" : ",", -1);
      double[] numbers =
          Arrays.stream(parts)
              .map(String::strip)
              .mapToDouble(
                  part -> part.equals("true") ? 1 : part.equals("false") ? 0 : Decimal.parse(part))
              .toArray();
      if (equals < 1
          || Arrays.stream(numbers).anyMatch(Double::isNaN)
          || (range && parts.length != 3)) {
        throw new SettingException(
            "--sweep " + text + " is neither NAME=a,b,c nor NAME=from:step:to");
      }
      if (range) {
        double count = Math.floor((numbers[2] - numbers[0]) / numbers[1] + 1e-9) + 1;
        if (!(count >= 1 && count <= MAX_POINTS)) {
          throw new SettingException(
              "--sweep " + text + " must have from 1 to " + MAX_POINTS + " values; check its step");
        }
        if (count == 1 && numbers[2] != numbers[0]) {
          throw new SettingException(
              "--sweep " + text + " has only one value; a range is from:step:to");
        }
        // In decimals, so that 0:0.1:1 has 0.3 and not 0.30000000000000004.
        BigDecimal from = new BigDecimal(Decimal.toString(numbers[0]));
        BigDecimal step = new BigDecimal(Decimal.toString(numbers[1]));
        numbers =
            IntStream.range(0, (int) count)
                .mapToDouble(k -> from.add(step.multiply(BigDecimal.valueOf(k))).doubleValue())
                .toArray();
      }
      return new Axis(text.substring(0, equals).strip(), numbers);
    }
  }

  /**
   * One point's rows, each starting with its time; its paths' last rows, each starting with its
   * number; and its values with its measures.
   */
  private record Table(double[][] rows, double[][] finals, double[] summary, Effort effort)
      implements Serializable {}

  private record Points(Axis[] axes, long chunks, String[] columns, boolean withFinals)
      implements Job<Table> {
    @Override
    public LongFunction<Table> worker(Setup setup) {
      return point -> run(setup, point, new LocalExecutor());
    }

    double[] values(long point) {
      double[] values = new double[axes.length];
      long rest = point;
      for (int k = axes.length - 1; k >= 0; k--) {
        values[k] = axes[k].values[(int) (rest % axes[k].values.length)];
        rest /= axes[k].values.length;
      }
      return values;
    }

    Settings settings(Setup setup, long point) {
      Settings settings = setup.settings().copy();
      double[] values = values(point);
      for (int k = 0; k < axes.length; k++) {
        settings.set(axes[k].name, Decimal.toString(values[k]));
      }
      return settings;
    }

    Table run(Setup setup, long point, Executor executor) {
      Settings settings = settings(setup, point);
      double[] swept = values(point);
      String where =
          "\nThis was the sweep's point "
              + Arrays.stream(axes)
                  .map(axis -> axis.name + "=" + settings.values().get(axis.name))
                  .collect(Collectors.joining(", "));
      try {
        Study study = Studies.of(setup.variant(settings, setup.notes().about(where)));
        if (!study.header().names().equals(List.of(columns))) {
          throw new SettingException(
              "the columns change from point to point; choose some that all points have with --vars"
                  + where);
        }
        List<double[]> rows = new ArrayList<>();
        List<double[]> finals = new ArrayList<>();
        study.observeFinals(
            withFinals
                ? (path, values) -> finals.add(joined(new double[] {path}, swept, values))
                : null);
        Effort effort =
            study.run(
                executor, (time, values) -> rows.add(joined(new double[] {time}, swept, values)));
        double[] measures = study.measured().values();
        return new Table(
            rows.stream().map(row -> joined(row, measures)).toArray(double[][]::new),
            finals.toArray(new double[0][]),
            joined(swept, measures),
            effort);
      } catch (SimulationException e) {
        throw new SimulationException(e.getMessage() + where);
      } catch (ModelException e) {
        throw new ModelException(e.getMessage() + where);
      }
    }
  }

  private final Setup setup;
  private Points points;
  private final List<String> finalColumns = new ArrayList<>();
  private final List<String> summaryColumns = new ArrayList<>();
  private final List<double[]> summaries = new ArrayList<>();
  private @Nullable RowObserver finals;
  private final Header header;

  public Sweep(Setup setup, List<Axis> axes) {
    this.setup = setup;
    double count = axes.stream().mapToDouble(axis -> axis.values.length).reduce(1, (a, b) -> a * b);
    if (count > MAX_POINTS || axes.stream().map(Axis::name).distinct().count() < axes.size()) {
      throw new SettingException(
          "a sweep names each parameter once, and has at most " + MAX_POINTS + " points");
    }
    for (Axis axis : axes) {
      ValueType type =
          setup.program().variable(setup.program().element(axis.name).variable()).type();
      Arrays.stream(axis.values)
          .forEach(value -> Overrides.number(axis.name, type, Decimal.toString(value)));
    }
    Axis[] all = axes.toArray(new Axis[0]);
    Study first =
        Studies.of(setup.variant(new Points(all, 1, new String[0], false).settings(setup, 0)));
    Header inner = first.header();
    points = new Points(all, (long) count, inner.names().toArray(new String[0]), false);
    List<Header.Column> columns = new ArrayList<>();
    for (Axis axis : axes) {
      columns.add(
          new Header.Column(
              inner.names().contains(axis.name) ? "start(" + axis.name + ")" : axis.name,
              setup.program().variable(setup.program().element(axis.name).variable()).unit(),
              "",
              true));
    }
    columns.forEach(column -> summaryColumns.add(column.name()));
    summaryColumns.forEach(
        name ->
            finalColumns.add(first.finalColumns().contains(name) ? "start(" + name + ")" : name));
    finalColumns.addAll(first.finalColumns());
    summaryColumns.addAll(first.measured().names());
    columns.addAll(inner.columns());
    // An ensemble has mean(x) already, and the mean of a measure over its paths reads alike.
    first
        .measured()
        .names()
        .forEach(
            name ->
                columns.add(
                    new Header.Column(
                        setup.settings().paths > 0 ? "mean(" + name + ")" : name, "", "", true)));
    header = new Header(columns, List.of(), new double[0]);
  }

  public static Study create(Setup setup, List<String> axes) {
    return new Sweep(setup, axes.stream().map(Axis::parse).toList());
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Effort run(Executor executor, RowObserver observer) {
    long began = System.nanoTime();
    List<Effort> efforts = new ArrayList<>();
    summaries.clear();
    Consumer<Table> write =
        table -> {
          for (double[] row : table.rows) {
            observer.row(row[0], Arrays.copyOfRange(row, 1, row.length));
          }
          for (double[] row : table.finals) {
            Objects.requireNonNull(finals).row(row[0], Arrays.copyOfRange(row, 1, row.length));
          }
          summaries.add(table.summary);
          efforts.add(table.effort);
          setup.progress().reached((double) efforts.size() / (double) points.chunks);
        };
    if (setup.settings().paths == 0) {
      executor.run(setup, points, write);
    }
    // An ensemble keeps all cores busy by itself.
    for (long point = 0; setup.settings().paths > 0 && point < points.chunks; point++) {
      write.accept(points.run(setup, point, executor));
    }
    return efforts.stream().reduce(Effort.NONE, Effort::plus).taking(System.nanoTime() - began);
  }

  private static double[] joined(double[]... parts) {
    double[] all = new double[0];
    for (double[] part : parts) {
      all = Arrays.copyOf(all, all.length + part.length);
      System.arraycopy(part, 0, all, all.length - part.length, part.length);
    }
    return all;
  }

  /** Each point has its own; see {@link #summaries}. */
  @Override
  public Measured measured() {
    return Measured.NONE;
  }

  @Override
  public List<String> finalColumns() {
    return finalColumns;
  }

  @Override
  public void observeFinals(@Nullable RowObserver observer) {
    finals = observer;
    points = new Points(points.axes, points.chunks, points.columns, observer != null);
  }

  /** The swept parameters, and then the measures. */
  public List<String> summaryColumns() {
    return summaryColumns;
  }

  /** A row of those for each point. */
  public List<double[]> summaries() {
    return summaries;
  }
}
