package org.qssc.compiler.internal.layout;

import java.util.List;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.optimize.OptimizedFamily;
import org.qssc.internal.meta.FamilyKind;

/**
 * A family with its number and its place; see {@link OptimizedFamily} and {@code FamilyInfo}.
 *
 * @param rankInKind its number among the families of its kind
 */
public record PlacedFamily(OptimizedFamily forms, int number, int rankInKind, int layoutAt) {
  public Family evaluated() {
    return forms.evaluated();
  }

  /** The right-hand side or watched function, as it is evaluated. */
  public Expr value() {
    return evaluated().values().get(0);
  }

  public FamilyKind kind() {
    return evaluated().kind();
  }

  public Domain domain() {
    return evaluated().domain();
  }

  public boolean has(int flag) {
    return forms.has(flag);
  }

  /** Whether a member's id is its one loop index plus a constant, if it has a loop at all. */
  public boolean isNumberedByIndex() {
    List<Loop> loops = domain().loops();
    if (loops.size() != 1 || !(evaluated() instanceof Family.Solved equation)) {
      return loops.size() <= 1;
    }
    List<Expr> subscripts = equation.target().operands;
    int last = subscripts.size() - 1;
    return last >= 0
        && equation.subscriptOf(loops.get(0)) == last
        && subscripts.subList(0, last).stream().noneMatch(other -> other.reads(Expr.INDEX));
  }

  /** Whether a member's id does not tell its loop indices, so that they take a table. */
  public boolean isTabled() {
    return !isNumberedByIndex()
        && !(evaluated() instanceof Family.Solved equation
            && domain().loops().stream().allMatch(loop -> equation.subscriptOf(loop) >= 0));
  }
}
