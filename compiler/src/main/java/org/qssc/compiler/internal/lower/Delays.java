package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.report.Refusal;

/** Puts a {@link DelayLine} in place of each delay, now that the loops around it are known. */
final class Delays {
  private record Place(Expr delay, Domain domain) {}

  private final ModelDraft model;
  private final Map<Place, Expr> results = new HashMap<>();
  private final List<Family.Clause> added = new ArrayList<>();

  private Delays(ModelDraft model) {
    this.model = model;
  }

  /** Returns the clauses with those of the lines. */
  static List<Family.Clause> replace(ModelDraft model, List<Family.Clause> clauses) {
    Delays delays = new Delays(model);
    for (List<Equation> equations : List.of(model.equations, model.bounds)) {
      for (int k = 0, count = equations.size(); k < count; k++) {
        Equation equation = equations.get(k);
        equations.set(k, equation.map(side -> delays.replace(side, equation.domain())));
      }
    }
    List<Family.Clause> replaced =
        Lists.map(clauses, clause -> clause.map(value -> delays.replace(value, clause.domain())));
    return Lists.concat(replaced, delays.added);
  }

  private Expr replace(Expr expr, Domain domain) {
    if (!expr.reads(Expr.DISCRETE) || !expr.contains(part -> part.op == Op.DELAY)) {
      return expr;
    }
    if (expr.op == Op.IF && expr.operand(0).isStatic()) {
      Expr condition = expr.operand(0);
      return expr.with(
          List.of(
              condition,
              replace(expr.operand(1), domain.where(condition)),
              replace(expr.operand(2), domain.where(Exprs.not(condition)))));
    }
    boolean loops = (expr.op.isReduction() || expr.op == Op.ARRAY) && Exprs.loopOf(expr).isStatic();
    Expr inner =
        expr.map(operand -> replace(operand, loops ? domain.inside(Exprs.loopOf(expr)) : domain));
    return inner.op != Op.DELAY
        ? inner
        : results.computeIfAbsent(
            new Place(
                inner,
                inner.reads(Expr.INDEX)
                    ? domain
                    : Domain.SINGLE.where(
                        domain.guard().reads(Expr.INDEX) ? Exprs.TRUE : domain.guard())),
            this::line);
  }

  private Expr line(Place place) {
    Set<Expr> bound = new HashSet<>(Loop.indices(place.domain.loops()));
    place.delay.walk(
        expr ->
            !(expr.op.isReduction() || expr.op == Op.ARRAY)
                || bound.add(Exprs.index(Exprs.loopOf(expr).index())));
    if (place.delay.contains(expr -> expr.op == Op.INDEX && !bound.contains(expr))) {
      throw new Refusal(
          place.delay.site,
          "a delay cannot stand in a loop inside a when-clause; give it a variable in an equation");
    }
    DelayLine line = new DelayLine(place.delay, place.domain, model);
    added.addAll(line.clauses);
    return line.result;
  }
}
