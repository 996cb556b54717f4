package org.qssc.compiler.internal.ir;

import java.util.List;

/** Proves that subscripts stay within bounds, whatever the parameters are. */
final class Bounds {
  private Bounds() {}

  /**
   * Whether a subscript, over all of a domain, takes only values that another takes over its own.
   */
  static boolean isWithin(Expr subscript, Domain domain, Expr other, Domain otherDomain) {
    List<Expr> inner = ends(subscript, domain);
    List<Expr> outer = ends(other, otherDomain);
    return !inner.isEmpty()
        && !outer.isEmpty()
        && isAtMost(outer.get(0), inner.get(0))
        && isAtMost(inner.get(1), outer.get(1));
  }

  /** Its least and greatest value; none unless it takes all between them. */
  static List<Expr> ends(Expr subscript, Domain domain) {
    Shifted shifted = Shifted.of(subscript);
    for (Loop loop : domain.loops()) {
      if (shifted.base().refersTo(loop.index()) && loop.step().is(1)) {
        return List.of(plus(loop.from(), shifted.shift()), plus(loop.to(), shifted.shift()));
      }
    }
    return subscript.reads(Expr.INDEX) ? List.of() : List.of(subscript, subscript);
  }

  private static boolean isAtMost(Expr left, Expr right) {
    Shifted a = Shifted.of(inParameters(left));
    Shifted b = Shifted.of(inParameters(right));
    if (a.base().equals(b.base())) {
      return a.shift() <= b.shift() && !a.base().reads(Expr.INDEX);
    }
    return (a.base().op == Op.MIN
            && a.base().operands.stream().anyMatch(part -> isAtMost(plus(part, a.shift()), right)))
        || (b.base().op == Op.MAX
            && b.base().operands.stream().anyMatch(part -> isAtMost(left, plus(part, b.shift()))));
  }

  private static Expr plus(Expr base, double shift) {
    return Exprs.add(base, Exprs.integer(shift));
  }

  private static Expr inParameters(Expr bound) {
    return bound.op == Op.SIZE
        ? inParameters(bound.variable().sizes.get((int) bound.value))
        : bound.map(Bounds::inParameters);
  }
}
