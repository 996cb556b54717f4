package org.qssc.internal.instance;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Overrides;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.Space;
import org.qssc.internal.network.DataCache;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.Team;

/**
 * A model with its parameters set and its arrays sized, which can be made ready for one path after
 * another.
 */
public final class Instance {
  private final Program program;
  private final Frame frame;
  private final Shared shared;
  private @Nullable Shape shape;
  private @Nullable StateSizes sizes;
  private @Nullable ResetClocks clocks;
  private @Nullable StartSystem startSystem;
  private final boolean hasStartSystem;
  private @Nullable Team team;
  private long preparedKey;
  private double preparedStart;
  private @Nullable Structure structure;

  /** What all instances with the same settings have in common, built by the first that needs it. */
  public static final class Shared {
    private final Overrides overrides;
    private final Notes notes;
    private final DataCache graphs;
    private @Nullable Structure structure;

    public Shared(Overrides overrides, Notes notes, DataCache graphs) {
      this.overrides = overrides;
      this.notes = notes;
      this.graphs = graphs;
    }

    private synchronized Structure structure(Program program, Frame frame) {
      if (structure == null) {
        structure = Linker.link(program, frame);
      }
      return structure;
    }
  }

  public Instance(Program program, Shared shared) {
    this.program = program;
    this.shared = shared;
    hasStartSystem = program.info().hasFamily(FamilyInfo.START);
    this.frame =
        new Frame(
            program.info(), program.routines(), shared.overrides, shared.notes, shared.graphs);
  }

  /**
   * Evaluates the declarations and initial sections for a path, and links the model if that is
   * needed.
   */
  public Structure prepare(long pathKey, double start) {
    preparedKey = pathKey;
    preparedStart = start;
    frame.math.start(pathKey);
    frame.network.clear();
    frame.texts.clear();
    frame.tables.clear();
    frame.foreign.clear();
    frame.histories.clear();
    frame.calls.clear();
    frame.changes.clear();
    frame.layout.clear();
    frame.stateValues = frame.polynomials;
    program.routine(Purpose.DECLARE).run(frame, 0, 0, start);
    initialize(start);
    program.routine(Purpose.HOIST).run(frame, 0, 0, start);
    boolean reshaped = program.info().has(ModelInfo.RANDOM_STRUCTURE) && noteShape();
    boolean relinked = structure == null || reshaped;
    if (structure == null || reshaped) {
      structure = reshaped ? Linker.link(program, frame) : shared.structure(program, frame);
      sizes = null;
      clocks = new ResetClocks(program.info().families(), structure);

      frame.layout.reserve(structure.discreteSlots());

      int[] noise = structure.noiseIndices();
      frame.noise = new double[noise.length == 0 ? 0 : noise[noise.length - 1] + 1];
      if (program.info().has(ModelInfo.USES_PRE)) {
        frame.previous = new double[frame.discretes.length];
        frame.previousStates = new double[structure.states()];
      }
    }
    if (relinked || hasStartSystem) {
      System.arraycopy(structure.ints(), 0, frame.ints, 0, frame.ints.length);
      frame.indices = structure.members().indices();
    }
    frame.algebraics.connect(
        structure.members().of(Space.ALGEBRAIC),
        structure.algebraicOrder(),
        structure.termReaders());

    clocks().start(start);
    Arrays.fill(frame.previousStates, Double.NaN);
    System.arraycopy(frame.discretes, 0, frame.previous, 0, frame.previous.length);
    return structure;
  }

  private void initialize(double start) {
    if (hasStartSystem) {
      if (startSystem == null || program.info().has(ModelInfo.RANDOM_STRUCTURE)) {
        startSystem = StartSystem.link(program, frame);
      }
      startSystem.connect(frame);
    }
    try {
      program.routine(Purpose.INITIALIZE).run(frame, 0, 0, start);
    } catch (Fault fault) {
      throw Objects.requireNonNullElse(frame.loops.failure(start), fault);
    }
    Fault unsolved = hasStartSystem ? frame.loops.failure(start) : null;
    if (unsolved != null) {
      throw unsolved;
    }
  }

  /** Returns whether chance has given this path another shape than the last. */
  private boolean noteShape() {
    Shape last = shape;
    shape = Shape.of(program.info(), frame);
    return !shape.matches(last);
  }

  /** What the solvers of a path have seen of its states' sizes. */
  public StateSizes sizes() {
    if (sizes == null) {
      sizes = new StateSizes(program.info(), frame.layout, structure().members().of(Space.STATE));
    }
    return sizes;
  }

  public ResetClocks clocks() {
    return Objects.requireNonNull(clocks, "the instance has not been prepared");
  }

  public Program program() {
    return program;
  }

  public Frame frame() {
    return frame;
  }

  public Structure structure() {
    return Objects.requireNonNull(structure, "the instance has not been prepared");
  }

  public FamilyInfo family(Space space, int id) {
    return program.info().families().get(structure().members().of(space)[id]);
  }

  /** The loop indices of a watcher or clause, outermost first. */
  public int[] loopIndices(Space space, int id) {
    FamilyInfo family = family(space, id);
    int[] indices = new int[family.rank()];
    for (int d = 0; d < indices.length; d++) {
      indices[d] =
          family.has(FamilyInfo.TABLED)
              ? frame.indices[space.indexTable(d)][id]
              : id - frame.ints[family.layoutAt()];
    }
    return indices;
  }

  /**
   * A fault at a watcher or clause; "{}" in the message becomes its loop indices, if it has any.
   */
  public Fault fault(Space space, int id, String message) {
    int[] indices = loopIndices(space, id);
    return new Fault(
        family(space, id).site(),
        message.replace("{}", indices.length == 0 ? "" : " at index " + Arrays.toString(indices)));
  }

  /** A fault at a state's equation; "{}" in the message becomes its name. */
  public Fault stateFault(int id, String message) {
    int site =
        structure().members().of(Space.STATE)[id] < 0
            ? Sources.NOWHERE
            : family(Space.STATE, id).site();
    return new Fault(site, message.replace("{}", frame.layout.name(Role.STATE, id)));
  }

  public Fault undefinedDerivative(int id, double value) {
    return stateFault(
        id,
        "der({}) is not finite, at the value "
            + Decimal.rounded(value, 6)
            + ". Look for a solution that escapes, a division by zero or a function outside its domain");
  }

  public Fault outrunsClock(int id, double value) {
    return stateFault(
        id,
        "the next step of {} is too small for the clock, at the value "
            + Decimal.rounded(value, 6)
            + ". The solution may escape to infinity here; if not, try a larger tolerance");
  }

  /** Has the solvers work in parts. */
  public void cut(Team among) {
    team = among;
  }

  /** Null unless the model runs in parts. */
  public @Nullable Team team() {
    return team;
  }

  /** Another instance, for a part of this one. */
  public Instance twin() {
    Instance twin = new Instance(program, shared);
    twin.frame.drives.useSameAs(frame.drives);
    twin.follow(this);
    return twin;
  }

  /** Prepares the path that another instance is on. */
  public void follow(Instance whole) {
    prepare(whole.preparedKey, whole.preparedStart);
  }

  /** From now on, only these members are there. */
  public void keepOnly(Members members) {
    structure = Linker.link(program, frame, members, structure().algebraicOrder());
  }
}
