package org.qssc.internal.model;

import java.util.LinkedHashMap;
import java.util.Map;
import org.qssc.Model;
import org.qssc.SettingException;
import org.qssc.internal.code.ModelCode;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.util.NearMiss;

/** A compiled model, ready for any number of simulations on any threads. */
public final class Program {
  private final ModelCode code;
  private final ModelInfo info;
  private final Map<String, VariableInfo> byName = new LinkedHashMap<>();

  // Routines hold no state, so threads may race to fill this.
  private final Routine[] routines = new Routine[Purpose.values().length];

  public Program(Model model) {
    code = (ModelCode) model;
    info = InfoCodec.decode(code.description());
    for (VariableInfo variable : info.variables()) {
      if (!variable.has(VariableInfo.HIDDEN)) {
        byName.put(variable.name(), variable);
      }
    }
  }

  public ModelInfo info() {
    return info;
  }

  public Class<? extends ModelCode> codeClass() {
    return code.getClass();
  }

  public Routine routine(Purpose purpose) {
    return routine(purpose.ordinal());
  }

  public Routine routine(int purpose) {
    Routine routine = routines[purpose];
    if (routine == null) {
      routine = code.routine(purpose);
      routines[purpose] = routine;
    }
    return routine;
  }

  /** The variable that a user named, with or without the quotes of a quoted name. */
  public VariableInfo variable(String name) {
    VariableInfo variable = byName.getOrDefault(name, byName.get("'" + name + "'"));
    if (variable == null) {
      throw new SettingException(
          info.name()
              + " has no variable or parameter "
              + name
              + NearMiss.suggest(name, byName.keySet()));
    }
    return variable;
  }
}
