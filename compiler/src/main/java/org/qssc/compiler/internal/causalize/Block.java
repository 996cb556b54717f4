package org.qssc.compiler.internal.causalize;

import java.util.List;
import org.qssc.compiler.internal.ir.Family;

/**
 * Algebraic equations that are evaluated together, after the blocks before them.
 *
 * @param recurrent whether they read variables that they define. That may be a recurrence over an
 *     array's elements or an algebraic loop, which only instantiation can tell apart
 */
public record Block(List<Family.Algebraic> equations, boolean recurrent) {
  public Block {
    equations = List.copyOf(equations);
  }
}
