package org.qssc.internal.run;

import java.util.List;
import java.util.StringJoiner;
import org.qssc.internal.meta.ElementName;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.solve.Plan;

/** Tells of settings that cannot do what the user may expect of them. */
public final class IdleSettings {
  private IdleSettings() {}

  /** For a study that writes rows. */
  public static void warn(Setup setup) {
    ModelInfo info = setup.program().info();
    Plan plan = setup.plan();
    if (info.hasNoise()
        && plan.span() > 0
        && !(setup.fitsNoiseSteps(plan.span())
            && (plan.rows() == 2 || setup.fitsNoiseSteps(plan.interval())))) {
      setup
          .notes()
          .add(
              "warning: some rows fall between noise samples, where paths are straight lines with too little spread; choose a --noise-step that divides the interval and the run");
    }
    if (plan.batchStep() > 0 && !info.hasFamily(FamilyKind.JUMP)) {
      setup
          .notes()
          .add("warning: the batch step has no effect, since the model has no occurs clause");
    }
    if (!Double.isNaN(setup.settings().noiseStep)
        && !info.hasNoise()
        && !plan.traits().isFixedStep()) {
      setup.notes().add("warning: --noise-step has no effect, since the model has no whiteNoise");
    }
  }

  public static void noteInputs(Setup setup) {
    ModelInfo info = setup.program().info();
    StringJoiner idle = new StringJoiner(", ");
    for (VariableInfo variable :
        setup.settings().input.isEmpty() ? info.variables() : List.<VariableInfo>of()) {
      if (variable.has(VariableInfo.INPUT)) {
        String name = ElementName.bare(variable.name());
        if (!info.experiment().presets().contains(name)
            && !setup.settings().values().containsKey(name)) {
          idle.add(name);
        }
      }
    }
    if (idle.length() > 0) {
      setup
          .notes()
          .add(
              "note: nothing drives the inputs "
                  + idle
                  + ", so they keep their start values; give a table with --input");
    }
  }
}
