package org.qssc.compiler.internal.lower;

import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Shifted;

/** A position along an array: its value with every parameter at its default, and its expression. */
record Cut(long value, Expr expr) {
  static final Cut ONE = new Cut(1, Exprs.ONE);

  Cut plus(Cut other) {
    Shifted a = Shifted.of(expr);
    Shifted b = Shifted.of(other.expr);
    return new Cut(
        value + other.value,
        Exprs.add(Exprs.add(a.base(), b.base()), Exprs.integer(a.shift() + b.shift())));
  }

  Cut minus(Cut other) {
    Shifted a = Shifted.of(expr);
    Shifted b = Shifted.of(other.expr);
    return new Cut(
        value - other.value,
        Exprs.add(
            a.base().equals(b.base()) ? Exprs.ZERO : Exprs.subtract(a.base(), b.base()),
            Exprs.integer(a.shift() - b.shift())));
  }
}
