package org.qssc.internal.column;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.internal.code.Checks;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Visitor;
import org.qssc.internal.instance.Inputs;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.LiteralLevels;
import org.qssc.internal.meta.ElementName;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Space;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.solve.Solver;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;
import org.qssc.internal.util.Notes;

/** Some elements of a model, and the reading of their values. */
public final class Columns extends Visitor {
  private static final int DEFAULT_LIMIT = 1000;

  private final Instance instance;
  private final Frame frame;
  private final ModelInfo info;
  private final List<VariableInfo> variables = new ArrayList<>();
  private final IntList addresses = new IntList();
  private final BitSet derivatives = new BitSet();
  private int discretesBehind;
  private final Set<Long> taken = new HashSet<>();
  private int @Nullable [] behind;
  private int undefined = -1;
  private double undefinedValue;

  public Columns(Instance instance) {
    this.instance = instance;
    frame = instance.frame();
    info = instance.program().info();
  }

  /** Those that the user named; else those of the annotation; else all variables. */
  public static Columns choose(
      Instance instance, String[] names, String filter, boolean posix, Notes notes) {
    Columns columns = new Columns(instance);
    for (String name : names) {
      columns.addNamed(name);
    }
    if (!filter.isEmpty()) {
      columns.addMatching(filter, posix);
      if (columns.size() == 0) {
        notes.add(
            "warning: no variable's whole name matches "
                + filter
                + "; a bracket needs a backslash, as in x\\[1\\]");
      }
    } else if (names.length == 0 && columns.info.has(ModelInfo.HAS_COLUMNS)) {
      columns.frame.visitor = columns;
      instance.program().routine(Purpose.COLUMNS).run(columns.frame, 0, 0, 0);
    } else if (names.length == 0) {
      long total = columns.addAll(false);
      if (total > DEFAULT_LIMIT) {
        notes.add(
            "note: the result has the first "
                + DEFAULT_LIMIT
                + " of the model's "
                + total
                + " variables; choose others with --vars");
      }
    }
    return columns;
  }

  /** Adds the variables, or else the parameters, up to the limit. Returns how many there are. */
  public long addAll(boolean parameters) {
    long total = 0;
    for (VariableInfo variable : listed(parameters)) {
      int size = frame.layout.size(variable);
      total += size;
      for (int k = 0; k < size && size() < DEFAULT_LIMIT; k++) {
        add(variable, frame.layout.base(variable) + k);
      }
    }
    return total;
  }

  private List<VariableInfo> listed(boolean parameters) {
    Map<Long, VariableInfo> inSourceOrder = new TreeMap<>();
    for (VariableInfo variable : info.variables()) {
      boolean parameter = variable.role() == Role.PARAMETER || variable.role() == Role.CONSTANT;
      if (parameter == parameters
          && !variable.has(VariableInfo.HIDDEN | VariableInfo.PROTECTED)
          && variable.type() != ValueType.STRING) {
        inSourceOrder.put((long) variable.site() << 32 | inSourceOrder.size(), variable);
      }
    }
    return new ArrayList<>(inSourceOrder.values());
  }

  private void addMatching(String filter, boolean posix) {
    try {
      Pattern pattern = Pattern.compile(posix ? Posix.toJava(filter) : filter);
      for (VariableInfo variable : listed(false)) {
        for (int k = 0, base = frame.layout.base(variable); k < frame.layout.size(variable); k++) {
          String name = frame.layout.name(variable, base + k);
          if (pattern.matcher(name).matches()) {
            add(variable, base + k);
          }
          if (posix && pattern.matcher("der(" + name + ")").matches()) {
            addDerivative(variable, base + k);
          }
        }
      }
    } catch (PatternSyntaxException e) {
      throw new SettingException(
          "the variable filter " + filter + " is not a regular expression: " + e.getDescription());
    }
  }

