package org.qssc.internal.cli;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.internal.meta.ElementName;
import org.qssc.internal.run.SetFile;
import org.qssc.internal.run.Settings;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.NearMiss;
import org.qssc.internal.util.TextFile;

/**
 * A parsed command line. It is parsed by hand since a library for it would double the start-up time
 * of a model's jar.
 */
public final class Arguments {
  private final Map<Option, List<String>> values = new EnumMap<>(Option.class);
  private final List<String> operands = new ArrayList<>();
  private @Nullable List<SetFile.Line> fileSettings;

  /** Whether --filter came from OpenModelica's flag. */
  boolean posixFilter;

  public Arguments(Command command, List<String> words) {
    for (int k = 0; k < words.size(); k++) {
      String word = words.get(k);
      if (!word.startsWith("-") || word.length() == 1) {
        operands.add(word);
        continue;
      }
      int equals = word.indexOf('=');
      Option option = option(equals < 0 ? word : word.substring(0, equals), command);
      boolean takesNext = equals < 0 && !option.value.isEmpty();
      if (takesNext && (k + 1 == words.size() || words.get(k + 1).startsWith("--"))) {
        throw new SettingException(
            option.flag + " needs a value: " + option.flag + " " + option.value);
      }
      add(option, takesNext ? words.get(++k) : word.substring(equals + 1));
    }
  }

  private static Option option(String flag, Command command) {
    List<String> known = new ArrayList<>();
    for (Option option : Option.values()) {
      if (option.flag.equals(flag) || (option == Option.OUTPUT && flag.equals("--output"))) {
        if (!option.belongsTo(command)) {
          throw new SettingException(
              flag
                  + " does not apply to "
                  + command.word()
                  + (command == Command.COMPILE && option.belongsTo(Command.RUN)
                      ? "; to simulate, write 'qssc run MODEL.mo'"
                      : "; see --help"));
        }
        return option;
      }
      known.add(option.flag);
    }
    String near = NearMiss.suggest(flag, known);
    throw new SettingException(
        "there is no option " + flag + (near.isEmpty() ? "; see --help" : near));
  }

  private void add(Option option, String value) {
    if (value.isEmpty()) {
      throw new SettingException(option.flag + " has an empty value");
    }
    List<String> all = new ArrayList<>(all(option));
    all.add(value);
    values.put(option, all);
  }

  public List<String> operands() {
    return operands;
  }

  public boolean has(Option option) {
    return values.containsKey(option);
  }

  public List<String> all(Option option) {
    return values.getOrDefault(option, List.of());
  }

  /** The last value given. */
  public String text(Option option, String otherwise) {
    List<String> all = all(option);
    return all.isEmpty() ? otherwise : all.get(all.size() - 1);
  }

  /** One of the words that the option's table entry lists. */
  public String choice(Option option, String otherwise) {
    String word = text(option, otherwise).toLowerCase(Locale.ROOT);
    if (has(option) && !option.choices().contains(word)) {
      throw new SettingException(
          option.flag + " takes " + option.value.replace("|", ", ") + ", not " + word);
    }
    return word;
  }

  /** The items of all its comma-separated values. */
  public List<String> list(Option option) {
    List<String> items = new ArrayList<>();
    for (String value : all(option)) {
      items.addAll(ElementName.split(value));
    }
    if (items.contains("")) {
      throw new SettingException("the list of " + option.flag + " has an empty item");
    }
    return items;
  }

  public double[] numbers(Option option) {
    List<String> items = list(option);
    double[] numbers = new double[items.size()];
    for (int k = 0; k < numbers.length; k++) {
      numbers[k] = number(option, items.get(k));
    }
    return numbers;
  }

  /** NaN if it is not given. */
  public double number(Option option) {
    return has(option) ? number(option, text(option, "")) : Double.NaN;
  }

  private static double number(Option option, String text) {
    double number = Decimal.parse(text.strip());
    if (Double.isNaN(number)) {
      throw new SettingException(
          option.flag + " takes a finite number such as 0.5 or 1e-3, not '" + text + "'");
    }
    return number;
  }

