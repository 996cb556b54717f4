package org.qssc.internal.code;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.foreign.BuiltCode;
import org.qssc.internal.foreign.CallMemory;
import org.qssc.internal.foreign.LoadedCode;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.util.IntList;

/**
 * Calls of C. Generated code names each argument and puts its elements, makes the call, and gets
 * the elements of the results.
 */
public final class Foreign {
  /** The kinds of argument; {@link #WRITTEN} is added if C may change it. */
  public static final int REAL = 0;

  public static final int INTEGER = 1;
  public static final int STRING = 2;
  public static final int OBJECT = 3;
  public static final int WRITTEN = 4;

  /** What a function's declaration says of its state. */
  public static final int UNDECLARED = 0;

  public static final int PURE = 1;
  public static final int IMPURE = 2;

  /** The relative step of the finite differences: it balances their rounding and their bias. */
  private static final double NUDGE = 1e-6;

  private static final double LEAST_SCALE = 1e-3;

  public final SharedState sharing = new SharedState();

  private final ModelInfo info;
  private final Texts texts;
  private final IntList kinds = new IntList();
  private final IntList starts = new IntList();

  /** By order, the Taylor coefficients of all elements before and after the call. */
  private final double[][] given = new double[4][16];

  private final double[][] results = new double[4][16];
  private double[] nudged = new double[16];
  private double[] behind = new double[16];
  private int count;
  private int next;
  private @Nullable CallMemory arguments;
  private @Nullable LoadedCode code;
  private boolean called;

  Foreign(ModelInfo info, Texts texts) {
    this.info = info;
    this.texts = texts;
  }

  /** Before a path. */
  public void clear() {
    if (code != null && called) {
      code.restart();
    }
    called = false;
    begin();
  }

  /** Whether another run of the same path could be told from this one. */
  public boolean keepsState() {
    return code != null && code.keepsState;
  }

  public void begin() {
    kinds.clear();
    starts.clear();
    count = 0;
  }

  public void argument(int kind) {
    kinds.add(kind);
    starts.add(count);
  }

  public void put(double value, double first, double second, double third) {
    if (count == nudged.length) {
      nudged = new double[2 * count];
      behind = new double[2 * count];
      for (int order = 0; order < given.length; order++) {
        given[order] = Arrays.copyOf(given[order], 2 * count);
        results[order] = new double[2 * count];
      }
    }
    given[0][count] = value;
    given[1][count] = first;
    given[2][count] = second;
    given[3][count++] = third;
  }

  public void call(int function, int purity, int destructor, int site) {
    if (arguments == null || code == null) {
      arguments = new CallMemory();
      code = new LoadedCode(BuiltCode.among(info.strings()), arguments, site);
    }
    called = true;
    starts.add(count);
    if (!evaluate(function, given[0], results[0], destructor)) {
      throw new Fault(site, "the C function fails: " + code.takeMessage());
    }
    String printed = code.takeMessage();
    if (!printed.isEmpty()) {
      texts.show(printed);
    }
    boolean repeatable =
        purity == PURE || (purity == UNDECLARED && !code.keepsState && !anyObject());
    if (!repeatable) {
      sharing.noteCall();
    }

    for (int order = 1; order < given.length; order++) {
      double step = step(given[order]);
      Arrays.fill(results[order], 0, count, 0);
      if (step < Double.POSITIVE_INFINITY && repeatable) {
        differentiate(function, order, step);
        code.takeMessage();
      }
    }
  }

  private boolean anyObject() {
    for (int k = 0; k < kinds.size(); k++) {
      if (kinds.get(k) % WRITTEN == OBJECT) {
        return true;
      }
    }
    return false;
  }

  private double step(double[] direction) {
    double step = Double.POSITIVE_INFINITY;
    for (int k = 0; k < count; k++) {
      step =
          direction[k] == 0
              ? step
              : Math.min(
                  step, NUDGE * (Math.abs(given[0][k]) + LEAST_SCALE) / Math.abs(direction[k]));
    }
    return step;
  }

