package org.qssc.compiler.internal.layout;

import java.util.List;
import java.util.stream.Stream;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Shifted;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.optimize.OptimizedFamily;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;

/** Finds which short cuts through the event iteration a model allows. */
final class Shortcuts {
  private final PlacedModel model;

  Shortcuts(PlacedModel model) {
    this.model = model;
  }

  /** As flags of {@code ModelInfo}. */
  int flags() {
    return (jumpsOnlyCount() ? ModelInfo.JUMPS_COUNT : 0)
        | (isPreOnlyInBodies() ? ModelInfo.PRE_IN_BODIES : 0);
  }

  private boolean jumpsOnlyCount() {
    for (PlacedFamily jump : model.families(FamilyKind.JUMP)) {
      OptimizedFamily.Direct direct = jump.forms().direct();
      if (direct == null
          || !(model.optimized().families().get(direct.clause()).evaluated()
              instanceof Family.Clause clause)
          || !clause.bodies().stream()
              .allMatch(body -> body.stream().allMatch(stmt -> counts(stmt, body)))) {
        return false;
      }
    }
    return true;
  }

  private static boolean counts(Stmt stmt, List<Stmt> body) {
    if (!(stmt instanceof Stmt.Assign assign
        && assign.store() == Stmt.Store.EVENT
        && assign.target().isRef(Role.DISCRETE))) {
      return false;
    }
    Shifted value = Shifted.of(assign.value());
    Expr counted = value.base().op == Op.PRE ? value.base().operand(0) : value.base();
    return counted.equals(assign.target())
        && value.shift() == (int) value.shift()
        && (assign.target().type == ValueType.INTEGER || isOnlyAddition(assign, body))
        && assign.target().operands.stream()
            .map(subscript -> Shifted.of(subscript).base())
            .allMatch(base -> base.isConstant() || base.op == Op.INDEX);
  }

  private boolean isPreOnlyInBodies() {
    return model.header().has(ModelInfo.USES_PRE)
        && model.families().stream()
            .map(PlacedFamily::evaluated)
            .flatMap(
                family ->
                    family instanceof Family.Derivative derivative
                        ? Stream.of(derivative.value(), derivative.noise())
                        : family.values().stream())
            .noneMatch(value -> value.contains(expr -> expr.op == Op.PRE));
  }

  /** Two additions to a Real may round otherwise than their sum does. */
  private static boolean isOnlyAddition(Stmt.Assign assign, List<Stmt> body) {
    return assign.value().operands.stream()
            .allMatch(operand -> Shifted.of(operand).base().equals(operand) || operand.isConstant())
        && Stmt.targets(body).stream().filter(target -> mayBeSame(target, assign.target())).count()
            == 1;
  }

  private static boolean mayBeSame(Expr one, Expr other) {
    boolean same = one.variable() == other.variable();
    for (int d = 0; same && d < one.operands.size(); d++) {
      Shifted first = Shifted.of(one.operand(d));
      Shifted second = Shifted.of(other.operand(d));
      same = !first.base().equals(second.base()) || first.shift() == second.shift();
    }
    return same;
  }
}
