package org.qssc.internal.cli;

import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.RowObserver;
import org.qssc.SettingException;
import org.qssc.internal.column.Header;
import org.qssc.internal.instance.Program;
import org.qssc.internal.network.Graph;
import org.qssc.internal.output.CsvWriter;
import org.qssc.internal.output.EventLog;
import org.qssc.internal.output.Formats;
import org.qssc.internal.output.Json;
import org.qssc.internal.output.Outputs;
import org.qssc.internal.output.ResultWriter;
import org.qssc.internal.output.SafeFile;
import org.qssc.internal.run.Effort;
import org.qssc.internal.run.IdleSettings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.study.SinglePath;
import org.qssc.internal.study.Study;
import org.qssc.internal.study.ensemble.Studies;
import org.qssc.internal.study.ensemble.Sweep;
import org.qssc.internal.util.Decimal;

/** Simulates one path, an ensemble or a sweep, and writes the result. */
public final class RunCommand implements RowObserver {
  private final Task task;
  private final Arguments arguments;
  private final Setup setup;
  private final Outputs outputs;
  private @Nullable ResultWriter writer;
  private @Nullable RunPicture picture;
  private @Nullable EventLog log;

  /** Unless all columns are written, those that are; the others are only for the plot. */
  private int[] written = new int[0];

  RunCommand(Task task) {
    this.task = task;
    arguments = task.arguments();
    setup = task.setup();
    outputs = task.outputs();
  }

  /** The model's name as it begins the names of files. */
  public static String fileStem(Program program) {
    StringBuilder name = new StringBuilder();
    for (char c : program.info().name().toCharArray()) {
      name.append(c < 128 && Character.isLetterOrDigit(c) ? c : '_');
    }
    return name.toString();
  }

  /** Returns the summary. */
  String run() {
    String named = arguments.choice(Option.FORMAT, "");
    String file =
        arguments.text(
            Option.OUTPUT, fileStem(setup.program()) + "_res." + (named.isEmpty() ? "csv" : named));
    String format = Formats.of(file, named);
    double[] milliseconds = new double[(int) arguments.whole(Option.REPEAT, 1, 1, 1_000_000)];
    boolean sweep = arguments.has(Option.SWEEP);
    if (sweep && !format.equals("csv")) {
      throw new SettingException(
          "a sweep is one table in which time starts again at each point, which only CSV can hold");
    }
    Study study = sweep ? Sweep.create(setup, arguments.all(Option.SWEEP)) : Studies.of(setup);
    Header header = study.header();
    RunPicture plotted = task.plot() == null ? null : new RunPicture(arguments, setup, header);
    writer =
        outputs.add(
            Formats.open(
                outputs.claim(file),
                format,
                setup.settings().quantilesOptional ? withoutQuantiles(header) : header,
                setup.plan()));
    openExtras(study);
    SafeFile statistics = task.reserveStatistics();
    picture = plotted;
    if (plotted != null && study instanceof SinglePath path) {
      path.glimpse(plotted.glimpses());
    }
    warnOfIdleOptions();
    Effort effort = Effort.NONE;
    for (int repeat = 0; repeat < milliseconds.length; repeat++) {
      effort = study.run(task.executor(), this);
      milliseconds[repeat] = effort.milliseconds();
      stopWriting(study);
    }
    outputs.commit();
    if (log != null && log.missesAll()) {
      setup
          .notes()
          .add(
              "note: the event log is empty, since --event-filter fits none of the clauses that fired");
    }
    if (format.equals("dat")) {
      warnOfOlderFiles(file, header.columns().size());
    }
    Json json = statistics == null ? new Json() : task.statistics(effort, milliseconds);
    if (arguments.has(Option.MEASURE)) {
      MeasureReport.present(study, task, json);
    }
    if (statistics != null) {
      statistics.commit(json.bytes());
    }
    if (plotted != null && task.plot() != null) {
      task.plot().accept(plotted.figure(task.name(), setup.notes()));
    }
    return summary(effort) + (file.equals(SafeFile.STANDARD_OUTPUT) ? "" : "; wrote " + file);
  }

