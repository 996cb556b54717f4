package org.qssc.compiler.internal.optimize;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.ir.Divisors;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Inliner;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.ValueType;

/**
 * Makes the form of each family that is evaluated: inlined, with long sums kept running and
 * parameter expressions hoisted.
 */
final class Optimizer {
  private static final int INLINED_SIZE = 200;

  /** A shorter sum is cheaper to add up each time. */
  private static final int SHORT_SUM = 16;

  private final Traits traits;
  private final List<OptimizedFamily> families = new ArrayList<>();
  private final List<OptimizedFamily> terms = new ArrayList<>();
  private final Hoisting hoisting = new Hoisting();

  private final Map<Expr, Expr> sums = new HashMap<>();

  Optimizer(List<Family> whole) {
    Inliner inliner = new Inliner(Lists.only(Family.Algebraic.class, whole), INLINED_SIZE, false);
    List<Family> written = Peeling.of(whole, inliner);
    List<Family> inlined =
        Lists.map(
            written,
            family ->
                family instanceof Family.Clause clause
                    ? clause.mapConditions(value -> inliner.inline(value, family.domain()))
                    : family.map(value -> inliner.inline(value, family.domain())));
    traits = new Traits(inlined);
    for (int k = 0; k < written.size(); k++) {
      families.add(optimize(written.get(k), inlined.get(k)));
    }
  }

  List<OptimizedFamily> families() {
    return Lists.concat(families, terms);
  }

  List<Stmt> hoisted() {
    return hoisting.code;
  }

  Traits traits() {
    return traits;
  }

  private OptimizedFamily optimize(Family written, Family inlined) {
    if (written instanceof Family.Clause clause) {
      int flags = clause.flags();
      for (Expr condition : inlined.values()) {
        flags |= traits.of(condition);
      }
      Family evaluated = inlined.map(hoisting::hoist);
      return new OptimizedFamily(
          clause.mapBodies(hoisting::hoist), written, evaluated, flags, null);
    }
    int flags = traits.of(inlined.values().get(0));
    Family evaluated = inlined;
    if (inlined instanceof Family.Derivative derivative) {
      Domain domain = derivative.domain();
      Expr drift =
          domain.guard().is(1) ? withRunningSums(derivative.value(), domain) : derivative.value();
      evaluated = derivative.with(withReciprocals(drift), derivative.noise());
      flags |= Traits.isProportional(derivative, flags) ? FamilyInfo.PROPORTIONAL : 0;
      flags |= dividing(derivative.value(), flags);
      flags |= derivative.noise().is(0) ? 0 : FamilyInfo.NOISY;
    } else if (inlined instanceof Family.Watcher watcher) {
      flags |= watcher.flags();
    } else if (inlined instanceof Family.Algebraic algebraic) {
      flags |= algebraic.has(FamilyInfo.LOOPED) ? 0 : dividing(algebraic.value(), flags);
      boolean asserts =
          written
              .values()
              .get(0)
              .contains(expr -> expr.op == Op.CALL && expr.symbol(UserFunction.class).asserts);
      flags |=
          algebraic.flags()
              | (asserts
                      || algebraic.has(FamilyInfo.IMPLICIT_CURVE)
                      || (algebraic.has(FamilyInfo.LOOPED)
                          && (algebraic.has(FamilyInfo.MIXED)
                              || !algebraic.has(FamilyInfo.MOVING_MATRIX)))
                  ? FamilyInfo.CHECKED
                  : 0);
    }
    return new OptimizedFamily(written, inlined, evaluated.map(hoisting::hoist), flags, null);
  }

  private static int dividing(Expr value, int flags) {
    return (flags & FamilyInfo.NONLINEAR) != 0 && !Divisors.of(value).isEmpty()
        ? FamilyInfo.DIVIDES
        : 0;
  }

  private Expr withRunningSums(Expr expr, Domain around) {
    if (!expr.reads(Expr.STATE)
        || expr.op == Op.ARRAY
        || (expr.op == Op.IF && expr.operand(0).isStatic())) {
      return expr;
    }
    if (!expr.op.isReduction()) {
      return expr.map(operand -> withRunningSums(operand, around));
    }
    Loop loop = Exprs.loopOf(expr);
    Expr term = expr.operand(3);
    boolean isShort =
        loop.from().isConstant()
            && loop.to().isConstant()
            && loop.to().value - loop.from().value < SHORT_SUM;
    if (expr.op != Op.SUM
        || isShort
        || !loop.isStatic()
        || !loop.step().is(1)
        || term.reads(Expr.ALGEBRAIC)
        || (traits.of(term) & ~FamilyInfo.READS_CLOCK) != FamilyInfo.READS_STATES
        || around.loops().stream().anyMatch(outer -> expr.mentions(outer.index()))) {
      return expr;
    }
    return sums.computeIfAbsent(
        expr,
        sum -> {
          Family.Name name = new Family.Name("sum" + (terms.size() + 1));
          Family family = new Family.Terms(name, Domain.SINGLE.inside(loop), term, sum.site);
          terms.add(new OptimizedFamily(family, family, family.map(hoisting::hoist), 0, null));
          return Expr.of(Op.RUNNING_SUM, ValueType.REAL, name, 0, sum.site, List.of(sum));
        });
  }

  /**
   * Multiplies by 1/p where a derivative divides by a p that is steady between events. Nothing that
   * is compared or rounded is touched, since the last bit may differ.
   */
  private static Expr withReciprocals(Expr expr) {
    if (expr.op == Op.DIVIDE
        && !expr.operand(1).mayBeContinuous()
        && !Hoisting.isScalar(expr.operand(0))) {
      return Exprs.multiply(
          withReciprocals(expr.operand(0)), Exprs.divide(Exprs.ONE, expr.operand(1)));
    }
    boolean arithmetic =
        switch (expr.op) {
          case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, IF -> expr.type == ValueType.REAL;
          default -> false;
        };
    return arithmetic ? expr.map(Optimizer::withReciprocals) : expr;
  }
}
