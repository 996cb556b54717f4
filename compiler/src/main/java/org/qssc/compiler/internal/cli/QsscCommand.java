package org.qssc.compiler.internal.cli;

import java.io.File;
import java.io.PrintStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.compiler.internal.Compilation;
import org.qssc.compiler.internal.ModelLoader;
import org.qssc.compiler.internal.emit.jvm.ModelClasses;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.jar.ModelJar;
import org.qssc.compiler.internal.plot.Charts;
import org.qssc.compiler.internal.plot.Plot;
import org.qssc.internal.cli.Arguments;
import org.qssc.internal.cli.Command;
import org.qssc.internal.cli.Help;
import org.qssc.internal.cli.InitXml;
import org.qssc.internal.cli.Option;
import org.qssc.internal.cli.RunCommand;
import org.qssc.internal.cli.Shell;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.output.SafeFile;
import org.qssc.internal.picture.Figure;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.Executor;
import org.qssc.internal.study.SinglePath;
import org.qssc.internal.util.NearMiss;
import org.qssc.internal.util.TextFile;

/** The qssc command. */
public final class QsscCommand extends Shell {
  private static final String SPARK_EXECUTOR = "org.qssc.spark.internal.SparkExecutor";

  private @Nullable ModelClasses classes;
  private ClassLoader classPath = QsscCommand.class.getClassLoader();

  public QsscCommand(PrintStream out, PrintStream err) {
    super(out, err, err);
  }

  @Override
  protected void dispatch(List<String> words) {
    if (words.isEmpty()) {
      throw new SettingException("no command given\n\n" + Help.overview());
    }
    Command named = Command.named(words.get(0));
    if (answered(words.get(0).equals("help") ? List.of("--help") : words, named, false)) {
      return;
    }
    Command command = named == null ? Command.COMPILE : named;
    if (named == null
        && !words.get(0).startsWith("-")
        && !words.get(0).contains(".")
        && !new File(words.get(0)).exists()) {
      String near =
          NearMiss.suggest(words.get(0), Lists.map(List.of(Command.values()), Command::word));
      throw new SettingException(
          "there is no command or file "
              + words.get(0)
              + (near.isEmpty() ? "; see qssc --help" : near));
    }
    Arguments arguments = new Arguments(command, named == null ? words : Lists.from(words, 1));
    if (command == Command.COMPLETION) {
      out.print(Completion.script());
    } else if (arguments.operands().size() != 1) {
      throw new SettingException(
          (arguments.operands().isEmpty()
                  ? "no file given"
                  : "unexpected '" + arguments.operands().get(1) + "'")
              + "; write "
              + command.usage);
    } else if (command == Command.PLOT) {
      plot(TextFile.path(arguments.operands().get(0)), arguments);
    } else {
      withModel(command, TextFile.path(arguments.operands().get(0)), arguments);
    }
  }

  private void withModel(Command command, Path file, Arguments arguments) {
    classPath = classPath(arguments.all(Option.CLASS_PATH));
    ModelClasses compiled =
        Compilation.compile(
            file,
            new Compilation.Options(
                arguments.text(Option.MODEL, ""),
                className(arguments),
                paths(arguments.all(Option.PACKAGE_PATH)),
                classPath,
                arguments.assignments(),
                command != Command.CHECK),
            notes);
    classes = compiled;
    Program program = new Program(ModelLoader.load(compiled, classPath));
    checkSetFiles(arguments, program, Map.of());
    if (command.simulates()) {
      simulate(command, arguments, program, Map.of(), "");
    } else if (command == Command.COMPILE) {
      writeJar(
          compiled,
          program,
          arguments.text(
              Option.OUTPUT,
              (arguments.has(Option.MODEL) ? program.info().name() : Compilation.stem(file))
                  + ".jar"),
          !arguments.has(Option.NO_RUNTIME));
    } else if (command == Command.CHECK && program.info().has(ModelInfo.CALLS_C)) {
      err.println(file + ": no errors in the Modelica; its C code was neither built nor run");
    } else {
      Explanation explanation = new Explanation(compiled, plainSetup(program));
      if (command == Command.CHECK) {
        err.println(file + ": no errors; " + explanation.brief());
      } else if (arguments.has(Option.OUTPUT)) {
        outputs
            .reserve(arguments.text(Option.OUTPUT, ""))
            .commit(
                explanation
                    .text(arguments.choice(Option.SHOW, ""))
                    .getBytes(StandardCharsets.UTF_8));
      } else {
        out.print(explanation.text(arguments.choice(Option.SHOW, "")));
      }
    }
  }

