package org.qssc.internal.cli;

import java.util.List;

/** The text of --help. */
public final class Help {
  private static final int FLAG_WIDTH = 30;

  private Help() {}

  public static String overview() {
    StringBuilder text =
        new StringBuilder(
            "qssc compiles Modelica to JVM bytecode, and simulates it with QSS or classic methods.\n\n");
    for (Command command : Command.values()) {
      text.append(line(command.usage, 48, command.summary));
    }
    return text
        + line("qssc COMMAND --help, qssc --version", 48, "a command's options; the release")
        + "\n"
        + examples(Command.RUN, "qssc run model.mo")
        + "  qssc model.mo && java -jar model.jar --stop 10\n\nExit codes: 0 done, 1 the model is wrong, 2 the command line or a file is wrong, 3 the simulation failed.\n";
  }

  public static String of(Command command, boolean inJar) {
    String call =
        inJar
            ? "java -jar model.jar" + (command == Command.RUN ? "" : " " + command.word())
            : "qssc " + (command == Command.COMPILE ? "" : command.word() + " ") + "model.mo";
    StringBuilder text =
        new StringBuilder(
            "Usage: "
                + (inJar ? call : command.usage)
                + " [options]\n  "
                + command.summary
                + "\n\n");
    for (Option option : Option.values()) {
      if (option.belongsTo(command) && !(inJar && option.needsCompiler())) {
        text.append(line(option.flag + " " + option.value, FLAG_WIDTH, option.meaning(command)));
      }
    }
    if (command == Command.CONVERGE) {
      text.append(
          "\nHere --method, --abs-tol, --noise-step and --batch-step take lists, and --noise-base is the reference's step.\n");
    }
    if (inJar && command == Command.RUN) {
      text.append(
          "\nThe jar also has the commands estimate, converge and fit, and takes OpenModelica's flags:\n"
              + OpenModelicaFlags.listed());
    }
    return text + "\n" + examples(command, call);
  }

  private static String examples(Command command, String call) {
    List<String> options =
        switch (command) {
          case RUN ->
              List.of(
                  "--stop 10 --set k=2 -o result.csv",
                  "--method BDF --rel-tol 1e-6 --vars x,v -o result.mat",
                  "--paths 1000 --seed 1 --sweep sigma=0.1,0.2",
                  "--sweep C=1e-5,2e-5 --measure 'mean(v),swing(v)' --from 0.09");
          case ESTIMATE -> List.of("--of x --accuracy 1e-4");
          case CONVERGE ->
              List.of(
                  "--method QSS2,EM --abs-tol 1e-3,1e-4 --noise-step 0.1,0.01",
                  "--batch-step 0.01,0.02,0.05 --of prevalence");
          case COMPILE -> List.of("--class com.acme.Model --no-runtime");
          case EXPLAIN -> List.of("--show graph | dot -Tsvg > graph.svg");
          case FIT -> List.of("--data cases.csv --free beta,gamma --bounds beta=0:5 -o fitted.txt");
          case CHECK -> List.of("--set N=100");
          case PLOT, COMPLETION -> List.of();
        };
    StringBuilder text = new StringBuilder("Examples:\n");
    options.forEach(
        example -> text.append("  ").append(call).append(' ').append(example).append('\n'));
    return text
        + (command == Command.PLOT
            ? "  qssc plot result.csv --vars x --from 9 --data measured.csv -o x.png\n  qssc plot result.csv --vars u --kind heat\n"
            : command == Command.COMPLETION ? "  source <(qssc completion)\n" : "");
  }

  private static String line(String left, int width, String right) {
    return "  " + left + " ".repeat(Math.max(2, width - left.length())) + right + "\n";
  }
}
