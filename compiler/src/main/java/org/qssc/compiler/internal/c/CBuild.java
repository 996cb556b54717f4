package org.qssc.compiler.internal.c;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qssc.CancelledException;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.resolve.Resolver;
import org.qssc.internal.foreign.BuiltCode;
import org.qssc.internal.util.TextFile;

/** Builds a model's C functions into one shared library. */
public final class CBuild {
  private static final int MOST_SECONDS = 300;
  private static final int LINES_SHOWN = 12;

  /** With the built-in functions off, a user's own round or log2 is the one that is called. */
  private static final List<String> FLAGS =
      List.of(
          "-O2",
          "-fPIC",
          "-fno-builtin",
          "-ffp-contract=off",
          "-Werror=implicit-function-declaration",
          "-Werror=incompatible-pointer-types",
          "-Werror=int-conversion");

  private static final Pattern UNDECLARED =
      Pattern.compile("(?:implicit declaration of|undeclared) (?:library )?function '(\\w+)'");

  /** In assembly: data that can be written, and the C library's chance, clocks and files. */
  private static final Pattern STATE =
      Pattern.compile(
          "(?m)^\\s*(\\.section\\s+\"?)?(\\.t?bss|\\.t?data(?!\\.rel\\.ro|_region)|\\.l?comm|\\.zerofill|__DATA,__data)|\\b_?(s?rand(om)?|[dlm]rand48|time|clock\\w*|f?open(64)?|f?printf|f?puts|getchar|gsl_rng\\w*)(@|$)");

  private final List<CFunction> functions;
  private final Path folder;
  private final Map<String, byte[]> files = new TreeMap<>();

  private CBuild(List<CFunction> functions, Path folder) {
    this.functions = functions;
    this.folder = folder;
  }

  public static BuiltCode of(List<CFunction> functions) {
    try {
      Path folder = Files.createTempDirectory("qssc-cc");
      try {
        return new CBuild(functions, folder).build();
      } finally {
        try (Stream<Path> left = Files.list(folder)) {
          for (Path file : left.toList()) {
            Files.delete(file);
          }
        }
        Files.delete(folder);
      }
    } catch (IOException e) {
      throw new Refusal(functions.get(0).site(), "cannot build the C code: " + TextFile.reason(e));
    }
  }

  private BuiltCode build() throws IOException {
    for (String name : List.of("host.c", "ModelicaUtilities.h")) {
      try (InputStream in = CBuild.class.getResourceAsStream(name)) {
        Files.copy(Objects.requireNonNull(in), folder.resolve(name));
      }
    }
    String errors = compile(Set.of());
    Set<String> undeclared =
        UNDECLARED
            .matcher(errors)
            .results()
            .map(found -> found.group(1))
            .collect(Collectors.toSet());
    require(undeclared.isEmpty() ? errors : compile(undeclared));
    List<String> libraries = libraries();
    boolean apple = BuiltCode.THIS_PLATFORM.startsWith("Mac");
    List<String> link =
        new ArrayList<>(
            List.of("-shared", "-O2", "-fPIC", "-w", "-o", BuiltCode.MAIN, "model.s", "host.c"));
    Stream.of(
            includeFlags(),
            libraries,
            List.of("-lm"),
            apple
                ? List.of("-Wl,-rpath,@loader_path")
                : List.of("-ldl", "-Wl,--no-undefined,-Bsymbolic,-rpath,$ORIGIN"))
        .forEach(link::addAll);
    require(run(link));
    // What a library of the user's own does cannot be seen.
    boolean keepsState =
        libraries.stream().anyMatch(library -> !library.startsWith("-l"))
            || STATE
                .matcher(Files.readString(folder.resolve("model.s"), StandardCharsets.ISO_8859_1))
                .find();
    files.put(BuiltCode.MAIN, Files.readAllBytes(folder.resolve(BuiltCode.MAIN)));
    return new BuiltCode(BuiltCode.THIS_PLATFORM, keepsState, files);
  }

  private String compile(Set<String> undeclared) throws IOException {
    Files.writeString(folder.resolve("model.c"), CSource.of(functions, undeclared));
    return run(Lists.concat(Lists.concat(FLAGS, includeFlags()), List.of("-S", "model.c")));
  }

  private List<String> includeFlags() {
    return Lists.concat(
        List.of("-I."),
        functions.stream()
            .flatMap(function -> function.linkage().includeFolders().stream())
            .distinct()
            .map(path -> "-I" + path)
            .toList());
  }

