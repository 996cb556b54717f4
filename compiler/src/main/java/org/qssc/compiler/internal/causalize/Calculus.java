package org.qssc.compiler.internal.causalize;

import org.qssc.compiler.internal.ir.Differential;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Tangents;
import org.qssc.internal.meta.ModelInfo;

/** Takes der() of expressions, and the two readings of homotopy(). */
final class Calculus {
  private Calculus() {}

  /** Leaves der() only on variables, and homotopy() only in equations. */
  static FlatModel expand(FlatModel model, Tangents tangents) {
    if (!model.header().has(ModelInfo.USES_CALCULUS)) {
      return model;
    }
    Differential differential = Differential.inTime(tangents);
    FlatModel expanded =
        model.map(
            root ->
                root.rewrite(expr -> expr.op == Op.DER ? differential.of(expr.operand(0)) : expr));
    FlatModel plain = expanded.map(Calculus::actual);
    return new FlatModel(
        model.header(),
        model.variables(),
        expanded.equations(),
        plain.clauses(),
        model.bounds(),
        new FlatModel.InitialSection(
            plain.initial().algorithm(), expanded.initial().equations(), plain.initial().checks()));
  }

  static boolean hasHomotopy(Equation equation) {
    return Isolation.residual(equation).contains(expr -> expr.op == Op.HOMOTOPY);
  }

  static Expr actual(Expr root) {
    return root.rewrite(expr -> expr.op == Op.HOMOTOPY ? expr.operand(0) : expr);
  }

  /** Neither argument is evaluated where it has no weight, since it may have no value there. */
  static Expr blended(Expr root) {
    Expr share = Exprs.runtime(Intrinsic.BLEND, root.site);
    return root.rewrite(
        expr ->
            expr.op != Op.HOMOTOPY
                ? expr
                : Exprs.choose(
                    Exprs.equal(share, Exprs.ONE),
                    expr.operand(0),
                    Exprs.choose(
                        Exprs.equal(share, Exprs.ZERO),
                        expr.operand(1),
                        Exprs.add(
                            Exprs.multiply(share, expr.operand(0)),
                            Exprs.multiply(Exprs.subtract(Exprs.ONE, share), expr.operand(1))))));
  }
}
