package org.qssc.internal.run;

import java.io.File;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.qssc.CancelledException;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.Overrides;
import org.qssc.internal.network.GraphCache;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.Notes;

/** A model with checked settings, and what all its paths share. */
public final class Setup {
  private final Program program;
  private final Settings settings;
  private final Notes notes;
  private final Plan requested;
  private @Nullable Plan plan;
  private final GraphCache graphs;
  private final Instance.Shared shared;
  private final AtomicBoolean cancelled;
  private Progress progress = new Progress();

  public Setup(Program program, Settings settings, Notes notes) {
    this(
        program,
        settings,
        notes,
        new GraphCache(modelFolder(program, settings)),
        new AtomicBoolean());
  }

  private Setup(
      Program program, Settings given, Notes notes, GraphCache graphs, AtomicBoolean cancelled) {
    this.program = program;
    this.notes = notes;
    this.graphs = graphs;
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
    shared = new Instance.Shared(new Overrides(program.names(), values, notes), notes, graphs);
  }

  private static String modelFolder(Program program, Settings settings) {
    String folder = new File(program.info().sources().names().get(0)).getParent();
    return settings.modelFolder.isEmpty() && folder != null ? folder : settings.modelFolder;
  }

  /** The same model with other settings; cancelling either cancels both. */
  public Setup variant(Settings other) {
    return new Setup(program, other, notes, graphs, cancelled);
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
    return new Setup(program, settings, new Notes(null), graphs, cancelled);
  }

  public GraphCache graphs() {
    return graphs;
  }

  Instance newInstance() {
    return new Instance(program, shared);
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
}
