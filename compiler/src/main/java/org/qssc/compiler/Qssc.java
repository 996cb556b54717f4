package org.qssc.compiler;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qssc.Model;
import org.qssc.compiler.internal.Compilation;
import org.qssc.compiler.internal.ModelLoader;
import org.qssc.compiler.internal.cli.QsscCommand;
import org.qssc.internal.util.Notes;

/**
 * Compiles Modelica files, for programs that embed qssc. A wrong model is a {@link
 * org.qssc.ModelException}, an unreadable file a {@link org.qssc.SettingException}.
 */
public final class Qssc {
  private Qssc() {}

  /**
   * Compiles a file in memory. Packages are looked for beside it, and external Java methods on this
   * thread's class path.
   */
  public static Model compile(Path file) {
    return compile(file, Map.of());
  }

  /**
   * Compiles a file in memory, with values for constants or new defaults for parameters, written as
   * on the command line.
   */
  public static Model compile(Path file, Map<String, String> settings) {
    return compile(file, "", List.of(), settings);
  }

  /**
   * Compiles one class of a file or of a library's folder, such as {@code A.B.C}, with other
   * libraries from some folders.
   */
  public static Model compile(
      Path file, String model, List<Path> packagePath, Map<String, String> settings) {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    ClassLoader classPath =
        context != null && seesRuntime(context) ? context : Qssc.class.getClassLoader();
    return ModelLoader.load(
        Compilation.compile(
            file,
            new Compilation.Options(
                model,
                "",
                List.copyOf(packagePath),
                classPath,
                new LinkedHashMap<>(settings),
                true),
            new Notes(null)),
        classPath);
  }

  private static boolean seesRuntime(ClassLoader loader) {
    try {
      return loader.loadClass(Model.class.getName()).equals(Model.class);
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  /** The {@code qssc} command, which ends the process. A build can run it to generate classes. */
  public static void main(String[] words) {
    new QsscCommand(System.out, System.err).runAndExit(words);
  }
}
