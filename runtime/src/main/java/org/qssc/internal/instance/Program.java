package org.qssc.internal.instance;

import org.qssc.Model;
import org.qssc.internal.code.ModelCode;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.code.RoutineTable;
import org.qssc.internal.meta.ElementName;
import org.qssc.internal.meta.InfoCodec;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Names;
import org.qssc.internal.meta.VariableInfo;

/** A compiled model, ready for any number of simulations on any threads. */
public final class Program {
  private final ModelCode code;
  private final ModelInfo info;
  private final Names names;
  private final RoutineTable routines;

  public Program(Model model) {
    code = (ModelCode) model;
    info = InfoCodec.decode(code.description());
    names = new Names(info);
    routines = new RoutineTable(code);
  }

  public ModelInfo info() {
    return info;
  }

  public Class<? extends ModelCode> codeClass() {
    return code.getClass();
  }

  RoutineTable routines() {
    return routines;
  }

  public Routine routine(Purpose purpose) {
    return routines.get(purpose.ordinal());
  }

  public Routine routine(int purpose) {
    return routines.get(purpose);
  }

  public Names names() {
    return names;
  }

  public VariableInfo variable(String name) {
    return names.variable(name);
  }

  public ElementName element(String written) {
    return names.element(written);
  }
}
