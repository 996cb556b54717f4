package org.qssc.internal.cli;

import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.qssc.SettingException;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.ElementName;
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
          "solver",
          "outputFormat",
          "outputPath",
          "inputPath",
          "startTime",
          "stopTime",
          "stepSize",
          "tolerance",
          "variableFilter",
          "lv");
  private static final List<String> SWITCHES = List.of("noEventEmit", "noEquidistantTimeGrid", "w");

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

  static List<String> rewrite(List<String> given, Program program, Notes notes) {
    OpenModelicaFlags flags = new OpenModelicaFlags(program, notes);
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
        flags.apply(
            name(word),
            word.indexOf('=') < 0 ? given.get(++k) : word.substring(word.indexOf('=') + 1));
      }
    }
    flags.chooseOutput(given.contains("-o"));
    return flags.words;
  }

  private void apply(String name, String value) {
    switch (name) {
      case "override" -> ElementName.split(value).forEach(this::override);
      case "overrideFile" ->
          TextFile.read(TextFile.path(value), 64)
              .lines()
              .map(String::strip)
              .filter(line -> !line.isEmpty() && !line.startsWith("//"))
              .forEach(this::override);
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
    String name = item.substring(0, equals).strip();
    try {
      program.variable(program.element(name).variable());
      Collections.addAll(words, "--set", item);
    } catch (SettingException unknown) {
      // Before version 1.26, the experiment's settings were overridden too.
      if (WITH_VALUE.indexOf(name) >= WITH_VALUE.indexOf("solver")) {
        apply(name, item.substring(equals + 1).strip());
      } else {
        notes.add("warning: the override is ignored: " + unknown.getMessage());
      }
    }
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
                      RunCommand.defaultResult(program, format))
                  .getPath());
    }
  }
}