  /** Returns the position of one element, which is added if it is new. */
  public int addOne(String written) {
    Columns one = new Columns(instance);
    one.addNamed(written);
    if (one.size() != 1) {
      throw new SettingException(
          one.size() == 0
              ? written + " names no variable of the model"
              : written + " is not a single number; name one element, as in " + one.name(0));
    }
    addNamed(written);
    return names().indexOf(one.name(0));
  }

  private void addNamed(String written) {
    if (written.startsWith("der(") && written.endsWith(")")) {
      Columns states = new Columns(instance);
      states.addNamed(written.substring("der(".length(), written.length() - 1));
      for (int k = 0; k < states.size(); k++) {
        if (!addDerivative(states.variable(k), states.address(k))) {
          throw new SettingException(
              states.name(k) + " is not a state; give its derivative a variable in the model");
        }
      }
    } else if (Ranges.areIn(written) && !instance.program().names().has(written)) {
      VariableInfo array = instance.program().variable(ElementName.bare(written));
      Ranges.expand(written, d -> d < array.rank() ? frame.layout.dimension(array, d) : 1)
          .forEach(this::addElements);
    } else {
      addElements(written);
    }
  }

  private boolean addDerivative(VariableInfo variable, int address) {
    boolean isState =
        variable.role() == Role.STATE
            && instance.structure().members().of(Space.STATE)[address] >= 0
            && info.has(ModelInfo.HAS_SWEEPS);
    if (isState && taken.add(-1L - address)) {
      derivatives.set(size());
      variables.add(variable);
      addresses.add(address);
    }
    return isState;
  }

  private void addElements(String written) {
    ElementName name = instance.program().element(written);
    if (name.text().equals("time")) {
      return;
    }
    VariableInfo variable = instance.program().variable(name.variable());
    if (variable.type() == ValueType.STRING) {
      throw new SettingException(name.text() + " is a String, and a result holds numbers");
    }
    if (name.subscripts().length > 0) {
      add(variable, frame.layout.address(variable, name));
    }
    for (int k = 0; name.subscripts().length == 0 && k < frame.layout.size(variable); k++) {
      add(variable, frame.layout.base(variable) + k);
    }
  }

  @Override
  public void column(int variable, int address) {
    add(info.variables().get(variable), address);
  }

  private void add(VariableInfo variable, int address) {
    if (variable.twin() >= 0) {
      VariableInfo twin = info.variables().get(variable.twin());
      int other = frame.layout.base(twin) + address - frame.layout.base(variable);
      if (frame.algebraics.defined(other)) {
        add(twin, other);
        return;
      }
    }
    boolean exists = variable.role() != Role.ALGEBRAIC || frame.algebraics.defined(address);
    if (exists && taken.add((long) variable.layoutAt() << 32 | address)) {
      variables.add(variable);
      addresses.add(address);
    }
  }

  public int size() {
    return variables.size();
  }

  public VariableInfo variable(int column) {
    return variables.get(column);
  }

  /** A column's state id, algebraic id or discrete slot. */
  public int address(int column) {
    return addresses.get(column);
  }

  public String name(int column) {
    String name = frame.layout.name(variable(column), address(column));
    return isDerivative(column) ? "der(" + name + ")" : name;
  }

  public List<Header.Column> describe() {
    List<Header.Column> columns = new ArrayList<>();
    for (int k = 0; k < size(); k++) {
      VariableInfo variable = variable(k);
      columns.add(
          new Header.Column(
              name(k),
              isDerivative(k) ? "" : variable.unit(),
              variable.description(),
              variable.has(VariableInfo.STEPWISE)));
    }
    return columns;
  }

  public List<String> names() {
    return new Header(describe(), List.of(), new double[0]).names();
  }

  /**
   * Reads all columns without disturbing the run. An algebraic variable without a value is NaN: if
   * anything but the result read it, the run would have failed there.
   */
  public void read(double time, double[] values, @Nullable Solver solver) {
    undefined = -1;
    boolean anyAlgebraic = false;
    for (int k = 0; k < values.length; k++) {
      VariableInfo variable = variables.get(k);
      int address = addresses.get(k);
      if (variable.role() == Role.ALGEBRAIC) {
        anyAlgebraic = true;
      } else {
        values[k] =
            variable.role() == Role.STATE
                ? frame.stateValues.value(address, time)
                : frame.discretes[address];
        if (!Double.isFinite(values[k])) {
          throw Checks.notFinite(values[k], name(k), variable.site());
        }
      }
    }
    if (anyAlgebraic) {
      readAlgebraics(time, values, solver);
    }
    if (!derivatives.isEmpty()) {
      readDerivatives(time, values);
    }
  }