  /** At the edge of the function's domain, it takes the side that has a value. */
  private void differentiate(int function, int order, double step) {
    double[] slopes = results[order];
    shifted(function, order, step, slopes);
    shifted(function, order, -step, behind);
    for (int k = 0; k < count; k++) {
      double ahead = slopes[k] - results[0][k];
      double back = results[0][k] - behind[k];
      slopes[k] =
          (Double.isFinite(ahead + back)
                  ? (ahead + back) / 2
                  : Double.isFinite(ahead) ? ahead : Double.isFinite(back) ? back : 0)
              / step;
    }
  }

  private void shifted(int function, int order, double step, double[] values) {
    for (int k = 0; k < count; k++) {
      nudged[k] = given[0][k] + step * given[order][k];
    }
    if (!evaluate(function, nudged, values, -1)) {
      Arrays.fill(values, 0, count, Double.NaN);
    }
  }

  private boolean evaluate(int function, double[] before, double[] after, int destructor) {
    CallMemory memory = Objects.requireNonNull(arguments);
    LoadedCode library = Objects.requireNonNull(code);
    memory.begin(kinds.size(), bytes(before));
    int[] places = new int[kinds.size()];
    for (int argument = 0; argument < places.length; argument++) {
      int kind = kinds.get(argument) % WRITTEN;
      int first = starts.get(argument);
      int size = starts.get(argument + 1) - first;
      places[argument] = memory.place(argument, width(kind) * size);
      for (int k = 0; k < size; k++) {
        write(kind, places[argument] + width(kind) * k, before[first + k], memory, library);
      }
    }
    if (!library.call(function, memory.address())) {
      return false;
    }
    for (int argument = 0; argument < places.length; argument++) {
      int kind = kinds.get(argument) % WRITTEN;
      for (int k = starts.get(argument), at = places[argument];
          k < starts.get(argument + 1);
          k++, at += width(kind)) {
        after[k] =
            kinds.get(argument) < WRITTEN
                ? before[k]
                : switch (kind) {
                  case REAL -> memory.memory().getDouble(at);
                  case INTEGER -> memory.memory().getInt(at);
                  case STRING -> texts.handle(CallMemory.textAt(memory.memory().getLong(at)));
                  default -> library.hold(memory.memory().getLong(at), destructor);
                };
      }
    }
    return true;
  }

  private static int width(int kind) {
    return kind == INTEGER ? Integer.BYTES : Long.BYTES;
  }

  private long bytes(double[] values) {
    long bytes = (long) Long.BYTES * count;
    for (int argument = 0; argument < kinds.size(); argument++) {
      for (int k = starts.get(argument);
          kinds.get(argument) % WRITTEN == STRING && k < starts.get(argument + 1);
          k++) {
        bytes += 3L * texts.length((int) values[k]) + 1;
      }
    }
    return bytes;
  }

  private void write(int kind, int at, double value, CallMemory memory, LoadedCode library) {
    switch (kind) {
      case REAL -> memory.memory().putDouble(at, value);
      case INTEGER -> memory.memory().putInt(at, (int) value);
      case STRING ->
          memory
              .memory()
              .putLong(at, memory.text(texts.get((int) value).getBytes(StandardCharsets.UTF_8)));
      default -> memory.memory().putLong(at, library.pointer((int) value));
    }
  }

  public void select(int argument) {
    next = starts.get(argument);
  }

  public double get() {
    return results[0][next++];
  }

  /** Of the element that was got last. */
  public double coefficient(int order) {
    return results[order][next - 1];
  }

  public boolean holdsState() {
    return code != null && (code.keepsState || code.hasObjects());
  }

  /** After a path's last row. */
  public void release() {
    if (code != null) {
      code.destroyObjects();
    }
  }
}
