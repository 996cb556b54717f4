package org.qssc.internal.code;

/** A model's routines, each loaded on first use. */
public final class RoutineTable {
  private final ModelCode code;
  // Routines hold no state, so threads may race to fill this.
  private final Routine[] routines = new Routine[Purpose.values().length];

  public RoutineTable(ModelCode code) {
    this.code = code;
  }

  public Routine get(int purpose) {
    Routine routine = routines[purpose];
    if (routine == null) {
      routine = code.routine(purpose);
      routines[purpose] = routine;
    }
    return routine;
  }
}
