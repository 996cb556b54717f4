package org.qssc;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.ElementName;
import org.qssc.internal.run.IdleSettings;
import org.qssc.internal.run.Recording;
import org.qssc.internal.run.SetFile;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.LocalExecutor;
import org.qssc.internal.study.Measured;
import org.qssc.internal.study.Study;
import org.qssc.internal.study.ensemble.Studies;
import org.qssc.internal.study.estimate.Estimator;
import org.qssc.internal.study.fit.Fitter;
import org.qssc.internal.study.fit.Observations;
import org.qssc.internal.table.Cells;
import org.qssc.internal.table.DataTable;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;

/**
 * A model with settings. It is immutable: each setter returns a new simulation. What is not set
 * comes from the model's experiment annotation, or else from the defaults in docs/command-line.md.
 *
 * <pre>{@code
 * Result result = Simulation.of(new Virus()).method(Method.QSS2).set("sigma", 0.2).seed(7).run();
 * }</pre>
 *
 * <p>Whatever goes wrong is a {@link QsscException}. Interrupting the calling thread cancels a run.
 */
public final class Simulation {
  private final Program program;
  private final Settings settings;

  private Simulation(Program program, Settings settings) {
    this.program = program;
    this.settings = settings;
  }

  public static Simulation of(Model model) {
    return new Simulation(new Program(model), new Settings());
  }

  private Simulation with(Consumer<Settings> change) {
    Settings changed = settings.copy();
    change.accept(changed);
    return new Simulation(program, changed);
  }

