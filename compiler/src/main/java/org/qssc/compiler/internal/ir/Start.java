package org.qssc.compiler.internal.ir;

import java.util.List;

/**
 * What gives the variables their values before the run.
 *
 * @param code runs in order
 * @param equations of the algebraic variables that only this code reads
 */
public record Start(List<Stmt> code, List<Family.Algebraic> equations) {
  public Start {
    code = List.copyOf(code);
    equations = List.copyOf(equations);
  }
}
