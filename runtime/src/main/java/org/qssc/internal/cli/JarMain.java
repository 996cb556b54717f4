package org.qssc.internal.cli;

import java.io.File;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Consumer;
import org.qssc.Model;
import org.qssc.SettingException;
import org.qssc.internal.instance.Program;
import org.qssc.internal.output.SafeFile;
import org.qssc.internal.picture.Figure;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.Executor;

/** The main of a model's jar. */
public final class JarMain extends Shell {
  private final Class<? extends Model> modelClass;

  private JarMain(Class<? extends Model> modelClass, PrintStream reports) {
    super(System.out, System.err, reports);
    this.modelClass = modelClass;
  }

  /** Generated classes call this. */
  public static void run(Class<? extends Model> modelClass, String[] words) {
    // OMPython takes anything on standard error for a failure.
    List<String> all = List.of(words);
    new JarMain(
            modelClass,
            OpenModelicaFlags.areIn(all) && !all.contains(SafeFile.STANDARD_OUTPUT)
                ? System.out
                : System.err)
        .runAndExit(words);
  }

  @Override
  protected void dispatch(List<String> words) {
    Command named = words.isEmpty() ? null : Command.named(words.get(0));
    Command command = named != null && named.simulates() ? named : Command.RUN;
    if (answered(words, command, true)) {
      return;
    }
    Program program = new Program(instantiate());
    List<String> options = command == named ? words.subList(1, words.size()) : words;
    boolean openModelica = OpenModelicaFlags.areIn(options);
    Arguments arguments =
        new Arguments(
            command,
            openModelica ? OpenModelicaFlags.rewrite(command, options, program, notes) : options);
    arguments.posixFilter = openModelica && !options.contains(Option.FILTER.flag);
    if (!arguments.operands().isEmpty()) {
      throw new SettingException(
          "unexpected '"
              + arguments.operands().get(0)
              + "': the jar holds its model, and takes only options; see --help");
    }
    if (arguments.has(Option.PACKAGE_PATH) || arguments.has(Option.CLASS_PATH)) {
      throw new SettingException(
          "--package-path and --class-path apply when compiling; the jar already holds what its model needs");
    }
    String folder = new File(System.getProperty("java.class.path", "")).getParent();
    simulate(command, arguments, program, arguments.assignments(), folder == null ? "" : folder);
    if (openModelica) {
      // Scripts look for this line.
      reports.println("LOG_SUCCESS       | info    | The simulation finished successfully.");
    }
  }

  private Model instantiate() {
    try {
      return modelClass.getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof SettingException mismatch
          ? mismatch
          : new IllegalStateException(e);
    }
  }

  @Override
  protected Executor cluster(String master, Setup setup) {
    throw new SettingException(
        "a model's jar does not hold Spark; use 'qssc run MODEL.mo --spark " + master + "'");
  }

  @Override
  protected Consumer<Figure> plotter(String file) {
    throw new SettingException(
        "a model's jar does not hold the charting library; write a result, then use 'qssc plot RESULT -o "
            + file
            + "'");
  }
}
