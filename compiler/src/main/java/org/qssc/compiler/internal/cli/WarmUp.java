package org.qssc.compiler.internal.cli;

import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/**
 * The launcher runs this once, and archives the classes that it loads: all of qssc's own, and what
 * a run takes from the JDK and the libraries.
 */
public final class WarmUp {
  private WarmUp() {}

  /** Takes the folder of the jars, and then a command line. */
  public static void main(String[] words) throws IOException, ClassNotFoundException {
    for (String name : List.of("qssc-compiler.jar", "qssc-runtime.jar", "qssc-grammar.jar")) {
      try (JarFile jar = new JarFile(new File(words[0], name))) {
        for (JarEntry entry : Collections.list(jar.entries())) {
          if (entry.getName().startsWith("org/") && entry.getName().endsWith(".class")) {
            Class.forName(
                entry.getName().replace(".class", "").replace('/', '.'),
                false,
                WarmUp.class.getClassLoader());
          }
        }
      }
    }
    new QsscCommand(System.out, System.err).runAndExit(Arrays.copyOfRange(words, 1, words.length));
  }
}
