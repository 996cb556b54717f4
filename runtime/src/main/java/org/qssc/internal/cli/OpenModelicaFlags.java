package org.qssc.internal.cli;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.qssc.SettingException;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.ElementName;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.run.SetFile;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.TextFile;

/** Rewrites the flags of an OpenModelica simulation executable as qssc's options. */
final class OpenModelicaFlags {
  private static final List<String> WITH_VALUE =
      List.of(
          "override",
          "overrideFile",
          "r",
          "s",
          "f",
          "csvInput",
          "outputPath",
          "inputPath",
          "solver",
          "outputFormat",
          "startTime",
          "stopTime",
          "stepSize",
          "tolerance",
          "variableFilter",
          "lv");
  private static final List<String> SWITCHES =
      List.of("noEventEmit", "noRestart", "noEquidistantTimeGrid", "w");

  private final Program program;
  private final Notes notes;
  private final List<String> words = new ArrayList<>();
  private final Map<String, String> output = new HashMap<>();

  private OpenModelicaFlags(Program program, Notes notes) {
    this.program = program;
    this.notes = notes;
  }

  static boolean areIn(List<String> words) {
    for (int k = 0; k < words.size(); k++) {
      if (isFlag(words.get(k))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isFlag(String word) {
    return word.startsWith("-")
        && (WITH_VALUE.contains(name(word)) || SWITCHES.contains(name(word)));
  }

  private static String name(String flag) {
    return flag.substring(1, flag.indexOf('=') < 0 ? flag.length() : flag.indexOf('='));
  }

  static List<String> rewrite(Command command, List<String> given, Program program, Notes notes) {
    OpenModelicaFlags flags = new OpenModelicaFlags(program, notes);
    if (command == Command.RUN
        && !given.contains("-noEventEmit")
        && given.stream()
            .noneMatch(
                word ->
                    word.startsWith(Option.PATHS.flag)
                        || word.startsWith(Option.PARTITIONS.flag))) {
      flags.words.add("--rows=events");
    }
    List<String[]> valued = new ArrayList<>();
    for (int k = 0; k < given.size(); k++) {
      String word = given.get(k);
      if (!isFlag(word)) {
        flags.words.add(word);
      } else if (word.equals("-noEquidistantTimeGrid")) {
        flags.words.add("--rows=steps");
      } else if (WITH_VALUE.contains(name(word))) {
        if (word.indexOf('=') < 0 && k + 1 == given.size()) {
          throw new SettingException(word + " needs a value");
        }
        valued.add(
            new String[] {
              name(word),
              word.indexOf('=') < 0 ? given.get(++k) : word.substring(word.indexOf('=') + 1)
            });
      }
    }
    // The folder is needed first, and what the other flags say goes before what the XML does.
    valued.sort(Comparator.comparingInt(flag -> -List.of("f", "inputPath").indexOf(flag[0])));
    valued.forEach(flag -> flags.apply(flag[0], flag[1]));
    if (command == Command.RUN) {
      flags.chooseOutput(given.contains("-o"));
    }
    return flags.words;
  }

  private void apply(String name, String value) {
    switch (name) {
      case "override" ->
          ElementName.split(value).stream().filter(item -> !item.isEmpty()).forEach(this::override);
      case "overrideFile" -> SetFile.read(input(value)).forEach(this::override);
      case "f" ->
          InitXml.changes(input(value), new Setup(program, new Settings(), new Notes(null)))
              .forEach(this::override);
      case "csvInput" -> words.add("--input=" + input(value));
      case "s", "solver" -> Collections.addAll(words, "--method", method(value));
      case "startTime" -> words.add("--start=" + value);
      case "stopTime" -> words.add("--stop=" + value);
      case "stepSize" -> words.add("--interval=" + value);
      case "tolerance" -> Collections.addAll(words, "--rel-tol=" + value, "--abs-tol=" + value);
      case "variableFilter" -> words.add("--filter=" + value);
      default -> output.put(name, value);
    }
  }

  private void override(String item) {
    int equals = item.indexOf('=');
    if (equals < 1) {
      throw new SettingException("an override is NAME=VALUE, not '" + item + "'");
    }
    override(
        new SetFile.Line(
            item.substring(0, equals).strip(), item.substring(equals + 1).strip(), "-override"));
  }

  private void override(SetFile.Line line) {
    String useless;
    try {
      VariableInfo variable = program.variable(program.element(line.name()).variable());
      useless =
          variable.role() == Role.ALGEBRAIC
              ? "its equation defines it"
              : variable.role() == Role.CONSTANT
                  ? "it is a constant"
                  : variable.role() == Role.PARAMETER && variable.has(VariableInfo.FINAL)
                      ? "it is final"
                      : "";
    } catch (SettingException unknown) {
      // Before version 1.26, the experiment's settings were overridden too.
      if (WITH_VALUE.indexOf(line.name()) >= WITH_VALUE.indexOf("solver")) {
        if (line.name().matches("st.*|tolerance") && Double.isNaN(Decimal.parse(line.value()))) {
          throw new SettingException(
              line.place() + ": " + line.name() + " takes a number, not '" + line.value() + "'");
        }
        apply(line.name(), line.value());
        return;
      }
      useless = String.valueOf(unknown.getMessage());
    }
    if (useless.isEmpty()) {
      SetFile.check(line, program);
      Collections.addAll(words, "--set", line.name() + "=" + line.value());
    } else {
      notes.add(
          "warning: "
              + line.place()
              + ": the override of "
              + line.name()
              + " has no effect: "
              + useless);
    }
  }

  private Path input(String file) {
    Path inFolder =
        TextFile.path(output.getOrDefault("inputPath", "")).resolve(TextFile.path(file));
    return Files.exists(inFolder) ? inFolder : TextFile.path(file);
  }

  static String listed() {
    return WITH_VALUE.stream().map(flag -> "  -" + flag + "=VALUE\n").collect(Collectors.joining())
        + SWITCHES.stream().map(flag -> "  -" + flag + "\n").collect(Collectors.joining());
  }

  private static String method(String solver) {
    return switch (solver) {
      case "cvode" -> "BDF";
      case "rungekutta", "gbode" -> "DOPRI";
      case "euler" -> "EM";
      default -> solver;
    };
  }

  private void chooseOutput(boolean alreadyNamed) {
    String file = output.getOrDefault("r", "");
    String format =
        output.getOrDefault(
            "outputFormat", file.toLowerCase(Locale.ROOT).endsWith(".csv") ? "csv" : "mat");
    if (format.equals("empty")) {
      Collections.addAll(
          words, "--format", "csv", "-o", File.separatorChar == '/' ? "/dev/null" : "NUL");
    } else if (!alreadyNamed) {
      Collections.addAll(
          words,
          "--format",
          format,
          "-o",
          !file.isEmpty()
              ? file
              : new File(
                      output.getOrDefault("outputPath", "."),
                      RunCommand.fileStem(program) + "_res." + format)
                  .getPath());
    }
  }
}
