package org.qssc.internal.study.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qssc.RowObserver;
import org.qssc.SettingException;
import org.qssc.SimulationException;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.Header;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.CrossCheck;
import org.qssc.internal.study.Executor;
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

  private final Setup setup;
  private final Header single;
  private final double[] probabilities;
  private final int width;
  private final int cells;
  private @Nullable RowObserver finals;
  private boolean checked;

  public Ensemble(Setup setup) {
    this.setup = setup;
    single = new SinglePath(setup).header();
    probabilities = setup.settings().quantiles;
    width = single.columns().size();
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

  /** The columns of one path. */
  public Header pathHeader() {
    return single;
  }

  /** Passes on each path's last row, with its number in the place of the time. */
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
      double[] row = new double[width];
      for (int path = 0; finals != null && path < part.paths(); path++) {
        for (int column = 0; column < width; column++) {
          row[column] = part.kept()[part.kept().length - (width - column) * part.paths() + path];
        }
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
        Math.min(PathBlock.LANES, MAX_KEPT / Math.max(1, probabilities.length > 0 ? cells : width));
    executor.run(
        setup,
        new EnsembleJob(PathRange.of(1, setup.settings().paths, largestChunk), cells, firstKept),
        totals);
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
        for (double probability : probabilities) {
          values[at++] = undefined ? Double.NaN : totals.quantiles[cell].at(probability);
        }
      }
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
