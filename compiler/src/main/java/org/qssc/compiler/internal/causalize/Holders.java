package org.qssc.compiler.internal.causalize;

import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;

/**
 * Says which algebraic variable holds each unknown. A derivative has one of the compiler's own, and
 * so has a stored variable, for those of its elements that equations define.
 */
final class Holders {
  private final Map<Unknown, Variable> holders = new HashMap<>();

  /**
   * Those of which other elements, or the same under other parameters, are read from the variable
   * itself.
   */
  private final Set<Unknown> partial = new HashSet<>();

  void put(Unknown unknown, Variable holder, boolean inPart) {
    holders.put(unknown, holder);
    if (inPart) {
      partial.add(unknown);
    }
  }

  boolean has(Unknown unknown) {
    return holders.containsKey(unknown);
  }

  Expr target(Expr reference) {
    Variable holder = holders.get(Unknown.of(reference));
    return holder == null
        ? reference
        : Exprs.ref(holder, Exprs.element(reference).operands, reference.site);
  }

  /** Whether an element is held is known only at instantiation. */
  Expr isHeld(Expr reference) {
    return Exprs.runtime(Intrinsic.DEFINED, reference.site, Exprs.address(target(reference)));
  }

  Expr rename(Expr root) {
    return holders.isEmpty() && !root.reads(Expr.STATE)
        ? root
        : rename(root, new IdentityHashMap<>());
  }

  private Expr rename(Expr expr, IdentityHashMap<Expr, Expr> done) {
    Expr result = done.get(expr);
    if (result == null) {
      Expr reference = expr.op == Op.PRE ? expr.operand(0) : expr;
      boolean named = reference.op == Op.REF || reference.op == Op.DER;
      result =
          named
              ? read(reference, expr.op == Op.PRE, done)
              : expr.op == Op.ADDRESS ? expr : expr.map(operand -> rename(operand, done));
      done.put(expr, result);
    }
    return result;
  }

  private Expr read(Expr reference, boolean before, IdentityHashMap<Expr, Expr> done) {
    Unknown unknown = Unknown.of(reference);
    Variable holder = holders.get(unknown);
    if (holder == null && unknown.order() > 0) {
      throw new Refusal(
          reference.site,
          unknown.name() + " has no equation. Add one, or check the bounds of the loops");
    }
    Expr own = Exprs.element(reference).map(subscript -> rename(subscript, done));
    UnaryOperator<Expr> timed =
        element -> before ? Expr.of(Op.PRE, element.type, element.site, element) : element;
    if (holder == null) {
      return timed.apply(own);
    }
    Expr held = Exprs.ref(holder, own.operands, own.site);
    return partial.contains(unknown)
        ? Exprs.choose(isHeld(own), timed.apply(held), timed.apply(own))
        : timed.apply(held);
  }
}
