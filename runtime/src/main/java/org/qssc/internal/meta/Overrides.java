package org.qssc.internal.meta;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Notes;

/** The parameters and start values that a user set, checked against the model. */
public final class Overrides {
  /**
   * One setting: numbers, or else the text of a String. Nested braces give it a shape, without its
   * dimensions of 1; a flat list has none.
   */
  public record Entry(
      ElementName name, double[] values, List<Integer> shape, @Nullable String text) {}

  private final Map<String, List<Entry>> byVariable = new HashMap<>();

  public Overrides(Names names, Map<String, String> settings, Notes notes) {
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      ElementName name = names.element(setting.getKey());
      VariableInfo variable = names.variable(name.variable());
      if (variable.role() == Role.ALGEBRAIC) {
        throw new SettingException(
            "cannot set "
                + name.text()
                + ": its equation defines it. Set a parameter or a state's start value");
      }
      if (variable.role() == Role.CONSTANT) {
        throw new SettingException(
            "cannot set "
                + name.text()
                + ": it is a constant. Set it when compiling, or declare it as a parameter");
      }
      if (variable.role() == Role.PARAMETER && variable.has(VariableInfo.FINAL)) {
        throw new SettingException(
            "cannot set " + name.text() + ": it is final. Set the parameters that it follows from");
      }
      if (variable.has(VariableInfo.INITIALIZED)) {
        notes.add(
            "warning: the model's initial section assigns "
                + variable.name()
                + " after it is set, and may replace the value");
      }
      List<Entry> entries =
          byVariable.containsKey(variable.name()) ? of(variable) : new ArrayList<>();
      entries.add(entry(name, variable.type(), setting.getValue().strip()));
      byVariable.put(variable.name(), entries);
    }
  }

  public boolean isEmpty() {
    return byVariable.isEmpty();
  }

  public List<Entry> of(VariableInfo variable) {
    return byVariable.getOrDefault(variable.name(), List.of());
  }

  public static Entry entry(ElementName name, ValueType type, String text) {
    if (type == ValueType.STRING) {
      boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
      return new Entry(
          name, new double[0], List.of(), quoted ? text.substring(1, text.length() - 1) : text);
    }
    String[] items =
        text.startsWith("{")
            ? text.replace("{", "").replace("}", "").split(",", -1)
            : new String[] {text};
    double[] values = new double[items.length];
    for (int k = 0; k < items.length; k++) {
      values[k] = number(name.text(), type, items[k].strip());
    }
    return new Entry(name, values, shape(name, text), null);
  }

  private static List<Integer> shape(ElementName name, String text) {
    List<Integer> sizes = new ArrayList<>();
    IntList open = new IntList();
    boolean even = true;
    for (int at = 0; at < text.length() && even; at++) {
      char mark = text.charAt(at);
      if (mark == '{') {
        open.add(1);
        if (sizes.size() < open.size()) {
          sizes.add(0);
        }
      } else if (mark == ',' && !open.isEmpty()) {
        open.add(open.pop() + 1);
      } else if (mark == '}' && !open.isEmpty()) {
        int count = open.pop();
        int earlier = sizes.set(open.size(), count);
        even = earlier == 0 || earlier == count;
      }
    }
    if (!even) {
      throw new SettingException("cannot set " + name.text() + ": its rows differ in length");
    }
    List<Integer> shape = withoutOnes(sizes);
    return shape.size() > 1 ? shape : List.of();
  }

  public static List<Integer> withoutOnes(List<Integer> sizes) {
    List<Integer> rest = new ArrayList<>(sizes);
    rest.removeAll(List.of(1));
    return rest;
  }

  public static double number(String name, ValueType type, String text) {
    double value = Decimal.parse(text);
    String wanted = "a finite number such as 0.5 or 1e-3";
    if (type == ValueType.BOOLEAN) {
      value =
          text.equals("true") || value == 1
              ? 1
              : text.equals("false") || value == 0 ? 0 : Double.NaN;
      wanted = "true or false";
    } else if (type == ValueType.INTEGER) {
      value = value == Math.rint(value) ? value : Double.NaN;
      wanted = "a whole number";
    }
    if (Double.isNaN(value)) {
      throw new SettingException("cannot set " + name + " to '" + text + "': it takes " + wanted);
    }
    return value;
  }
}
