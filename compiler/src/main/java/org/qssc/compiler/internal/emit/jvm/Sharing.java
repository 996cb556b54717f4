package org.qssc.compiler.internal.emit.jvm;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Op;

/**
 * Decides, for some expressions, which parts are worth keeping in locals and which must move to
 * methods of their own.
 */
final class Sharing {
  private final Map<Expr, Integer> weights = new HashMap<>();
  private final Set<Expr> shared = new HashSet<>();
  private final Set<Expr> moved = new HashSet<>();
  private final int budget;

  /** No more than about {@code budget} nodes stay in the method. */
  Sharing(List<Expr> roots, int budget) {
    this.budget = budget;
    roots.forEach(this::weigh);
  }

  private int weigh(Expr expr) {
    Integer known = weights.get(expr);
    if (known != null) {
      shared.add(expr);
      return moved.contains(expr) ? 1 : known;
    }
    int weight = 1;
    for (Expr operand : expr.operands) {
      weight += weigh(operand);
    }
    while (weight > budget) {
      Expr heaviest = expr;
      int most = 1;
      for (Expr operand : expr.operands) {
        int own = weights.getOrDefault(operand, 0);
        if (own > most && isMovable(operand) && !moved.contains(operand)) {
          heaviest = operand;
          most = own;
        }
      }
      if (most == 1) {
        break;
      }
      moved.add(heaviest);
      weight -= most - 1;
    }
    weights.put(expr, weight);
    return weight;
  }

  private static boolean isMovable(Expr expr) {
    return expr.op != Op.ARRAY && expr.op != Op.ADDRESS;
  }

  boolean isShared(Expr expr) {
    return shared.contains(expr);
  }

  boolean isMoved(Expr expr) {
    return moved.contains(expr);
  }
}