  @Override
  public void row(double time, double[] values) {
    if (writer != null) {
      writer.row(
          time,
          written.length == 0
              ? values
              : Arrays.stream(written).mapToDouble(k -> values[k]).toArray());
    }
    if (picture != null) {
      picture.row(time, values);
    }
  }

  private void stopWriting(Study study) {
    writer = null;
    picture = null;
    study.observeFinals(null);
    if (study instanceof SinglePath path) {
      path.observeEvents(null);
      path.glimpse(null);
    }
  }

  private void openExtras(Study study) {
    if (arguments.has(Option.FINALS)) {
      study.observeFinals(
          outputs.add(
              new CsvWriter(
                  outputs.claim(arguments.text(Option.FINALS, "")), "path", study.finalColumns())));
    }
    if (arguments.has(Option.EVENT_LOG)) {
      if (!(study instanceof SinglePath path)) {
        throw new SettingException(
            "--event-log follows one path; leave out --paths and --sweep, and choose the path with --path");
      }
      log =
          new EventLog(
              outputs.claim(arguments.text(Option.EVENT_LOG, "")),
              setup.program().info(),
              arguments.text(Option.EVENT_FILTER, ""));
      outputs.add(log.writer());
      path.observeEvents(log);
    }
    if (arguments.has(Option.NODES)) {
      writeNodes(
          (study instanceof SinglePath path ? path : new SinglePath(setup))
              .instance()
              .frame()
              .network
              .graphs());
    }
  }

  private void writeNodes(List<Graph> graphs) {
    CsvWriter csv =
        outputs.add(
            new CsvWriter(
                outputs.claim(arguments.text(Option.NODES, "")), "graph", List.of("node", "name")));
    for (int g = 0; g < graphs.size(); g++) {
      List<String> names = graphs.get(g).names();
      for (int node = 0; node < names.size(); node++) {
        csv.number(g + 1);
        csv.number(node + 1);
        csv.text(names.get(node));
        csv.endRow();
      }
    }
  }

  private void warnOfOlderFiles(String folder, int written) {
    String[] all = new File(folder).list();
    if (all != null && all.length > written) {
      setup
          .notes()
          .add(
              "warning: "
                  + folder
                  + " also holds "
                  + (all.length - written)
                  + " files that are not from this run");
    }
  }

  private void warnOfIdleOptions() {
    if (arguments.has(Option.EVENT_FILTER) && !arguments.has(Option.EVENT_LOG)) {
      setup.notes().add("warning: --event-filter has no effect without --event-log");
    }
    for (Option option : List.of(Option.KIND, Option.TO, Option.DATA)) {
      if (arguments.has(option) && !arguments.has(Option.PLOT)) {
        setup.notes().add("warning: " + option.flag + " has no effect without --plot");
      }
    }
    IdleSettings.warn(setup);
  }

  private String summary(Effort effort) {
    Plan plan = setup.plan();
    boolean stepped =
        setup.program().info().hasNoise()
            || (plan.traits().isFixedStep() && Double.isNaN(setup.settings().accuracy));
    return task.name()
        + ": "
        + task.method(effort)
        + (setup.settings().paths > 0 ? ", " + setup.settings().paths + " paths" : "")
        + task.seedRemark()
        + (stepped
            ? (setup.program().info().hasNoise() ? ", noise step " : ", step ")
                + Decimal.toString(plan.noiseStep())
            : "")
        + ", "
        + effort.steps()
        + " steps, "
        + effort.events()
        + " events, "
        + Task.duration(effort)
        + (Double.isNaN(setup.settings().accuracy)
            ? ""
            : ", within " + Decimal.rounded(effort.accuracy(), 2) + " of a coarser run");
  }

  private Header withoutQuantiles(Header header) {
    written =
        IntStream.range(0, header.columns().size())
            .filter(k -> !header.columns().get(k).name().matches("q0\\.(05|95)\\(.*"))
            .toArray();
    return new Header(
        Arrays.stream(written).mapToObj(header.columns()::get).toList(),
        header.parameters(),
        header.parameterValues());
  }
}
