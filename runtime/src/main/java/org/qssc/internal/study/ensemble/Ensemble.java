package org.qssc.internal.study.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.RowObserver;
import org.qssc.SettingException;
import org.qssc.SimulationException;
import org.qssc.internal.column.Header;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.CrossCheck;
import org.qssc.internal.study.Executor;
import org.qssc.internal.study.Measured;
import org.qssc.internal.study.Moments;
import org.qssc.internal.study.PathBlock;
import org.qssc.internal.study.PathRange;
import org.qssc.internal.study.SinglePath;
import org.qssc.internal.study.Study;
import org.qssc.internal.util.Decimal;

/**
 * Many paths, summed up as they come: the mean, deviation and quantiles of each column in each row.
 */
public final class Ensemble implements Study {
  private static final int MAX_CELLS = 20_000_000;
  private static final int MAX_QUANTILE_CELLS = 200_000;

  /** The most values that one chunk keeps of its paths. */
  private static final int MAX_KEPT = 1 << 17;

  /**
   * A chunk sums its own paths up. Where its result is large, there are fewer chunks to send and
   * merge.
   */
  private static final int WIDE = 1 << 18;

  private static final int WIDE_CHUNKS = 8;
  private static final int CHUNKS = 32;

  private final Setup setup;
  private final Header single;
  private final double[] probabilities;
  private final int width;
  private final int cells;
  private @Nullable RowObserver finals;
  private boolean checked;
  private Measured measured;
  private final List<String> finalColumns;

  public Ensemble(Setup setup) {
    this.setup = setup;
    SinglePath one = new SinglePath(setup);
    single = one.header();
    measured = one.measured();
    finalColumns = one.finalColumns();
    width = single.columns().size();
    probabilities =
        setup.settings().quantilesOptional && setup.plan().rows() * width > MAX_QUANTILE_CELLS
            ? new double[0]
            : setup.settings().quantiles;
    int most = probabilities.length > 0 ? MAX_QUANTILE_CELLS : MAX_CELLS;
    if (setup.plan().rows() * Math.max(1, width) > most) {
      throw new SettingException(
          "this ensemble has "
              + setup.plan().rows()
              + " rows of "
              + width
              + " variables, and the limit is "
              + most
              + " values; choose fewer with --vars or a longer --interval");
    }
    cells = (int) setup.plan().rows() * width;
    if (!setup.program().info().isRandom()) {
      setup.notes().add("warning: the model has nothing random in it, so all paths are the same");
    }
  }

  @Override
  public Measured measured() {
    return measured;
  }

  @Override
  public List<String> finalColumns() {
    return finalColumns;
  }

  @Override
  public void observeFinals(@Nullable RowObserver observer) {
    finals = observer;
  }

  @Override
  public Header header() {
    List<Header.Column> columns = new ArrayList<>();
    for (Header.Column column : single.columns()) {
      columns.add(column.renamed("mean(" + column.name() + ")"));
      columns.add(column.renamed("sd(" + column.name() + ")"));
      for (double probability : probabilities) {
        columns.add(
            column.renamed("q" + Decimal.toString(probability) + "(" + column.name() + ")"));
      }
    }
    return new Header(columns, List.of(), new double[0]);
  }

  /** What has been gathered so far. */
  private final class Totals implements Consumer<EnsembleJob.Part> {
    final Moments moments = new Moments(cells);
    final Moments measures = new Moments(measured.names().size());
    final Quantiles[] quantiles = new Quantiles[probabilities.length == 0 ? 0 : cells];
    Effort effort = Effort.NONE;
    long paths;

    @Override
    public void accept(EnsembleJob.Part part) {
      moments.merge(part.moments());
      effort = effort.plus(part.effort());
      for (int k = 0; k < quantiles.length * part.paths(); k++) {
        quantiles[k / part.paths()].add(part.kept()[k]);
      }
      for (double[] ofPath : part.measures()) {
        for (int k = 0; k < ofPath.length; k++) {
          measures.add(k, ofPath[k]);
        }
      }
      double[] row = new double[finalColumns.size()];
      for (int path = 0; finals != null && path < part.paths(); path++) {
        for (int column = 0; column < width; column++) {
          row[column] = part.kept()[part.kept().length - (width - column) * part.paths() + path];
        }
        System.arraycopy(part.measures()[path], 0, row, width, row.length - width);
        finals.row((double) (paths + path + 1), row);
      }
      paths += part.paths();
      setup.progress().reached((double) paths / (double) setup.settings().paths);
    }
  }

  @Override
  public Effort run(Executor executor, RowObserver observer) {
    long began = System.nanoTime();
    Totals totals = new Totals();
    Arrays.setAll(totals.quantiles, cell -> new Quantiles());
    int firstKept = probabilities.length > 0 ? 0 : finals != null ? cells - width : cells;
    long largestChunk =
        Math.min(
            PathBlock.LANES,
            MAX_KEPT
                / Math.max(
                    1,
                    probabilities.length > 0
                        ? cells
                        : Math.min(width, MAX_KEPT / PathBlock.LANES)));
    executor.run(
        setup,
        new EnsembleJob(
            PathRange.of(
                1, setup.settings().paths, largestChunk, cells > WIDE ? WIDE_CHUNKS : CHUNKS),
            cells,
            firstKept),
        totals);
    int count = measured.names().size();
    measured =
        new Measured(
            measured.names(),
            IntStream.range(0, count).mapToDouble(totals.measures::mean).toArray(),
            IntStream.range(0, count)
                .mapToDouble(k -> Math.sqrt(totals.measures.variance(k)))
                .toArray());
    double[] values = new double[width * (2 + probabilities.length)];
    for (int row = 0, cell = 0; row < setup.plan().rows(); row++) {
      for (int at = 0; at < values.length; cell++) {
        values[at++] = totals.moments.mean(cell);
        values[at++] = Math.sqrt(totals.moments.variance(cell));
        boolean undefined = Double.isNaN(values[at - 2]);
        if (!undefined && !Double.isFinite(values[at - 1] + values[at - 2])) {
          throw new SimulationException(
              "the spread of "
                  + single.columns().get(cell % width).name()
                  + " at time "
                  + Decimal.toString(setup.plan().rowTime(row))
                  + " is too large to compute: some path of seed "
                  + setup.plan().seed()
                  + " escapes");
        }
        for (double quantile :
            probabilities.length == 0 ? probabilities : totals.quantiles[cell].at(probabilities)) {
          values[at++] = undefined ? Double.NaN : quantile;
        }
      }
      setup.checkCancelled();
      observer.row(setup.plan().rowTime(row), values);
    }
    Effort effort = totals.effort.taking(System.nanoTime() - began);
    if (!checked && CrossCheck.applies(setup)) {
      checked = true;
      new SinglePath(setup).run(executor, (time, row) -> {});
    }
    return effort;
  }
}
