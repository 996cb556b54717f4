package org.qssc.compiler.internal.ir;

/** An expression as a base plus a constant: i − 1 is (i, −1), and 3 is (0, 3). */
public record Shifted(Expr base, double shift) {
  public static Shifted of(Expr expr) {
    if (expr.isConstant()) {
      return new Shifted(Exprs.ZERO, expr.value);
    }
    if ((expr.op == Op.ADD || expr.op == Op.SUBTRACT) && expr.operand(1).isConstant()) {
      Shifted inner = of(expr.operand(0));
      return new Shifted(
          inner.base, inner.shift + (expr.op == Op.ADD ? 1 : -1) * expr.operand(1).value);
    }
    if (expr.op == Op.ADD && expr.operand(0).isConstant()) {
      Shifted inner = of(expr.operand(1));
      return new Shifted(inner.base, inner.shift + expr.operand(0).value);
    }
    return new Shifted(expr, 0);
  }
}