  private static double finite(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new SettingException("the " + name + " must be finite, not " + value);
    }
    return value;
  }

  public Simulation method(Method method) {
    return with(s -> s.method = method.name());
  }

  /** Sets the quantum to max(absolute, relative·|x|). One of the two may be 0. */
  public Simulation tolerances(double relative, double absolute) {
    return with(
        s -> {
          s.relative = finite("relative tolerance", relative);
          s.absolute = finite("absolute tolerance", absolute);
        });
  }

  /**
   * Tightens the tolerances, or the fixed step, until the columns are within accuracy·max(1, their
   * size) of a coarser run. It is for {@link #run} on a model without chance.
   */
  public Simulation accuracy(double accuracy) {
    return with(s -> s.accuracy = finite("accuracy", accuracy));
  }

  /** Sets the step of a fixed-step method, such as Euler or RK4. */
  public Simulation step(double step) {
    return with(s -> s.step = finite("step", step));
  }

  /**
   * With fixed steps, tests conditions only at the steps' ends instead of locating their events.
   */
  public Simulation eventsOnGrid(boolean onGrid) {
    return with(s -> s.gridEvents = onGrid);
  }

  public Simulation start(double time) {
    return with(s -> s.start = finite("start time", time));
  }

  /**
   * Sets the stop time. Infinity is for {@link #begin}; the interval then tells the solver the
   * scale of time.
   */
  public Simulation stop(double time) {
    return with(s -> s.stop = time == Double.POSITIVE_INFINITY ? time : finite("stop time", time));
  }

  /**
   * Chooses measures of the trajectory, such as {@code "rms(i)"} or {@code
   * "eta=mean(pOut)/mean(pIn)"}, for {@link Statistics#measures}.
   */
  public Simulation measure(String... measures) {
    return with(
        s ->
            s.measures =
                Arrays.stream(measures)
                    .flatMap(list -> ElementName.split(list).stream())
                    .toArray(String[]::new));
  }

  /** Begins the window of the measures that have none of their own. */
  public Simulation from(double time) {
    return with(s -> s.from = finite("start of the window", time));
  }

  /** Cuts the model into so many parts, which run on the threads. */
  public Simulation partitions(int count) {
    return with(s -> s.partitions = count);
  }

  /** Sets the time between rows. */
  public Simulation interval(double interval) {
    return with(s -> s.interval = finite("interval", interval));
  }

  /** Chooses the columns: variables, whole arrays or elements such as {@code "u[1,3]"}. */
  public Simulation variables(String... names) {
    return with(s -> s.variables = names.clone());
  }

  /** Sets a parameter or start value, of one element or of a whole array. */
  public Simulation set(String name, double value) {
    return set(name, Decimal.toString(value));
  }

  /**
   * Sets a parameter or start value from text as on the command line: {@code "true"}, {@code "{1,
   * 2, 3}"} or a String's value.
   */
  public Simulation set(String name, String value) {
    return with(s -> s.set(name, value));
  }

  /** Sets what a file's lines of NAME=VALUE say. */
  public Simulation setFile(Path file) {
    List<SetFile.Line> lines = SetFile.read(file);
    lines.forEach(line -> SetFile.check(line, program));
    return with(s -> lines.forEach(line -> s.set(line.name(), line.value())));
  }

  /** Drives the inputs from the columns of a table that have their names. */
  public Simulation input(Path table) {
    return with(s -> s.input = table.toString());
  }

  /**
   * Names the model's unit of time, into which a table's dates and times are converted: ms, s, min,
   * h or d.
   */
  public Simulation timeUnit(String unit) {
    DataTable.seconds(unit);
    return with(s -> s.timeUnit = unit);
  }

  public Simulation seed(long seed) {
    return with(s -> s.seed = seed);
  }

  /** Chooses which path of the seed's ensemble to run, counting from 1. */
  public Simulation path(long number) {
    return with(s -> s.path = number);
  }

  /** Makes this an ensemble, whose columns are {@code mean(x)} and {@code sd(x)}. */
  public Simulation paths(long count) {
    if (count < 1) {
      throw new SettingException("an ensemble needs at least 1 path, not " + count);
    }
    return with(s -> s.paths = count);
  }

  /** Adds columns such as {@code q0.95(x)} to an ensemble. */
  public Simulation quantiles(double... probabilities) {
    return with(s -> s.quantiles = probabilities.clone());
  }

  /**
   * Sets the threads for ensembles and estimates, whose results do not depend on it. The default is
   * all cores.
   */
  public Simulation threads(int count) {
    return with(s -> s.threads = count);
  }

  /** Sets how often whiteNoise is sampled, and the step of EM and Milstein. */
  public Simulation noiseStep(double step) {
    return with(s -> s.noiseStep = finite("noise step", step));
  }

  /**
   * Sets the step at which Brownian increments are drawn. Runs with the same base and seed share
   * one Brownian path.
   */
  public Simulation noiseBase(double step) {
    return with(s -> s.noiseBase = finite("noise base", step));
  }

  /** Batches the occurs clauses; 0 runs them exactly. */
  public Simulation batchStep(double step) {
    return with(s -> s.batchStep = finite("batch step", step));
  }

  /** Returns the names of the columns, without simulating. */
  public List<String> columns() {
    return Studies.of(setup()).header().names();
  }

  /** Simulates, and keeps the rows. */
  public Result run() {
    Setup setup = setup();
    Study study = study(setup);
    Recording recording = new Recording(study.header().names());
    return new Result(
        recording,
        new Statistics(setup, study.run(new LocalExecutor(), recording), study.measured()));
  }

  /** Simulates, and passes the rows on without keeping them. */
  public Statistics run(RowObserver observer) {
    Setup setup = setup();
    Study study = study(setup);
    return new Statistics(setup, study.run(new LocalExecutor(), observer), study.measured());
  }

  /** Begins one path, to be advanced by hand. */
  public Run begin() {
    return begin((time, values) -> {});
  }

  /** Begins one path; the observer receives the rows that each advance passes. */
  public Run begin(RowObserver observer) {
    if (settings.paths > 0) {
      throw new SettingException(
          "an ensemble cannot be advanced by hand; choose one of its paths with path()");
    }
    if (!Double.isNaN(settings.accuracy)) {
      throw new SettingException(
          "a run that is advanced by hand cannot be repeated for an accuracy; set tolerances instead");
    }
    return new Run(new Setup(program, settings, new Notes(null)), observer);
  }

  /**
   * Estimates a variable's expectation at the stop time, so that both the standard error and the
   * estimated bias are within an accuracy.
   */
  public Estimate estimate(String variable, double accuracy) {
    requireStop();
    Setup setup = Estimator.setUp(program, settings, new Notes(null));
    Estimator.Outcome outcome =
        new Estimator(setup, new LocalExecutor(), variable, accuracy)
            .run(program.info().hasNoise(), Estimator.ADAPTIVE);
    return new Estimate(outcome, new Statistics(setup, outcome.effort(), Measured.NONE));
  }

  private static Study study(Setup setup) {
    Study study = Studies.of(setup);
    IdleSettings.noteInputs(setup);
    IdleSettings.warn(setup);
    return study;
  }

  private Setup setup() {
    requireStop();
    return new Setup(program, settings, new Notes(null));
  }

  private void requireStop() {
    if (settings.stop == Double.POSITIVE_INFINITY) {
      throw new SettingException(
          "the stop time must be finite, unless the run is advanced by hand with begin()");
    }
  }

  /**
   * Fits parameters or start values to the table's columns that are named as variables, beginning
   * from their present values.
   */
  public Fit fit(Path table, String... free) {
    return fit(table, List.of(free), List.of(), List.of());
  }

  /**
   * Fits within bounds such as {@code "k=0:10"}, and with weights for whole columns such as {@code
   * "x=2"}.
   */
  public Fit fit(Path table, List<String> free, List<String> bounds, List<String> weights) {
    Notes notes = new Notes(null);
    DataTable data = new DataTable(Cells.read(table), settings.timeUnit, notes);
    Fitter fitter =
        new Fitter(
            new Setup(program, Fitter.settings(program, settings, data), notes),
            new LocalExecutor(),
            new Observations(data, program, List.of(settings.variables), weights, notes),
            free,
            bounds);
    Fitter.Outcome outcome = fitter.run();
    return new Fit(outcome, new Statistics(fitter.setup, outcome.effort(), Measured.NONE));
  }
}
