package org.qssc.internal.measure;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qssc.SettingException;
import org.qssc.internal.util.NearMiss;

/**
 * Reads one measure: arithmetic on numbers, on the functions of a trajectory, on earlier measures
 * and on parameters.
 */
final class FormulaReader {
  private static final List<String> OF_TRAJECTORY =
      List.of("mean", "rms", "min", "max", "swing", "peakTime");
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("(?:[\\w.]++|'[^']*+'|\\[[^\\]]*+])++");

  /** No formula comes near this, which also bounds the nesting. */
  private static final int LONGEST = 1000;

  /** Where the names lead. */
  interface Terms {
    Term term(String function, String variable, double from, double to);

    Formula named(String name);
  }

  private final String text;
  private final Terms terms;
  private int at;

  private FormulaReader(String text, Terms terms) {
    this.text = text;
    this.terms = terms;
  }

  static Formula read(String text, Terms terms) {
    FormulaReader reader = new FormulaReader(text, terms);
    if (text.length() > LONGEST) {
      throw new SettingException("a measure has at most " + LONGEST + " characters");
    }
    Formula formula = reader.sum();
    reader.take(' ');
    if (reader.at < text.length()) {
      throw reader.wrong("an operator");
    }
    return formula;
  }

  private Formula sum() {
    Formula sum = product();
    for (boolean plus = take('+'); plus || take('-'); plus = take('+')) {
      Formula left = sum;
      Formula right = product();
      double sign = plus ? 1 : -1;
      sum = () -> left.value() + sign * right.value();
    }
    return sum;
  }

  private Formula product() {
    Formula product = factor();
    for (boolean times = take('*'); times || take('/'); times = take('*')) {
      Formula left = product;
      Formula right = factor();
      product = times ? () -> left.value() * right.value() : () -> left.value() / right.value();
    }
    return product;
  }

  private Formula factor() {
    if (take('-')) {
      Formula operand = factor();
      return () -> -operand.value();
    }
    Formula base = primary();
    if (!take('^')) {
      return base;
    }
    Formula exponent = factor();
    return () -> Math.pow(base.value(), exponent.value());
  }

  private Formula primary() {
    if (take('(')) {
      return closed(sum());
    }
    String number = match(NUMBER);
    if (!number.isEmpty()) {
      double value = Double.parseDouble(number);
      return () -> value;
    }
    String name = match(NAME);
    if (name.isEmpty()) {
      throw wrong("a measure such as mean(x)");
    }
    if (!take('(')) {
      return terms.named(name);
    }
    if (name.equals("abs") || name.equals("sqrt")) {
      Formula operand = closed(sum());
      return name.equals("abs")
          ? () -> Math.abs(operand.value())
          : () -> Math.sqrt(operand.value());
    }
    return ofTrajectory(name);
  }

  private Formula ofTrajectory(String function) {
    if (!OF_TRAJECTORY.contains(function)) {
      throw new SettingException(
          "there is no measure "
              + function
              + NearMiss.suggest(function, OF_TRAJECTORY)
              + "\nThe measures are "
              + String.join(", ", OF_TRAJECTORY));
    }
    String variable = match(NAME);
    double from = bound();
    double to = bound();
    if (variable.isEmpty() || !take(')')) {
      throw new SettingException(
          "in "
              + text
              + ", "
              + function
              + " takes one variable, and a window if wanted, as in "
              + function
              + "(x, 1, 2); give an expression a variable in the model");
    }
    return terms.term(function, variable, from, to)::value;
  }

  /** NaN if there is none. */
  private double bound() {
    if (!take(',')) {
      return Double.NaN;
    }
    double bound = sum().value();
    if (Double.isNaN(bound)) {
      throw new SettingException(
          "in "
              + text
              + ", a window must be known before the run, so it cannot follow from a measure; use numbers or parameters");
    }
    return bound;
  }

  private Formula closed(Formula inside) {
    if (!take(')')) {
      throw wrong("a ')'");
    }
    return inside;
  }

  private boolean take(char wanted) {
    while (at < text.length() && text.charAt(at) == ' ') {
      at++;
    }
    boolean there = at < text.length() && text.charAt(at) == wanted;
    at += there ? 1 : 0;
    return there;
  }

  private String match(Pattern pattern) {
    take(' ');
    Matcher found = pattern.matcher(text).region(at, text.length());
    String word = found.lookingAt() ? found.group() : "";
    at += word.length();
    return word;
  }

  private SettingException wrong(String wanted) {
    return new SettingException(
        "the measure " + text + " needs " + wanted + " at character " + (at + 1));
  }
}
