package org.qssc.tests;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.qssc.Simulation;
import org.qssc.compiler.Qssc;

/** The project's own files. */
public final class Checkout {
  public static final Path ROOT =
      Path.of(System.getProperty("qssc.root", "..")).toAbsolutePath().normalize();

  private Checkout() {}

  /** One of the example models. */
  public static Path model(String name) {
    return ROOT.resolve("models").resolve(name + ".mo");
  }

  public static Simulation simulation(String name) {
    return Simulation.of(Qssc.compile(model(name)));
  }

  public static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Path write(Path file, String text) {
    try {
      Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
