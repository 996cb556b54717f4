package org.qssc.compiler.internal.causalize;

import java.util.function.UnaryOperator;
import org.qssc.compiler.internal.ir.Differential;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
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
    UnaryOperator<Expr> plain = root -> actual(withoutSlopes(root));
    FlatModel.InitialSection initial = expanded.initial();
    return new FlatModel(
        model.header(),
        model.variables(),
        expanded.equations(),
        Lists.map(expanded.clauses(), clause -> clause.map(plain)),
        Lists.map(expanded.bounds(), bound -> bound.map(plain)),
        new FlatModel.InitialSection(
            Stmt.map(initial.algorithm(), plain),
            Lists.map(initial.equations(), equation -> equation.map(Calculus::withoutSlopes)),
            Stmt.map(initial.checks(), plain)));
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
