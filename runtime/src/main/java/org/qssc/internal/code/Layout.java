package org.qssc.internal.code;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qssc.SettingException;
import org.qssc.internal.meta.ElementName;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Overrides;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.util.Limits;

/** Gives each variable its place, and names the element at a place. */
public final class Layout {
  /**
   * Java 17 vectorises a loop over several arrays only if they start a multiple of a vector apart.
   */
  private static final int VECTOR = 8;

  /** A shorter array gains too little from that. */
  private static final int LEAST_ALIGNED = 256;

  private final Frame frame;
  private final ModelInfo info;
  private final Overrides overrides;
  private int states;
  private int algebraics;
  private int discretes;

  Layout(Frame frame, ModelInfo info, Overrides overrides) {
    this.frame = frame;
    this.info = info;
    this.overrides = overrides;
    for (VariableInfo variable : info.variables()) {
      int[] place = variable.fixedPlace();
      System.arraycopy(place, 0, frame.ints, variable.layoutAt(), place.length);
    }
  }

  /** Zeroes everything, with room for the variables whose size the compiler knew. */
  public void clear() {
    states = info.fixedStates();
    algebraics = info.fixedAlgebraics();
    discretes = info.fixedDiscretes();
    Arrays.fill(frame.states, 0);
    Arrays.fill(frame.discretes, 0);
    reserve(discretes);
  }

  /** Sets an entry of the frame's cursor. */
  public void point(int depth, int value) {
    frame.cursor[depth] = value;
  }

  /** Places an array whose sizes are in the cursor. */
  public void allocate(int index) {
    VariableInfo variable = info.variables().get(index);
    double count = 1;
    for (int d = 0; d < variable.rank(); d++) {
      int size = frame.cursor[d];
      if (size < 0) {
        throw new Fault(
            variable.site(),
            "the size of " + variable.name() + " is " + size + "; it cannot be negative");
      }
      frame.ints[variable.layoutAt() + 1 + d] = size;
      count *= size;
    }
    if (count + states + algebraics + discretes > Limits.ELEMENTS) {
      throw new Fault(
          variable.site(),
          variable.name()
              + " takes the model past "
              + Limits.ELEMENTS
              + " elements, which is the limit");
    }
    int base;
    if (variable.role() == Role.STATE) {
      base = aligned(states, count);
      states = base + (int) count;
    } else if (variable.role() == Role.ALGEBRAIC) {
      base = algebraics;
      algebraics += (int) count;
    } else {
      base = aligned(discretes, count);
      discretes = base + (int) count;
    }
    frame.ints[variable.layoutAt()] = base;
    reserve(discretes);
  }

  /** Where an array of so many elements starts, given the first free place. */
  public static int aligned(int free, double count) {
    return count < LEAST_ALIGNED ? free : (free + VECTOR - 1) & -VECTOR;
  }

  /** Makes room for the states so far and for so many discrete slots. */
  public void reserve(int slots) {
    if (frame.states.length < states * State.STRIDE) {
      frame.states = Arrays.copyOf(frame.states, states * State.STRIDE);
    }
    if (frame.discretes.length < slots) {
      frame.discretes = Arrays.copyOf(frame.discretes, slots);
    }
  }

  public Overrides overrides() {
    return overrides;
  }

  /** Applies the user's values for a variable, after its own binding or start value. */
  public void override(int index) {
    if (!overrides.isEmpty()) {
      VariableInfo variable = info.variables().get(index);
      for (Overrides.Entry entry : overrides.of(variable)) {
        apply(variable, entry);
      }
    }
    VariableInfo input = info.variables().get(index);
    for (int k = 0; input.has(VariableInfo.INPUT) && k < size(input); k++) {
      double driven = frame.drives.first(index, k);
      if (!Double.isNaN(driven)) {
        store(input, base(input) + k, driven);
      }
    }
  }

  private void store(VariableInfo variable, int address, double value) {
    if (variable.role() == Role.STATE) {
      frame.states[address * State.STRIDE + State.X0] = value;
    } else {
      frame.discretes[address] = value;
    }
  }

  private void apply(VariableInfo variable, Overrides.Entry entry) {
    String text = entry.text();
    double[] values = text == null ? entry.values() : new double[] {frame.texts.handle(text)};
    boolean whole = entry.name().subscripts().length == 0;
    int first = whole ? base(variable) : address(variable, entry.name());
    int count = whole ? size(variable) : 1;
    if (values.length != 1 && values.length != count) {
      throw new SettingException(
          entry.name().text()
              + " has "
              + count
              + " elements, but "
              + values.length
              + " values were given");
    }
    List<Integer> shape = new ArrayList<>();
    for (int d = 0; d < variable.rank(); d++) {
      shape.add(dimension(variable, d));
    }
    if (!entry.shape().isEmpty()
        && (!whole || !Overrides.withoutOnes(shape).equals(entry.shape()))) {
      throw new SettingException(
          entry.name().text() + " has the sizes " + shape + ", but the value has " + entry.shape());
    }
    for (int k = 0; k < count; k++) {
      store(variable, first + k, values[values.length == 1 ? 0 : k]);
    }
  }

  public int states() {
    return states;
  }

  public int algebraics() {
    return algebraics;
  }

  public int discretes() {
    return discretes;
  }

  public int base(VariableInfo variable) {
    return frame.ints[variable.layoutAt()];
  }

  public int size(VariableInfo variable) {
    int size = 1;
    for (int d = 0; d < variable.rank(); d++) {
      size *= dimension(variable, d);
    }
    return size;
  }

  public int dimension(VariableInfo variable, int d) {
    return frame.ints[variable.layoutAt() + 1 + d];
  }

  /** The id or slot of an element that the user named. */
  public int address(VariableInfo variable, ElementName name) {
    int[] subscripts = name.subscripts();
    if (subscripts.length != variable.rank()) {
      throw new SettingException(name.text() + " needs " + variable.rank() + " subscripts");
    }
    int offset = 0;
    for (int d = 0; d < subscripts.length; d++) {
      int size = dimension(variable, d);
      if (subscripts[d] < 1 || subscripts[d] > size) {
        throw new SettingException(
            name.text() + " is out of range: that subscript runs from 1 to " + size);
      }
      offset = offset * size + subscripts[d] - 1;
    }
    return base(variable) + offset;
  }

  /** The name of an element, such as u[1,3]. */
  public String name(VariableInfo variable, int address) {
    if (variable.rank() == 0) {
      return variable.name();
    }
    int[] subscripts = new int[variable.rank()];
    int offset = address - base(variable);
    for (int d = variable.rank() - 1; d >= 0; d--) {
      int size = dimension(variable, d);
      subscripts[d] = offset % size + 1;
      offset /= size;
    }
    return ElementName.of(variable.name(), subscripts);
  }

  /** The name of a state or algebraic element, by its id. */
  public String name(Role role, int id) {
    for (VariableInfo variable : info.variables()) {
      if (variable.role() == role && id >= base(variable) && id < base(variable) + size(variable)) {
        return name(variable, id);
      }
    }
    throw new IllegalArgumentException("no " + role + " has the id " + id);
  }
}