  private Setup plainSetup(Program program) {
    Settings settings = new Settings();
    settings.variables =
        program.info().has(ModelInfo.HAS_COLUMNS) ? settings.variables : new String[] {"time"};
    return new Setup(program, settings, notes);
  }

  private void writeJar(
      ModelClasses compiled, Program program, String target, boolean withRuntime) {
    // A wrong --set is refused here, before the data files that a jar may only be given later are
    // missed.
    Setup checked = new Setup(program, new Settings(), notes);
    boolean tried = false;
    try {
      new SinglePath(plainSetup(checked.program())).header();
      tried = true;
    } catch (SettingException missingData) {
      notes.add("warning: the model was not tried out: " + missingData.getMessage());
    }
    if (target.toLowerCase(Locale.ROOT).endsWith(".jar")) {
      SafeFile.save(target, ModelJar.of(compiled, classPath, withRuntime));
      if (withRuntime && tried) {
        writeDescription(
            new File(new File(target).getParentFile(), RunCommand.fileStem(program) + "_init.xml"),
            program);
      }
    } else if (new File(target).isDirectory() || target.endsWith("/")) {
      ModelJar.writeClasses(compiled, TextFile.path(target));
    } else {
      throw new SettingException(
          "cannot compile to " + target + ": name a .jar file, or a folder for the classes");
    }
    err.println("wrote " + target + " with the class " + compiled.className());
  }

  private void plot(Path result, Arguments arguments) {
    Consumer<Figure> plotter =
        plotter(arguments.text(Option.OUTPUT, Compilation.stem(result) + ".png"));
    plotter.accept(Plot.of(result, Compilation.stem(result), arguments, notes));
  }

  private static String className(Arguments arguments) {
    String name = arguments.text(Option.CLASS, "");
    if (!name.isEmpty()
        && (!javax.lang.model.SourceVersion.isName(name)
            || name.length() > 200
            || name.startsWith("java.")
            || name.startsWith("org.qssc."))) {
      throw new SettingException(
          "--class takes a Java class name of your own, such as com.acme.Model, not '"
              + name
              + "'");
    }
    return name;
  }

  private static List<Path> paths(List<String> lists) {
    List<Path> paths = new ArrayList<>();
    for (String list : lists) {
      for (String name : list.split(File.pathSeparator, -1)) {
        paths.add(TextFile.path(name));
        if (!Files.exists(paths.get(paths.size() - 1))) {
          throw new SettingException("cannot read " + name + ": no such file or folder");
        }
      }
    }
    return paths;
  }

  private ClassLoader classPath(List<String> lists) {
    List<URL> urls = new ArrayList<>();
    for (Path path : paths(lists)) {
      try {
        urls.add(path.toUri().toURL());
      } catch (MalformedURLException e) {
        throw new SettingException("cannot use " + path + " as a class path: " + e.getMessage());
      }
    }
    return urls.isEmpty() ? classPath : new URLClassLoader(urls.toArray(new URL[0]), classPath);
  }

  @Override
  protected Executor cluster(String master, Setup setup) {
    ModelClasses compiled = Objects.requireNonNull(classes);
    try {
      return Class.forName(SPARK_EXECUTOR)
          .asSubclass(Executor.class)
          .getConstructor(String.class, String.class, byte[].class)
          .newInstance(master, compiled.className(), ModelJar.of(compiled, classPath, true));
    } catch (ClassNotFoundException | NoClassDefFoundError e) {
      throw new SettingException(
          "--spark needs the optional Spark module, which this installation lacks; see docs/cluster.md");
    } catch (ReflectiveOperationException e) {
      throw new SettingException(
          "cannot use the Spark master "
              + master
              + ": "
              + (e.getCause() == null ? e : e.getCause()).getMessage());
    }
  }

  @Override
  protected Consumer<Figure> plotter(String file) {
    String lower = file.toLowerCase(Locale.ROOT);
    if (!lower.endsWith(".png") && !lower.endsWith(".svg")) {
      throw new SettingException(
          "cannot tell the format of the plot " + file + "; use .png or .svg");
    }
    SafeFile target = outputs.reserve(file);
    return figure -> target.commit(Charts.draw(figure, lower.endsWith(".svg")));
  }

  private void writeDescription(File file, Program program) {
    if (file.exists() && !InitXml.isOwn(file.toPath())) {
      notes.add("note: " + file + " is not from qssc, and is left as it is");
    } else {
      SafeFile.save(file.getPath(), InitXml.of(plainSetup(program)));
    }
  }
}
