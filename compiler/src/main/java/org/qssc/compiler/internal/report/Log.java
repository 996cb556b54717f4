package org.qssc.compiler.internal.report;

import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.qssc.ModelException;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.util.Notes;

/** Gathers errors, so that several are reported in one go, and passes warnings on. */
public final class Log {
  private static final int MOST_ERRORS = 20;

  private final Sources sources;
  private final Notes notes;
  private final Map<Integer, String> errors = new TreeMap<>();

  public Log(Sources sources, Notes notes) {
    this.sources = sources;
    this.notes = notes;
  }

  public Sources sources() {
    return sources;
  }

  public boolean hasErrors() {
    return !errors.isEmpty();
  }

  public void error(int site, String message) {
    if (!message.isEmpty()) {
      errors.putIfAbsent(site, message);
    }
    if (errors.size() >= MOST_ERRORS) {
      stopIfErrors();
    }
  }

  public void warn(int site, String message) {
    notes.add(sources.place(site) + ": warning: " + message);
  }

  public void note(int site, String message) {
    notes.add(sources.place(site) + ": note: " + message);
  }

  /** Runs a piece of work; if it is refused, logs that and goes on. */
  public void attempt(Runnable work) {
    try {
      work.run();
    } catch (Refusal refusal) {
      error(refusal.site(), String.valueOf(refusal.getMessage()));
    }
  }

  public int errorCount() {
    return errors.size();
  }

  public void stopIfMoreErrorsThan(int earlier) {
    if (errors.size() > earlier) {
      throw failure();
    }
  }

  public void stopIfErrors() {
    if (!errors.isEmpty()) {
      throw failure();
    }
  }

  /** Logs an error after which nothing can go on. */
  public ModelException fatal(int site, String message) {
    error(site, message);
    return failure();
  }

  private ModelException failure() {
    StringJoiner text = new StringJoiner("\n");
    errors.forEach((site, message) -> text.add(sources.describe(site, "error", message)));
    return new ModelException(
        errors.size() < MOST_ERRORS
            ? text.toString()
            : text + "\nstopping after " + MOST_ERRORS + " errors");
  }
}
