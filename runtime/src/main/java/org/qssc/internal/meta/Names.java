package org.qssc.internal.meta;

import java.util.LinkedHashMap;
import java.util.Map;
import org.qssc.SettingException;
import org.qssc.internal.util.NearMiss;

/** Finds the variables that users name. */
public final class Names {
  private final String model;
  private final Map<String, VariableInfo> byName = new LinkedHashMap<>();

  public Names(ModelInfo info) {
    model = info.name();
    for (VariableInfo variable : info.variables()) {
      if (!variable.has(VariableInfo.HIDDEN)) {
        byName.put(ElementName.bare(variable.name()), variable);
      }
    }
  }

  /** Base Modelica has the subscripts of components inside the quotes of a name. */
  public ElementName element(String written) {
    String text = written.strip();
    return byName.containsKey("'" + text + "'")
        ? new ElementName(text, text, new int[0])
        : ElementName.parse(text);
  }

  /** With or without the quotes of a quoted name. */
  public VariableInfo variable(String name) {
    VariableInfo variable = byName.getOrDefault(name, byName.get("'" + name + "'"));
    if (variable == null) {
      throw new SettingException(
          model
              + " has no variable or parameter "
              + name
              + NearMiss.suggest(name, byName.keySet()));
    }
    return variable;
  }

  public boolean has(String name) {
    return byName.containsKey(name) || byName.containsKey("'" + name + "'");
  }
}
