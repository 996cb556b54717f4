package org.qssc.internal.cli;

import java.io.PrintStream;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qssc.CancelledException;
import org.qssc.ModelException;
import org.qssc.SettingException;
import org.qssc.SimulationException;
import org.qssc.internal.instance.Program;
import org.qssc.internal.output.Outputs;
import org.qssc.internal.picture.Figure;
import org.qssc.internal.run.IdleSettings;
import org.qssc.internal.run.SetFile;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.Executor;
import org.qssc.internal.study.LocalExecutor;
import org.qssc.internal.study.estimate.Estimator;
import org.qssc.internal.study.fit.Fitter;
import org.qssc.internal.table.DataTable;
import org.qssc.internal.util.Limits;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.TextFile;
import org.qssc.internal.util.Version;

/**
 * Runs a command as a process: it maps failures to messages and exit codes, and lets Ctrl-C end a
 * run in good order.
 */
public abstract class Shell {
  private static final int INTERRUPTED = 130;

  protected final PrintStream out;
  protected final PrintStream err;
  protected final PrintStream reports;
  protected final Notes notes;
  protected final Outputs outputs = new Outputs();
  private final ProgressLine progress;
  private volatile @Nullable Setup running;
  private volatile int exitCode;

  /** Warnings, notes and the summary go to {@code reports}. */
  protected Shell(PrintStream out, PrintStream err, PrintStream reports) {
    this.reports = reports;
    this.out = out;
    this.err = err;
    notes = new Notes(reports);
    progress = new ProgressLine(err);
  }

  protected abstract void dispatch(List<String> words);

  /** Where the simulating commands get what only the compiler's side has. */
  protected abstract Executor cluster(String master, Setup setup);

  protected abstract Consumer<Figure> plotter(String file);

  /** Runs the command, and ends the process. */
  public final void runAndExit(String[] words) {
    Thread worker =
        new Thread(
            null,
            new Runnable() {
              @Override
              public void run() {
                exitCode = execute(List.of(words));
              }
            },
            "qssc",
            Limits.STACK_BYTES);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                new Runnable() {
                  @Override
                  public void run() {
                    Setup setup = running;
                    if (setup != null) {
                      setup.cancel();
                      await(worker, 10_000);
                    }
                  }
                }));
    worker.start();
    await(worker, 0);
    System.exit(exitCode);
  }

  private static void await(Thread thread, long milliseconds) {
    try {
      thread.join(milliseconds);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns the exit code. */
  public final int execute(List<String> words) {
    try {
      dispatch(words);
      if (out.checkError()) {
        throw new SettingException("cannot write to standard output: it is full or closed");
      }
      return 0;
    } catch (ModelException e) {
      return fail(1, "", e);
    } catch (SettingException e) {
      return fail(2, "error: ", e);
    } catch (SimulationException e) {
      return fail(3, "", e);
    } catch (CancelledException e) {
      return fail(INTERRUPTED, "interrupted: ", e);
    } catch (OutOfMemoryError e) {
      return fail(3, "error: out of memory; " + remedy(String.valueOf(e.getMessage())) + ": ", e);
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      if (Boolean.getBoolean("qssc.trace")) {
        e.printStackTrace(err);
      }
      return fail(
          3,
          "error: qssc itself failed; please report this with the model: "
              + e.getClass().getName()
              + ": ",
          e);
    } finally {
      out.flush();
    }
  }

  private int fail(int code, String prefix, Throwable problem) {
    progress.erase();
    err.println(prefix + problem.getMessage());
    outputs.abandon(err);
    return code;
  }

  /** Runs one of the commands that simulate. */
  protected final void simulate(
      Command command,
      Arguments arguments,
      Program program,
      Map<String, String> values,
      String modelFolder) {
    checkSetFiles(arguments, program, values);
    Settings settings = arguments.settings(command);
    settings.values().putAll(values);
    settings.modelFolder = modelFolder;
    DataTable table = command == Command.FIT ? FitCommand.table(arguments, notes) : null;
    Setup setup =
        table != null
            ? new Setup(program, Fitter.settings(program, settings, table), notes)
            : command == Command.ESTIMATE
                ? Estimator.setUp(program, settings, notes)
                : new Setup(program, settings, notes);
    setup.reportTo(progress);
    outputs.spare(setup.data());
    for (String file : arguments.all(Option.SET_FILE)) {
      if (command != Command.FIT) {
        setup.data().spare(TextFile.path(file));
      }
    }
    IdleSettings.noteInputs(setup);
    running = setup;
    Consumer<Figure> plot =
        arguments.has(Option.PLOT) ? plotter(arguments.text(Option.PLOT, "")) : null;
    try (Executor executor =
        arguments.has(Option.SPARK)
            ? cluster(arguments.text(Option.SPARK, ""), setup)
            : new LocalExecutor()) {
      Task task = new Task(arguments, setup, executor, outputs, plot, out);
      String summary =
          table != null
              ? FitCommand.run(task, table)
              : command == Command.RUN
                  ? new RunCommand(task).run()
                  : command == Command.ESTIMATE
                      ? EstimateCommand.run(task)
                      : new ConvergeCommand(task).run();
      progress.erase();
      reports.println(summary);
    }
  }

  /**
   * What the compiler has used up, such as a constant, is in neither the presets nor the values.
   */
  protected static void checkSetFiles(
      Arguments arguments, Program program, Map<String, String> values) {
    Set<String> left = new HashSet<>(program.info().experiment().presets());
    for (SetFile.Line line : arguments.fileSettings()) {
      if (left.contains(line.name()) || values.containsKey(line.name())) {
        SetFile.check(line, program);
      }
    }
  }

  /** Answers --help or --version, if they are there. */
  protected final boolean answered(List<String> words, @Nullable Command command, boolean inJar) {
    if (words.contains("--help") || words.contains("-h") || words.contains("-help")) {
      out.print(command == null ? Help.overview() : Help.of(command, inJar));
    } else if (words.contains("--version")) {
      out.println("qssc " + Version.NUMBER);
    } else {
      return false;
    }
    return true;
  }

  private String remedy(String cause) {
    Setup setup = running;
    if (cause.contains("thread")) {
      return "the system allows no more threads, so use fewer --threads";
    }
    if (cause.contains("array size") || cause.contains("array length")) {
      return "an array is longer than Java allows, so make the model or its result smaller";
    }
    return "give Java more, as in JAVA_OPTS=-Xmx8g or java -Xmx8g -jar"
        + (setup == null
            ? ""
            : setup.settings().partitions > 1
                ? ", or use fewer --partitions, since each holds the whole model"
                : setup.settings().paths > 0
                    ? ", or use fewer --threads, --vars or rows, since each thread holds the model and its sums"
                    : ", or make the model's arrays smaller");
  }
}
