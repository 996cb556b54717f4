package org.qssc.tests;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs programs in a folder. */
public record Programs(Path folder, Map<String, String> environment) {
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** How a program ended. */
  public record Outcome(int exit, String out, String err, double seconds) {
    public Outcome orFail() {
      if (exit != 0) {
        throw new IllegalStateException("exit " + exit + "\n" + out + err);
      }
      return this;
    }
  }

  /** A program that is running. */
  public record Started(Process process, Path out, Path err, long began) {
    public Outcome finish() {
      try {
        if (!process.waitFor(10, TimeUnit.MINUTES)) {
          process.destroyForcibly();
          throw new IllegalStateException("the program did not end\n" + Checkout.read(err));
        }
        double seconds = (double) (System.nanoTime() - began) / 1e9;
        Outcome outcome =
            new Outcome(process.exitValue(), Checkout.read(out), Checkout.read(err), seconds);
        Files.delete(out);
        Files.delete(err);
        return outcome;
      } catch (IOException | InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  /** Launchers use the same Java as this program. */
  public static Programs in(Path folder) {
    return new Programs(folder, Map.of("JAVA_HOME", System.getProperty("java.home")));
  }

  public Programs with(String variable, String value) {
    Map<String, String> more = new HashMap<>(environment);
    more.put(variable, value);
    return new Programs(folder, more);
  }

  public Started start(List<String> words) {
    try {
      Path out = Files.createTempFile("qssc", ".out");
      Path err = Files.createTempFile("qssc", ".err");
      ProcessBuilder builder =
          new ProcessBuilder(words)
              .directory(folder.toFile())
              .redirectOutput(out.toFile())
              .redirectError(err.toFile());
      builder.environment().putAll(environment);
      long began = System.nanoTime();
      return new Started(builder.start(), out, err, began);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Outcome run(String... words) {
    return start(List.of(words)).finish();
  }

  /** Runs a program on a file, with options that are split at spaces. */
  public Outcome run(Path program, String command, Path file, String options) {
    return start(
            Stream.concat(
                    Stream.of(program.toString(), command, file.toString()),
                    Pattern.compile(" ").splitAsStream(options))
                .filter(word -> !word.isEmpty())
                .toList())
        .finish();
  }
}