  public long whole(Option option, long otherwise, long least, long most) {
    if (!has(option)) {
      return otherwise;
    }
    try {
      String text = text(option, "").strip();
      double rough = Decimal.parse(text);
      long number =
          Math.abs(rough) < 1e15 && rough == Math.rint(rough) ? (long) rough : Long.parseLong(text);
      if (number >= least && number <= most) {
        return number;
      }
    } catch (NumberFormatException notWhole) {
      // Refused below.
    }
    throw new SettingException(
        option.flag
            + " takes a whole number"
            + (least < 0 ? "" : " from " + least + (most == Long.MAX_VALUE ? "" : " to " + most))
            + ", not '"
            + text(option, "")
            + "'");
  }

  /** The lines of the --set-file options. */
  public List<SetFile.Line> fileSettings() {
    if (fileSettings == null) {
      fileSettings = new ArrayList<>();
      for (String file : all(Option.SET_FILE)) {
        fileSettings.addAll(SetFile.read(TextFile.path(file)));
      }
    }
    return fileSettings;
  }

  /** Those lines and then the --set options, in order. */
  public Map<String, String> assignments() {
    Settings settings = new Settings();
    for (SetFile.Line line : fileSettings()) {
      settings.set(line.name(), line.value());
    }
    for (String assignment : all(Option.SET)) {
      int equals = assignment.indexOf('=');
      if (equals < 1) {
        throw new SettingException("--set takes NAME=VALUE, not '" + assignment + "'");
      }
      settings.set(assignment.substring(0, equals).strip(), assignment.substring(equals + 1));
    }
    return settings.values();
  }

  /** The settings of a simulation. Those that converge takes as lists are left unset for it. */
  Settings settings(Command command) {
    Settings settings = new Settings();
    settings.accuracy = command == Command.RUN ? number(Option.ACCURACY) : Double.NaN;
    settings.step = number(Option.STEP);
    settings.gridEvents = choice(Option.EVENTS, "located").equals("grid");
    if (command != Command.CONVERGE) {
      settings.method = text(Option.METHOD, "");
      settings.absolute = number(Option.ABS_TOL);
      settings.noiseStep = number(Option.NOISE_STEP);
      settings.noiseBase = number(Option.NOISE_BASE);
      settings.batchStep = number(Option.BATCH_STEP);
      settings.paths = whole(Option.PATHS, 0, 1, Long.MAX_VALUE);
    }
    settings.relative = number(Option.REL_TOL);
    settings.start = number(Option.START);
    settings.stop = number(Option.STOP);
    settings.interval = number(Option.INTERVAL);
    settings.variables = list(Option.VARS).toArray(new String[0]);
    settings.input = text(Option.INPUT, "");
    settings.timeUnit = choice(Option.TIME_UNIT, "");
    settings.filter = text(Option.FILTER, "");
    settings.rows =
        Settings.Rows.values()[
            List.of("grid", "events", "steps").indexOf(choice(Option.ROWS, "grid"))];
    settings.seed =
        has(Option.SEED)
            ? Long.valueOf(whole(Option.SEED, 0, Long.MIN_VALUE, Long.MAX_VALUE))
            : null;
    settings.path = whole(Option.PATH, 1, 1, Long.MAX_VALUE);
    settings.quantilesOptional =
        command == Command.RUN && has(Option.PLOT) && settings.paths > 0 && !has(Option.QUANTILES);
    settings.quantiles =
        settings.quantilesOptional ? new double[] {0.05, 0.95} : numbers(Option.QUANTILES);
    settings.partitions = (int) whole(Option.PARTITIONS, 1, 1, Settings.MAX_PARTITIONS);
    settings.measures = list(Option.MEASURE).toArray(new String[0]);
    settings.from = has(Option.PLOT) && !has(Option.MEASURE) ? Double.NaN : number(Option.FROM);
    settings.posixFilter = posixFilter;
    settings.threads = (int) whole(Option.THREADS, settings.threads, 1, Settings.MAX_THREADS);
    return settings;
  }
}
