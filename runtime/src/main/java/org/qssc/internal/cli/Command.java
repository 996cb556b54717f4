package org.qssc.internal.cli;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The commands of qssc. A model's jar has the four that simulate. */
public enum Command {
  COMPILE("qssc MODEL.mo [-o MODEL.jar]", "compile to a runnable jar"),
  RUN("qssc run MODEL.mo", "simulate"),
  ESTIMATE(
      "qssc estimate MODEL.mo --of VAR --accuracy D", "estimate an expectation by Monte Carlo"),
  CONVERGE("qssc converge MODEL.mo", "errors and cost over methods, quanta and steps"),
  FIT("qssc fit MODEL.mo --data FILE --free a,b", "fit parameters to a table by least squares"),
  CHECK("qssc check MODEL.mo", "errors and warnings, without simulating"),
  EXPLAIN("qssc explain MODEL.mo", "counts, the dependency graph and the bytecode"),
  PLOT("qssc plot RESULT -o FILE.png|svg", "draw a result, finals or an event log"),
  COMPLETION("qssc completion", "print a completion script for bash and zsh");

  public final String usage;
  public final String summary;

  Command(String usage, String summary) {
    this.usage = usage;
    this.summary = summary;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean simulates() {
    return this == RUN || this == ESTIMATE || this == CONVERGE || this == FIT;
  }

  public static @Nullable Command named(String word) {
    for (Command command : values()) {
      if (command.word().equals(word)) {
        return command;
      }
    }
    return null;
  }
}