  private List<String> libraries() throws IOException {
    Set<String> words = new LinkedHashSet<>();
    for (CFunction function : functions) {
      for (String name : function.linkage().libraries()) {
        words.addAll(library(name, function));
      }
    }
    return List.copyOf(words);
  }

  /**
   * The standard library comes with the sources of its own, each named as its functions begin, and
   * one that they share.
   */
  private List<String> library(String name, CFunction function) throws IOException {
    if (name.startsWith("Modelica")) {
      String source = function.name().replaceAll("_.*", "") + ".c";
      for (Path place : function.linkage().libraryFolders()) {
        Path file = place.resolveSibling("C-Sources").resolve(source);
        if (Files.isRegularFile(file)) {
          return List.of(file.toString(), file.resolveSibling("ModelicaInternal.c").toString());
        }
      }
    }
    for (Path place : function.linkage().libraryFolders()) {
      for (String platform : List.of("linux64", "darwin64", "")) {
        Path home = place.resolve(platform);
        for (String file :
            List.of("lib" + name + ".so", "lib" + name + ".dylib", "lib" + name + ".a", name)) {
          if (Files.isRegularFile(home.resolve(file))) {
            return carry(home.resolve(file));
          }
        }
      }
    }
    return List.of("-l" + name);
  }

  /** A shared library goes along under all its versions' names. */
  private List<String> carry(Path library) throws IOException {
    String name = String.valueOf(library.getFileName());
    if (!name.matches(".*\\.(so|dylib)")) {
      return List.of(library.toString());
    }
    try (Stream<Path> beside = Files.list(Resolver.folderOf(library))) {
      for (Path file :
          beside.filter(other -> String.valueOf(other.getFileName()).startsWith(name)).toList()) {
        files.put(String.valueOf(file.getFileName()), Files.readAllBytes(file));
      }
    }
    return name.startsWith("lib")
        ? List.of("-L" + Resolver.folderOf(library), "-l" + name.replaceAll("^lib|\\.\\w+$", ""))
        : List.of(library.toString());
  }

  /** Returns what the compiler said, or nothing if it succeeded. */
  private String run(List<String> words) throws IOException {
    List<String> compiler = List.of(System.getenv().getOrDefault("CC", "cc").strip().split("\\s+"));
    ProcessBuilder command =
        new ProcessBuilder(Lists.concat(compiler, words))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("said").toFile());
    command.environment().put("LC_ALL", "C");
    Process process;
    try {
      process = command.start();
    } catch (IOException missing) {
      throw new Refusal(
          functions.get(0).site(),
          "this function needs a C compiler, and "
              + compiler.get(0)
              + " cannot be run; install gcc or clang, or name one in the variable CC");
    }
    try {
      process.getOutputStream().close();
      if (!process.waitFor(MOST_SECONDS, TimeUnit.SECONDS)) {
        return "it has taken " + MOST_SECONDS + " s, which is the limit";
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException("the thread was interrupted");
    } finally {
      process.descendants().forEach(ProcessHandle::destroy);
      process.destroy();
    }
    return process.exitValue() == 0
        ? ""
        : Files.readString(folder.resolve("said"), StandardCharsets.ISO_8859_1) + "\n";
  }

  private void require(String errors) {
    if (errors.isEmpty()) {
      return;
    }
    List<String> causes =
        errors
            .lines()
            .filter(
                line ->
                    line.matches(".*(error|undefined|cannot find|not found|note: expected).*")
                        && !line.startsWith("collect2"))
            .toList();
    String shown =
        (causes.isEmpty() ? errors.lines() : causes.stream())
            .limit(LINES_SHOWN)
            .map(
                line ->
                    "\n    "
                        + line.replaceAll(
                            "qssc function [\\d:]+ ?|^\\S*ld: |\\S*\\(\\.text\\S* ", ""))
            .collect(Collectors.joining());
    throw new Refusal(
        blamed(errors, shown).site(), "the C code of this function cannot be built:" + shown);
  }

  private CFunction blamed(String errors, String shown) {
    Matcher mark = CSource.MARK.matcher(errors);
    return mark.find()
        ? functions.get(Integer.parseInt(mark.group(1)))
        : functions.stream()
            .filter(
                function ->
                    shown.contains(function.name() + "'")
                        || function.linkage().libraries().stream()
                            .anyMatch(name -> shown.contains("-l" + name)))
            .findFirst()
            .orElse(functions.get(0));
  }
}
