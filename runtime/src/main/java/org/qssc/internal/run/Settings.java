package org.qssc.internal.run;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the user asked for. NaN, empty or 0 stands for "not set". */
public final class Settings implements Serializable, Cloneable {
  private static final long serialVersionUID = 1;

  public static final int MAX_PARTITIONS = 256;
  public static final int MAX_THREADS = 4096;

  public enum Rows {
    GRID,
    EVENTS,
    STEPS
  }

  public String method = "";
  public double relative = Double.NaN;
  public double absolute = Double.NaN;
  public double start = Double.NaN;
  public double stop = Double.NaN;
  public double interval = Double.NaN;
  public double noiseStep = Double.NaN;

  /** The step of a fixed-step method. */
  public double step = Double.NaN;

  public boolean gridEvents;

  /** The global error that a run is to be checked for. */
  public double accuracy = Double.NaN;

  public double noiseBase = Double.NaN;
  public double batchStep = Double.NaN;
  public String[] variables = new String[0];

  /** A regular expression for the columns' whole names. */
  public String filter = "";

  public Rows rows = Rows.GRID;
  public @Nullable Long seed;
  public long path = 1;
  public long paths;
  public int partitions = 1;

  /** As {@code --measure} takes them, and the start of their window. */
  public String[] measures = new String[0];

  public double from = Double.NaN;

  /** Whether the quantiles are only for a plot, and may be left out if they are too many. */
  public boolean quantilesOptional;

  /** Whether the filter is OpenModelica's: a POSIX expression, over names that include der(x). */
  public boolean posixFilter;

  public double[] quantiles = new double[0];
  public int threads = Runtime.getRuntime().availableProcessors();

  /** Where files that the model names are looked for, after the working folder. */
  public String modelFolder = "";

  /**
   * The table that drives the inputs, and the model's unit of time, into which a table's is
   * converted.
   */
  public String input = "";

  public String timeUnit = "";

  private LinkedHashMap<String, String> values = new LinkedHashMap<>();

  /** A later value replaces an earlier one, and is applied after all others. */
  public void set(String name, String value) {
    values.remove(name);
    values.put(name, value);
  }

  public Map<String, String> values() {
    return values;
  }

  public Settings copy() {
    try {
      Settings copy = (Settings) clone();
      copy.values = new LinkedHashMap<>(values);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
