package org.qssc.compiler.internal.causalize;

import org.qssc.compiler.internal.ir.Differential;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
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
    FlatModel plain = expanded.map(root -> actual(withoutSlopes(root)));
    return new FlatModel(
        model.header(),
        model.variables(),
        expanded.equations(),
        plain.clauses(),
        Lists.map(model.bounds(), bound -> bound.map(root -> actual(withoutSlopes(root)))),
        new FlatModel.InitialSection(
            plain.initial().algorithm(),
            Lists.map(
                expanded.initial().equations(), equation -> equation.map(Calculus::withoutSlopes)),
            plain.initial().checks()));
  }

  static Expr withoutSlopes(Expr root) {
    return root.rewrite(expr -> expr.op == Op.SLOPED ? expr.operand(0) : expr);
  }

  static Reduction.Result withoutSlopes(Reduction.Result reduced, FlatModel model) {
    return !model.header().has(ModelInfo.USES_CALCULUS)
        ? reduced
        : new Reduction.Result(
            Lists.map(reduced.equations(), equation -> equation.map(Calculus::withoutSlopes)),
            reduced.constraints(),
            reduced.sets());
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
