package org.qssc.internal.study.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.qssc.SettingException;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.ElementName;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.picture.Sheet;
import org.qssc.internal.table.DataTable;
import org.qssc.internal.table.Headings;
import org.qssc.internal.table.Units;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.NearMiss;
import org.qssc.internal.util.Notes;

/**
 * The filled cells of a table whose columns are named as a model's variables. A column sd(x) or
 * weight(x) weighs the rows of x, and one called weight those of all.
 */
public final class Observations {
  /** The row counts among the distinct times, in rising order. */
  record Cell(int row, int column, double value, double weight) {}

  final List<String> variables = new ArrayList<>();
  final List<Cell> cells = new ArrayList<>();
  final double[] times;
  private final DataTable table;
  private final List<Sheet.Series> series = new ArrayList<>();

  /** The weights are NAME=VALUE. With wanted names, other columns are left out. */
  public Observations(
      DataTable table, Program program, List<String> wanted, List<String> weights, Notes notes) {
    this.table = table;
    times = Arrays.stream(table.times()).map(time -> time + 0.0).sorted().distinct().toArray();
    List<String> unused = new ArrayList<>();
    Map<String, Double> factors = factors(weights);
    for (int column = 0; column < table.headings().size(); column++) {
      String heading = table.headings().get(column);
      String name = column == table.timeColumn() ? "" : variableOf(heading, program);
      if (!name.isEmpty()
          && !program.variable(program.element(name).variable()).has(VariableInfo.INPUT)
          && (wanted.isEmpty()
              || wanted.contains(name)
              || wanted.contains(ElementName.bare(name)))) {
        Units.warnOfConflict(
            table.file(),
            name,
            Headings.unit(heading),
            program.variable(program.element(name).variable()).unit(),
            notes);
        add(name, column, Objects.requireNonNullElse(factors.remove(name), 1.0));
      } else if (name.isEmpty()
          && column != table.timeColumn()
          && !heading.matches("(?i)|weight|(sd|weight)\\(.*")) {
        unused.add(heading);
      }
    }
    for (String name : wanted) {
      if (variables.stream()
          .noneMatch(fitted -> fitted.equals(name) || ElementName.bare(fitted).equals(name))) {
        throw new SettingException(
            "--vars names "
                + name
                + ", but "
                + table.file()
                + " has no column for such a variable"
                + NearMiss.suggest(name, table.headings()));
      }
    }
    if (variables.isEmpty() || !factors.isEmpty()) {
      throw new SettingException(
          variables.isEmpty()
              ? table.file()
                  + " has no column that is named as a variable of the model; it has "
                  + String.join(", ", table.headings())
              : "--weights names "
                  + String.join(", ", factors.keySet())
                  + ", but the columns that are fitted are "
                  + String.join(", ", variables));
    }
    if (times.length < table.rows()) {
      notes.add(
          "note: "
              + table.file()
              + ": "
              + table.rows()
              + " rows stand at "
              + times.length
              + " times; those of one time are fitted as repeats of one measurement");
    }
    if (!unused.isEmpty()) {
      notes.add(
          "note: "
              + table.file()
              + ": the model has no variable for the columns "
              + String.join(", ", unused)
              + ", which are left out");
    }
  }

  private static Map<String, Double> factors(List<String> weights) {
    Map<String, Double> factors = new LinkedHashMap<>();
    for (String item : weights) {
      int equals = item.indexOf('=');
      double weight = Decimal.parse(item.substring(equals + 1).strip());
      if (equals < 1 || !(weight >= 0)) {
        throw new SettingException(
            "a weight is NAME=VALUE, with a value from 0 on, not '" + item + "'");
      }
      factors.put(item.substring(0, equals).strip(), weight);
    }
    return factors;
  }

  /** Empty if there is none. */
  private static String variableOf(String heading, Program program) {
    List<String> names =
        program.info().variables().stream()
            .filter(
                variable ->
                    !variable.has(VariableInfo.HIDDEN)
                        && variable.role() != Role.PARAMETER
                        && variable.role() != Role.CONSTANT)
            .map(variable -> ElementName.bare(variable.name()))
            .distinct()
            .toList();
    String name = Headings.name(heading);
    String bare = ElementName.bare(name);
    List<Integer> found = new Headings(names).matching(bare);
    return heading.matches("(sd|weight)\\(.*") || found.size() != 1
        ? ""
        : names.get(found.get(0)).equals(bare)
            ? name
            : names.get(found.get(0))
                + (name.startsWith(bare) ? name.substring(bare.length()) : "");
  }

  private void add(String name, int column, double factor) {
    if (variables.contains(name)) {
      throw table.error(-1, "two columns mean " + name + "; rename one");
    }
    double[] values = table.column(column);
    double[] deviations = optional("sd(" + name + ")");
    double[] own = optional("weight(" + name + ")");
    double[] common = optional("weight");
    for (int row = 0; row < values.length; row++) {
      double weight = factor * own[row] * common[row] / (deviations[row] * deviations[row]);
      if (!Double.isNaN(values[row]) && !(weight >= 0 && Double.isFinite(weight))) {
        throw table.error(
            row, "the weight of " + name + " here is missing or negative, or its deviation is 0");
      }
      if (!Double.isNaN(values[row]) && weight > 0) {
        cells.add(
            new Cell(
                Arrays.binarySearch(times, table.times()[row] + 0.0),
                variables.size(),
                values[row],
                Math.sqrt(weight)));
      }
    }
    variables.add(name);
    series.add(new Sheet.Series(name, "", false, values));
  }

  private double[] optional(String heading) {
    int column =
        table.headings().stream()
            .map(text -> text.toLowerCase(Locale.ROOT))
            .toList()
            .indexOf(heading.toLowerCase(Locale.ROOT));
    return column >= 0
        ? table.column(column)
        : DoubleStream.generate(() -> 1).limit(table.rows()).toArray();
  }

  public Sheet sheet() {
    return new Sheet(table.times(), series, 0, false);
  }
}
