package org.qssc.internal.study;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qssc.Method;
import org.qssc.RowObserver;
import org.qssc.SimulationException;
import org.qssc.internal.code.Frame;
import org.qssc.internal.column.Header;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Role;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.run.Watch;
import org.qssc.internal.util.Decimal;

/** One path, with rows on the grid and, on request, at events or steps. */
public final class SinglePath extends Watch implements Study {
  /** Hears of each clause that fires. */
  public interface EventObserver {
    void fired(double time, Instance instance, int clause, int branch);
  }

  private final Setup setup;
  private PathRunner runner;
  private @Nullable Refinement refinement;
  private final Settings.Rows rows;
  private @Nullable EventObserver eventObserver;
  private @Nullable Merger merger;
  private @Nullable Glimpses glimpses;
  private double[] before = new double[0];
  private double beforeTime;
  private boolean fresh;
  private Measured measured;
  private @Nullable RowObserver finals;

  public SinglePath(Setup setup) {
    super(setup);
    this.setup = setup;
    rows = setup.settings().rows;
    runner = new PathRunner(setup, setup.plan(), this);
    runner.prepare(setup.settings().path);
    fresh = true;
    measured = new Measured(runner.measureNames(), new double[0]);
  }

  /** Takes effect if it is called before the first run. */
  public void observeEvents(@Nullable EventObserver observer) {
    eventObserver = observer;
  }

  /** Rows at events or steps show a fast signal already. */
  public void glimpse(@Nullable Glimpses wanted) {
    glimpses = rows == Settings.Rows.GRID ? wanted : null;
  }

  public Instance instance() {
    return runner.instance();
  }

  @Override
  public Header header() {
    return runner.header();
  }

  @Override
  public Effort run(Executor executor, RowObserver observer) {
    boolean first = fresh;
    if (first && !Double.isNaN(setup.settings().accuracy)) {
      refinement = Refinement.of(setup);
      runner = new PathRunner(setup, refinement.plan(), this);
    }
    if (!first || refinement != null) {
      runner.prepare(setup.settings().path);
    }
    fresh = false;
    runner.solver();
    // A repeat gives the same rows, so only the first run is checked.
    merger = rows == Settings.Rows.GRID ? null : new Merger(observer);
    RowObserver next = merger == null ? observer : merger;
    boolean drifts = first && DriftCheck.applies(setup);
    boolean crossed = first && CrossCheck.applies(setup);
    KeptRows kept = drifts || crossed ? new KeptRows(runner, setup.plan(), next) : null;
    CrossCheck cross = crossed && kept != null ? new CrossCheck(setup, runner, kept) : null;
    ScaleCheck scales =
        first && !crossed && ScaleCheck.applies(setup)
            ? new ScaleCheck(runner.columns(), next)
            : null;
    next = kept != null ? kept : scales != null ? scales : next;
    AliasCheck alias =
        first && AliasCheck.applies(setup)
            ? new AliasCheck(runner, setup.plan(), glimpses, next)
            : null;
    long began = System.nanoTime();
    try {
      runner.start();
      if (alias != null) {
        alias.run();
      } else if (glimpses != null) {
        glimpses.runTo(runner, setup.plan(), setup.plan().stop(), next);
      } else {
        runner.runTo(setup.plan().stop(), next);
      }
    } catch (SimulationException failed) {
      if (cross != null) {
        cross.adviseOnFailure();
      }
      throw failed;
    }
    Effort effort = runner.effort().taking(System.nanoTime() - began);
    // A second run of C that keeps state would repeat what it does outside the model.
    boolean repeatable = !instance().frame().foreign.keepsState();
    if (drifts && kept != null && repeatable) {
      DriftCheck.advise(setup, runner, kept);
    }
    if (cross != null && repeatable) {
      cross.advise();
    }
    if (scales != null) {
      scales.advise(setup.plan().absolute()[0], setup.notes());
    }
    if (alias != null) {
      alias.advise(setup.notes());
    }
    measured = new Measured(runner.measureNames(), runner.measures());
    if (finals != null) {
      finals.row(
          (double) setup.settings().path,
          DoubleStream.concat(Arrays.stream(runner.read()), Arrays.stream(measured.values()))
              .toArray());
    }
    advise();
    instance().frame().foreign.release();
    return refinement == null ? effort : effort.reaching(refinement.reached());
  }

  private void advise() {
    Frame frame = instance().frame();
    String reason = frame.texts.termination();
    if (reason != null) {
      setup
          .notes()
          .add(
              "note: the model terminated at time "
                  + Decimal.toString(runner.time())
                  + (reason.isEmpty() ? "" : ": " + reason));
    }
    StringJoiner names = new StringJoiner(", ");
    for (int state : runner.solver().stiffStates()) {
      names.add(frame.layout.name(Role.STATE, state));
    }
    if (names.length() > 0) {
      Method method = setup.plan().method();
      setup
          .notes()
          .add(
              "note: the model is stiff: "
                  + method
                  + " spent most of its steps oscillating, chiefly in "
                  + names
                  + ". Try --method "
                  + setup.plan().traits().forStiffModels());
    }
  }

  @Override
  public void progress(double time) {
    super.progress(time);
    setup.progress().reached((time - setup.plan().start()) / setup.plan().span());
  }

  @Override
  public boolean detailed() {
    return eventObserver != null || rows != Settings.Rows.GRID;
  }

  @Override
  public boolean glimpses() {
    return glimpses != null;
  }

  @Override
  public void nearEvent(double time) {
    if (glimpses != null) {
      glimpses.beforeEvent(runner, time);
    }
  }

  @Override
  public void stepped(double time) {
    if (rows == Settings.Rows.STEPS && merger != null) {
      merger.row(time, runner.readAt(time));
    }
  }

  @Override
  public void beforeEvent(double time) {
    if (merger != null) {
      before = runner.readAt(time).clone();
      beforeTime = time;
    }
  }

  @Override
  public void afterEvent(double time) {
    if (merger != null) {
      merger.row(beforeTime, before);
      merger.row(time, runner.readAt(time));
    }
  }

  @Override
  public void fired(double time, int clause, int branch) {
    if (eventObserver != null) {
      eventObserver.fired(time, instance(), clause, branch);
    }
  }

  /**
   * Keeps time from going back by a rounding error, and drops a row that repeats the one before.
   */
  private static final class Merger implements RowObserver {
    private final RowObserver next;
    private double lastTime = Double.NEGATIVE_INFINITY;
    private double[] last = new double[0];

    Merger(RowObserver next) {
      this.next = next;
    }

    @Override
    public void row(double time, double[] values) {
      if (time > lastTime || !Arrays.equals(values, last)) {
        lastTime = Math.max(time, lastTime);
        last = values.clone();
        next.row(lastTime, values);
      }
    }
  }

  @Override
  public Measured measured() {
    return measured;
  }

  @Override
  public List<String> finalColumns() {
    return Stream.concat(runner.columns().names().stream(), measured.names().stream()).toList();
  }

  @Override
  public void observeFinals(@Nullable RowObserver observer) {
    finals = observer;
  }
}
