package org.qssc.compiler.internal.lower;

import java.util.HashMap;
import java.util.Map;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.internal.meta.Role;

/**
 * Drops each derivative whose factor the parameters make 0: a capacitance or a mass of 0 takes its
 * state away.
 */
final class VanishingFactors {
  private final ModelDraft model;
  private final Map<Expr, Expr> definitions = new HashMap<>();

  /** For what is 0, the condition on parameters under which it is; else false. */
  private final Map<Expr, Expr> vanishing = new HashMap<>();

  private VanishingFactors(ModelDraft model) {
    this.model = model;
    for (Equation equation : model.equations) {
      if (equation.domain().equals(Domain.SINGLE) && equation.left().isRef(Role.ALGEBRAIC)) {
        definitions.putIfAbsent(equation.left(), equation.right());
      }
    }
  }

  static void drop(ModelDraft model) {
    VanishingFactors factors = new VanishingFactors(model);
    model.equations.replaceAll(
        equation ->
            equation.map(side -> side.rewrite(expr -> factors.drop(expr, equation.domain()))));
  }

  private Expr drop(Expr expr, Domain domain) {
    for (int k = 0; expr.op == Op.MULTIPLY && k < 2; k++) {
      Expr condition = expr.operand(k).op == Op.DER ? whenZero(expr.operand(1 - k)) : Exprs.FALSE;
      if (!condition.is(0)) {
        model.assume(domain.loops(), condition, expr.site);
        return Exprs.real(0);
      }
    }
    return expr;
  }

  private Expr whenZero(Expr factor) {
    // While it is being looked at, a value that depends on itself counts as not 0.
    if (vanishing.putIfAbsent(factor, Exprs.FALSE) == null) {
      vanishing.put(factor, find(factor));
    }
    return vanishing.getOrDefault(factor, Exprs.FALSE);
  }

  private Expr find(Expr factor) {
    if (factor.isStatic()) {
      return model.defaults.byDefault(factor) == 0 ? Exprs.equal(factor, Exprs.ZERO) : Exprs.FALSE;
    }
    return switch (factor.op) {
      case REF -> definitions.containsKey(factor) ? whenZero(definitions.get(factor)) : Exprs.FALSE;
      case NEGATE, DIVIDE, NO_EVENT, SLOPED -> whenZero(factor.operand(0));
      case MULTIPLY -> whenZero(factor.operand(whenZero(factor.operand(0)).is(0) ? 1 : 0));
      case ADD, SUBTRACT -> both(whenZero(factor.operand(0)), whenZero(factor.operand(1)));
      case IF -> {
        Expr condition = factor.operand(0);
        double holds = condition.isStatic() ? model.defaults.byDefault(condition) : Double.NaN;
        yield Double.isNaN(holds)
            ? both(whenZero(factor.operand(1)), whenZero(factor.operand(2)))
            : both(
                holds != 0 ? condition : Exprs.not(condition),
                whenZero(factor.operand(holds != 0 ? 1 : 2)));
      }
      default -> Exprs.FALSE;
    };
  }

  private static Expr both(Expr a, Expr b) {
    return b.is(0) ? b : Exprs.and(a, b);
  }
}
