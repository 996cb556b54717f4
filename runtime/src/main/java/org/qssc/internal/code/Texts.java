package org.qssc.internal.code;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;

/**
 * String values, which generated code holds as handles, and the messages of assert and terminate.
 */
public final class Texts {
  private final List<String> strings;
  private final StringBuilder message = new StringBuilder();
  private final Sources sources;
  private final Notes notes;
  private final Set<Integer> warned = new HashSet<>();
  private @Nullable String termination;

  Texts(ModelInfo info, Notes notes) {
    this.strings = new ArrayList<>(info.strings());
    this.sources = info.sources();
    this.notes = notes;
  }

  public String get(int handle) {
    return strings.get(handle);
  }

  int handle(String text) {
    if (!strings.contains(text)) {
      strings.add(text);
    }
    return strings.indexOf(text);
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

  public void warn(int site) {
    String text = take();
    if (warned.add(site)) {
      notes.add(sources.describe(site, "warning", "assertion failed: " + text));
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
