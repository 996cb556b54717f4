package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.lower.Equations.Context;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.internal.meta.Role;

/**
 * Lowers an if-equation. A condition on parameters guards its branches' equations; any other joins
 * them in pairs.
 */
final class IfEquations {
  private final Lowering lowering;
  private final Equations equations;

  IfEquations(Lowering lowering, Equations equations) {
    this.lowering = lowering;
    this.equations = equations;
  }

  void lower(Item.If branch, Context context) {
    Expr condition = lowering.expressions.condition(branch.condition(), context.scope());
    if (condition.isConstant()) {
      equations.lower(condition.is(0) ? branch.otherwise() : branch.then(), context);
      return;
    }
    boolean guards =
        condition.isStatic()
            && (!condition.contains(IfEquations::isFoundAtStart) || Algorithms.holdsClause(branch));
    List<Equation> then = branch(branch.then(), condition, guards, context);
    List<Equation> otherwise = branch(branch.otherwise(), Exprs.not(condition), guards, context);
    if (!guards && then.size() != otherwise.size() && !lowering.log.hasErrors()) {
      throw new Refusal(
          branch.site(),
          "the branches of this if-equation have "
              + then.size()
              + " and "
              + otherwise.size()
              + " equations; since its condition varies, each needs the same number, and an else");
    }
    List<Equation> unmatched = new ArrayList<>();
    for (Equation equation : then) {
      if (!merge(equation, otherwise, true, condition, guards, context)) {
        unmatched.add(equation);
      }
    }
    if (guards) {
      context.out().addAll(Lists.concat(unmatched, otherwise));
      return;
    }
    for (Equation equation : unmatched) {
      if (!merge(equation, otherwise, false, condition, guards, context)
          && !lowering.log.hasErrors()) {
        throw new Refusal(
            equation.site(),
            "no equation of the other branch has the same loops and type as this one; write the if inside the loop");
      }
    }
  }

  /** The compiler cannot know such a parameter, so a condition on it counts as one that varies. */
  private static boolean isFoundAtStart(Expr expr) {
    return expr.isRef(Role.PARAMETER) && !expr.variable().attributes.fixed();
  }

  private List<Equation> branch(List<Item> items, Expr condition, boolean guards, Context context) {
    List<Equation> lowered = new ArrayList<>();
    equations.lower(
        items,
        guards
            ? new Context(
                context.scope(), context.domain().where(condition), context.active(), lowered)
            : new Context(
                context.scope(),
                context.domain(),
                Exprs.and(context.active(), condition),
                lowered));
    return lowered;
  }

  /**
   * Joins an equation with its counterpart in the other branch, which it removes, into one with
   * if-expressions.
   */
  private static boolean merge(
      Equation equation,
      List<Equation> others,
      boolean sameLeft,
      Expr condition,
      boolean guards,
      Context context) {
    for (int k = 0; k < others.size(); k++) {
      Equation other = renamed(others.get(k), equation.domain().loops());
      boolean unguarded =
          other != null
              && (!guards
                  ? other.domain().guard().equals(equation.domain().guard())
                  : equation.domain().guard().equals(context.domain().where(condition).guard())
                      && other
                          .domain()
                          .guard()
                          .equals(context.domain().where(Exprs.not(condition)).guard()));
      if (other != null
          && unguarded
          && (sameLeft
              ? other.left().equals(equation.left())
              : other.left().type.isNumber() == equation.left().type.isNumber())) {
        others.remove(k);
        Domain domain =
            guards
                ? new Domain(equation.domain().loops(), context.domain().guard())
                : equation.domain();
        Expr left =
            sameLeft ? equation.left() : Exprs.choose(condition, equation.left(), other.left());
        return context
            .out()
            .add(
                new Equation(
                    domain,
                    left,
                    Exprs.choose(condition, equation.right(), other.right()),
                    equation.site()));
      }
    }
    return false;
  }

  /** The equation over other loops, if they have the same bounds. */
  private static @Nullable Equation renamed(Equation equation, List<Loop> loops) {
    Domain own = equation.domain();
    List<Expr> indices = Loop.indices(loops);
    return !new Domain(own.loops(), Exprs.TRUE).isLike(new Domain(loops, Exprs.TRUE))
        ? null
        : new Equation(
            new Domain(loops, own.at(own.guard(), indices)),
            own.at(equation.left(), indices),
            own.at(equation.right(), indices),
            equation.site());
  }
}
