package org.qssc.tests;

import java.io.File;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The distribution that this build has made. */
final class Installed {
  static final Path HOME = Checkout.ROOT.resolve("compiler/target/dist/qssc");
  static final Path QSSC = HOME.resolve("bin/qssc");

  private Installed() {}

  /** The runtime and its libraries, without the compiler. */
  static String runtime() {
    return Stream.of("qssc-runtime", "commons-math3")
        .map(name -> HOME.resolve("lib/" + name + ".jar").toString())
        .collect(Collectors.joining(File.pathSeparator));
  }

  /** The last number that a program printed. */
  static double lastNumber(Programs.Outcome outcome) {
    return Double.parseDouble(outcome.orFail().out().strip().replaceAll("(?s).*[\\s,]", ""));
  }
}