  private void readAlgebraics(double time, double[] values, @Nullable Solver solver) {
    if (solver != null) {
      solver.showSettled(statesBehind(), time);
    }
    frame.algebraics.invalidate();
    for (int k = 0; k < values.length; k++) {
      if (variables.get(k).role() == Role.ALGEBRAIC) {
        values[k] = algebraic(addresses.get(k), time);
        if (!Double.isFinite(values[k])) {
          values[k] = literally(k, time);
        }
      }
    }
    if (solver != null) {
      solver.restore();
    }
  }

  private double literally(int column, double time) {
    LiteralLevels literal = new LiteralLevels(instance);
    literal.apply(Space.ALGEBRAIC, address(column), time);
    double value = algebraic(address(column), time);
    literal.restore();
    if (Double.isFinite(value)) {
      return value;
    }
    undefined = column;
    undefinedValue = value;
    return Double.NaN;
  }

  /** The states that the algebraic columns read. */
  public int[] statesBehind() {
    if (behind == null) {
      IntSet states = new IntSet(instance.structure().states());
      IntList algebraics = new IntList();
      for (int k = 0; k < size(); k++) {
        if (variable(k).role() == Role.ALGEBRAIC) {
          algebraics.add(address(k));
        }
      }
      new Inputs(instance.program(), frame, instance.structure().members()) {
        @Override
        public void state(int id) {
          states.add(id);
        }

        @Override
        public void discrete(int slot) {
          discretesBehind++;
        }
      }.walkAlgebraics(algebraics);
      behind = states.toArray();
    }
    return behind;
  }

  /** A column that had no value in the last reading, or −1. */
  public int undefined() {
    return undefined;
  }

  public Fault undefinedFault() {
    return Checks.notFinite(
        undefinedValue,
        name(undefined),
        instance.family(Space.ALGEBRAIC, address(undefined)).site());
  }

  /** A ratio of two sums has no value at the start, and there is nothing to be done about that. */
  public String describeUndefined(boolean atStart) {
    String name = variable(undefined).name();
    return info.sources().place(instance.family(Space.ALGEBRAIC, address(undefined)).site())
        + (atStart
            ? ": note: " + name + " has no value at the start, and is NaN in that row"
            : ": warning: "
                + name
                + " is not finite in some rows, and is NaN there; look for a division by zero or a function outside its domain");
  }

  private double algebraic(int id, double time) {
    int at = frame.algebraics.need(id, time, Purpose.ALGEBRAIC_VALUE.ordinal());
    return frame.algebraics.values[at];
  }

  public boolean isDerivative(int column) {
    return derivatives.get(column);
  }

  /** How many discrete values the algebraic columns read. */
  public int discretesBehind() {
    statesBehind();
    return discretesBehind;
  }

  /** By a sweep of its own, which leaves the solver's sums alone. */
  private void readDerivatives(double time, double[] row) {
    double[] sums = frame.sums;
    frame.sums = new double[sums.length];
    frame.values = new double[instance.structure().states()];
    frame.slopes = new double[frame.values.length];
    for (int id = 0; id < frame.values.length; id++) {
      frame.values[id] = frame.stateValues.value(id, time);
    }
    frame.algebraics.invalidate();
    instance.program().routine(Purpose.SWEEP).run(frame, 0, 0, time);
    frame.algebraics.invalidate();
    frame.sums = sums;
    for (int k = derivatives.nextSetBit(0); k >= 0; k = derivatives.nextSetBit(k + 1)) {
      row[k] = frame.slopes[address(k)];
    }
  }
}
