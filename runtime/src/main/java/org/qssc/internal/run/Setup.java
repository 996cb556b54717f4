package org.qssc.internal.run;

import java.io.File;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.qssc.CancelledException;
import org.qssc.SettingException;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Overrides;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.network.DataCache;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.table.InputTable;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.Team;

/** A model with checked settings, and what all its paths share. */
public final class Setup {
  /**
   * Where tolerances follow the sizes, what is smaller than this in a delayed signal is taken for
   * rounding.
   */
  private static final double LEAST_DELAYED = 1e-18;

  private final Program program;
  private final Settings settings;
  private final Notes notes;
  private final Plan requested;
  private @Nullable Plan plan;
  private final DataCache data;
  private final Instance.Shared shared;
  private final @Nullable InputTable inputs;
  private final AtomicBoolean cancelled;
  private Progress progress = new Progress();

  public Setup(Program program, Settings settings, Notes notes) {
    this(
        program,
        settings,
        notes,
        new DataCache(modelFolder(program, settings)),
        new AtomicBoolean());
  }

  private Setup(
      Program program, Settings given, Notes notes, DataCache data, AtomicBoolean cancelled) {
    this.program = program;
    this.notes = notes;
    this.data = data;
    this.cancelled = cancelled;
    requested = Planner.plan(program.info(), given, notes);
    settings = given.copy();
    settings.seed = requested.seed();
    settings.modelFolder = modelFolder(program, given);
    Map<String, String> values = new LinkedHashMap<>();
    List<String> presets = program.info().experiment().presets();
    for (int k = 0; k < presets.size(); k += 2) {
      if (!settings.values().containsKey(presets.get(k))) {
        values.put(presets.get(k), presets.get(k + 1));
      }
    }
    values.putAll(settings.values());
    shared = new Instance.Shared(new Overrides(program.names(), values, notes), notes, data);
    inputs = settings.input.isEmpty() ? null : readInputs();
  }

  private Setup(Setup other) {
    program = other.program;
    settings = other.settings;
    notes = other.notes;
    requested = other.requested;
    data = other.data;
    shared = other.shared;
    inputs = other.inputs;
    cancelled = new AtomicBoolean();
  }

  private InputTable readInputs() {
    boolean any = false;
    for (VariableInfo variable : program.info().variables()) {
      any |= variable.has(VariableInfo.INPUT);
    }
    if (!any) {
      throw new SettingException(
          program.info().name()
              + " has no input for "
              + settings.input
              + " to drive. Declare one, as in 'input Real u;', or compile the model anew if it has some");
    }
    InputTable table = data.inputs(settings.input, settings.timeUnit, notes);
    table.requireCover(
        requested.start(), requested.stop() == Plan.FOREVER ? requested.start() : requested.stop());
    return table;
  }

  private static String modelFolder(Program program, Settings settings) {
    String folder = new File(program.info().sources().names().get(0)).getParent();
    return settings.modelFolder.isEmpty() && folder != null ? folder : settings.modelFolder;
  }

  /** The same model with other settings; cancelling either cancels both. */
  public Setup variant(Settings other) {
    return variant(other, notes);
  }

  public Setup variant(Settings other, Notes theirs) {
    return new Setup(program, other, theirs, data, cancelled);
  }

  public Program program() {
    return program;
  }

  /** The settings with the seed filled in, from which another machine can make the same setup. */
  public Settings settings() {
    return settings;
  }

  public Notes notes() {
    return notes;
  }

  /** A noisy model is surveyed when this is first asked for. */
  public synchronized Plan plan() {
    if (plan == null) {
      plan = NoiseSurvey.refine(this, requested);
    }
    return plan;
  }

  /** The plan as the settings alone give it. */
  public Plan requested() {
    return requested;
  }

  /** Whether the user or the model has named the noise step, or the fixed step. */
  public boolean isStepGiven() {
    return !Double.isNaN(settings.noiseStep)
        || !Double.isNaN(settings.step)
        || !Double.isNaN(program.info().experiment().noiseStep());
  }

  /** For runs of qssc's own, whose warnings are not the user's. */
  public Setup silent() {
    return silent(settings);
  }

  public Setup silent(Settings other) {
    return silent(other, new String[0]);
  }

  public Setup silent(Settings other, String[] measures) {
    Settings plain = other.copy();
    plain.measures = measures;
    plain.from = Double.NaN;
    return new Setup(program, plain, new Notes(null), data, cancelled);
  }

  public DataCache data() {
    return data;
  }

  Instance newInstance(Plan own) {
    Instance instance = new Instance(program, shared);
    if (settings.partitions > 1) {
      if (!program.info().has(ModelInfo.HAS_PARTS)) {
        throw new SettingException(
            "this model was compiled before qssc had partitions; compile it anew");
      }
      instance.cut(new Team(settings.partitions, settings.threads));
    }
    instance.frame().drives.use(inputs, own.start());
    instance
        .frame()
        .histories
        .tolerate(
            own.relative()[0], own.tolerance().followsSize() ? LEAST_DELAYED : own.absolute()[0]);
    return instance;
  }

  /** Whether a time is a whole number of noise steps. */
  public boolean fitsNoiseSteps(double time) {
    return Plan.isMultiple(time, plan().noiseStep());
  }

  public Progress progress() {
    return progress;
  }

  public void reportTo(Progress listener) {
    progress = listener;
  }

  public void cancel() {
    cancelled.set(true);
  }

  public void checkCancelled() {
    if (cancelled.get() || Thread.currentThread().isInterrupted()) {
      throw new CancelledException("the run was cancelled");
    }
  }

  /** For a run without a stop time, which finds out as it goes. */
  public void requireInputsUntil(double time) {
    if (inputs != null) {
      inputs.requireCover(requested.start(), time);
    }
  }

  /** The same, to be cancelled on its own. */
  public Setup fork() {
    Setup fork = new Setup(this);
    fork.plan = plan();
    return fork;
  }
}
