package org.qssc.internal.code;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.table.InputTable;
import org.qssc.internal.table.Signal;
import org.qssc.internal.util.Notes;

/**
 * The signals that drive a model's inputs. Generated code names an input by its variable's number
 * and its element's offset.
 */
public final class Drives {
  private final ModelInfo info;
  private final Layout layout;
  private final Notes notes;
  private final Map<Integer, @Nullable Signal[]> signals = new HashMap<>();
  private @Nullable InputTable table;
  private double start;

  Drives(ModelInfo info, Layout layout, Notes notes) {
    this.info = info;
    this.layout = layout;
    this.notes = notes;
  }

  public void use(@Nullable InputTable given, double startTime) {
    table = given;
    start = startTime;
  }

  private @Nullable Signal signal(int variable, int offset) {
    if (table == null) {
      return null;
    }
    VariableInfo input = info.variables().get(variable);
    @Nullable Signal[] known = signals.get(variable);
    if (known == null || known.length != layout.size(input)) {
      known = new Signal[layout.size(input)];
      for (int k = 0; k < known.length; k++) {
        known[k] = find(table, input, layout.name(input, layout.base(input) + k));
      }
      signals.put(variable, known);
    }
    return known[offset];
  }

  private @Nullable Signal find(InputTable from, VariableInfo input, String name) {
    boolean truth = input.type() == ValueType.BOOLEAN;
    Signal signal =
        from.signal(
            name,
            input.unit(),
            input.role() == Role.STATE,
            input.type() == ValueType.REAL ? Double.NaN : truth ? 0 : Integer.MIN_VALUE,
            truth ? 1 : Integer.MAX_VALUE);
    if (signal == null) {
      notes.add(
          "note: nothing drives the input "
              + name
              + ", so it keeps its start value: "
              + from.lacks(name));
    } else if (input.type() == ValueType.REAL && input.role() != Role.STATE) {
      notes.add(
          "note: the model takes "
              + input.name()
              + " for a discrete value, so it holds from row to row");
    }
    return signal;
  }

  /** Whether the table has a column for the element of a variable at an address. */
  public boolean drives(VariableInfo variable, int address) {
    return variable.has(VariableInfo.INPUT)
        && signal(info.variables().indexOf(variable), address - layout.base(variable)) != null;
  }

  /** NaN if nothing drives it. */
  double first(int variable, int offset) {
    return value(variable, offset, start);
  }

  public double value(int variable, int offset, double time) {
    Signal signal = signal(variable, offset);
    return signal == null ? Double.NaN : signal.value(time);
  }

  public double slope(int variable, int offset, double time) {
    Signal signal = signal(variable, offset);
    return signal == null ? 0 : signal.slope(time);
  }

  public double next(int variable, int offset, double time) {
    Signal signal = signal(variable, offset);
    return signal == null ? Double.MAX_VALUE : signal.nextKnot(time);
  }

  public void useSameAs(Drives other) {
    use(other.table, other.start);
  }
}
