package org.qssc.compiler.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.qssc.ModelException;
import org.qssc.compiler.internal.causalize.CausalModel;
import org.qssc.compiler.internal.emit.jvm.ModelClasses;
import org.qssc.compiler.internal.events.EventModel;
import org.qssc.compiler.internal.flatten.FlatClass;
import org.qssc.compiler.internal.flatten.Flattening;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.layout.PlacedModel;
import org.qssc.compiler.internal.lower.Evaluation;
import org.qssc.compiler.internal.lower.Lowering;
import org.qssc.compiler.internal.optimize.OptimizedModel;
import org.qssc.compiler.internal.report.DeepStack;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.resolve.ModelSource;
import org.qssc.compiler.internal.resolve.Resolver;
import org.qssc.compiler.internal.syntax.SourceParser;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.TextFile;

/** The compiler's stages, in order. */
public final class Compilation {
  /**
   * What a compilation is told beside the file.
   *
   * @param model the class to run; empty for the file's own
   * @param className empty to derive it from the model's name
   * @param settings values for constants, and new defaults for parameters and start values
   */
  public record Options(
      String model,
      String className,
      List<Path> packagePath,
      ClassLoader classPath,
      Map<String, String> settings,
      boolean buildsC) {
    public static Options defaults() {
      return new Options("", "", List.of(), Compilation.class.getClassLoader(), Map.of(), true);
    }
  }

  private Compilation() {}

  public static ModelClasses compile(Path file, Options options, Notes notes) {
    if (Resolver.isLibrary(file) && (Files.isDirectory(file) || !options.model.isEmpty())) {
      return compile(
          log -> Resolver.inLibrary(file, options.model, options.packagePath, log), options, notes);
    }
    return compile(file, TextFile.read(file, SourceParser.MAX_MEGABYTES), options, notes);
  }

  /** Compiles a text as if it were that file's. */
  public static ModelClasses compile(Path file, String text, Options options, Notes notes) {
    return compile(
        log ->
            Resolver.inFile(
                file,
                SourceParser.parse(file.toString(), text, log),
                stem(file),
                options.model,
                options.packagePath,
                log),
        options,
        notes);
  }

  /** Whether a model needs its Real inputs to be discrete shows only in the later stages. */
  private static ModelClasses compile(
      Function<Log, ModelSource> reader, Options options, Notes notes) {
    AtomicBoolean hasInputs = new AtomicBoolean();
    try {
      return compile(reader, options, true, hasInputs, notes);
    } catch (ModelException refused) {
      if (!hasInputs.get()) {
        throw refused;
      }
      return compile(reader, options, false, hasInputs, notes);
    }
  }

  private static ModelClasses compile(
      Function<Log, ModelSource> reader,
      Options options,
      boolean rampsInputs,
      AtomicBoolean hasInputs,
      Notes notes) {
    Log log = new Log(new Sources(), notes);
    return DeepStack.call(
        () -> {
          try {
            FlatClass flattened =
                Flattening.flatten(
                    reader.apply(log),
                    new Evaluation(options.settings, options.classPath, log),
                    log);
            hasInputs.set(
                flattened.variables().stream().anyMatch(variable -> variable.is("input")));
            FlatModel flat =
                Lowering.lower(
                    flattened,
                    options.settings,
                    options.classPath,
                    rampsInputs,
                    options.buildsC,
                    log);
            CausalModel causal = CausalModel.of(flat, log);
            EventModel events = EventModel.of(causal, log);
            OptimizedModel optimized = OptimizedModel.of(events, log);
            PlacedModel placed = PlacedModel.of(optimized);
            return new ModelClasses(
                placed,
                options.className.isEmpty() ? className(flat.header().name()) : options.className);
          } catch (Refusal refusal) {
            throw log.fatal(refusal.site(), String.valueOf(refusal.getMessage()));
          }
        });
  }

  public static String stem(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  private static String className(String modelName) {
    StringBuilder name =
        new StringBuilder(modelName.isEmpty() || Character.isDigit(modelName.charAt(0)) ? "_" : "");
    for (char c : modelName.substring(0, Math.min(200, modelName.length())).toCharArray()) {
      name.append(
          c < 128 && Character.isLetterOrDigit(c)
              ? name.length() == 0 ? Character.toUpperCase(c) : c
              : '_');
    }
    return name.toString();
  }
}
