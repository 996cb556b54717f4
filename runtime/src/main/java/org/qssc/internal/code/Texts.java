package org.qssc.internal.code;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;

/**
 * String values, which generated code holds as handles, and the messages of assert and terminate.
 */
public final class Texts {
  private static final int MOST = 1_000_000;

  /** The loosest default tolerance, that of a named QSS method. */
  private static final double BOUND_SLACK = 1e-3;

  private final Layout layout;
  private final List<VariableInfo> variables;
  private final List<String> strings;
  private final Map<String, Integer> handles = new HashMap<>();
  private final StringBuilder message = new StringBuilder();
  private final Sources sources;
  private final Notes notes;
  private final Set<Integer> warned = new HashSet<>();
  private @Nullable String termination;

  Texts(ModelInfo info, Layout layout, Notes notes) {
    this.layout = layout;
    variables = info.variables();
    this.strings = new ArrayList<>(info.strings());
    this.sources = info.sources();
    this.notes = notes;
  }

  public String get(int handle) {
    return strings.get(handle);
  }

  /** Equal texts have one handle. */
  int handle(String text) {
    for (int k = handles.isEmpty() ? 0 : strings.size(); k < strings.size(); k++) {
      handles.putIfAbsent(strings.get(k), k);
    }
    Integer known = handles.get(text);
    if (known != null) {
      return known;
    }
    if (strings.size() == MOST) {
      throw new Fault(
          Sources.NOWHERE,
          "the model makes more than " + MOST + " different Strings, which is the limit");
    }
    handles.put(text, strings.size());
    strings.add(text);
    return strings.size() - 1;
  }

  public int join(int first, int second) {
    return handle(get(first) + get(second));
  }

  /** Negative if the first comes first. */
  public int compare(int first, int second) {
    return get(first).compareTo(get(second));
  }

  /** A number in a format of C's, without the %. */
  public int format(double value, int format, int site) {
    return handle(CFormat.apply(get(format), value, site));
  }

  /** With blanks up to a length, on the right if {@code left} is 1. */
  public int pad(int text, int length, int left) {
    String blanks = " ".repeat(Math.max(0, Math.min(length, CFormat.LONGEST) - get(text).length()));
    return handle(left == 1 ? get(text) + blanks : blanks + get(text));
  }

  public int length(int text) {
    return get(text).length();
  }

  /** From one position to another, counted from 1. */
  public int substring(int text, int first, int last) {
    int from = Math.min(Math.max(0, first - 1), length(text));
    return handle(get(text).substring(from, Math.max(from, Math.min(last, length(text)))));
  }

  /** The first position from {@code first} on that holds no white space. */
  public int skipBlanks(int text, int first) {
    int at = Math.max(1, first);
    while (at <= length(text) && Character.isWhitespace(get(text).charAt(at - 1))) {
      at++;
    }
    return at;
  }

  public int lowerCase(int text) {
    return handle(get(text).toLowerCase(Locale.ROOT));
  }

  public void print(int text, int file, int site) {
    if (length(file) > 0) {
      throw new Fault(site, "printing to a file is not supported; write the values with --vars");
    }
    show(get(text));
  }

  void show(String text) {
    notes.print(text);
  }

  /** Warns once of a variable outside its min and max. The solver's own error is let pass. */
  public double bound(double value, double min, double max, int variable, int offset, int site) {
    double nearest = Math.max(min, Math.min(max, value));
    if (Math.abs(value - nearest) > BOUND_SLACK * (Math.abs(nearest) + BOUND_SLACK)
        && warned.add(site)) {
      notes.add(
          sources.describe(
              site,
              "warning",
              layout.name(variables.get(variable), layout.base(variables.get(variable)) + offset)
                  + " is "
                  + Decimal.rounded(value, 6)
                  + ", "
                  + (value < min ? "below its min" : "above its max")
                  + " of "
                  + Decimal.rounded(nearest, 6)
                  + "; check the model or the bound, or tighten the tolerances"));
    }
    return 0;
  }

  public void appendText(int handle) {
    message.append(get(handle));
  }

  public void appendNumber(double value) {
    message.append(Decimal.toString(value));
  }

  public void fail(int site) {
    throw new Fault(site, "assertion failed: " + take());
  }

  @SuppressWarnings("DoNotCallSuggester") // Generated code calls it where a check has failed.
  public void refuse(int text, int site) {
    throw new Fault(site, get(text));
  }

  public void warn(int site) {
    warnOnce(site, "assertion failed: " + take());
  }

  public void warnOnce(int site, String text) {
    if (warned.add(site)) {
      notes.add(sources.describe(site, "warning", text));
    }
  }

  public void terminate() {
    termination = take();
  }

  /** The message of terminate(), once the model has called it. */
  public @Nullable String termination() {
    return termination;
  }

  public void clear() {
    termination = null;
    message.setLength(0);
  }

  private String take() {
    String text = message.toString();
    message.setLength(0);
    return text;
  }
}
