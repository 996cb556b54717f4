package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.ValueType;

/** Lowers equation sections into scalar equations over domains. */
final class Equations {
  /**
   * A smaller array equation is written out, so that each element can be solved for its own
   * unknown.
   */
  private static final int SHORT = 8;

  /** Short loops inside each other are written out up to so many turns in all. */
  private static final int MOST_COPIES = 64;

  private final Lowering lowering;
  private final Scope top;
  private final List<Equation> all;
  private int copies = 1;

  /**
   * The surroundings of an equation.
   *
   * @param active the conditions, other than on parameters, of the if-equations around it
   */
  record Context(Scope scope, Domain domain, Expr active, List<Equation> out) {}

  Equations(Lowering lowering, Scope top, List<Equation> all) {
    this.lowering = lowering;
    this.top = top;
    this.all = all;
  }

  void equation(Item item) {
    lower(List.of(item), new Context(top, Domain.SINGLE, Exprs.TRUE, all));
  }

  void lower(List<Item> items, Context context) {
    for (Item item : items) {
      lowering.log.attempt(() -> lower(item, context));
    }
  }

  private void lower(Item item, Context context) {
    if (item instanceof Item.Define define) {
      define(define, context);
    } else if (item instanceof Item.For loop) {
      loop(loop, context);
    } else if (item instanceof Item.Join join) {
      if (top.place() != Scope.Place.EQUATION || !context.active.is(1)) {
        throw new Refusal(
            item.site(),
            "connect cannot stand in an initial section, or in an if-equation whose condition varies");
      }
      lowering.connections.add(join, context.scope, context.domain);
    } else if (item instanceof Item.If branch) {
      new IfEquations(lowering, this).lower(branch, context);
    } else if (item instanceof Item.When when
        && top.place() == Scope.Place.EQUATION
        && context.active.is(1)) {
      lowering.whens.add(when, context.scope.at(Scope.Place.WHEN_EQUATION), context.domain);
    } else if (item instanceof Item.Invoke invoke) {
      List<Stmt> effect =
          Stmt.when(
              context.active,
              new CallStatements(lowering).lower(invoke.call(), context.scope),
              List.of());
      List<Expr> read = new ArrayList<>();
      Stmt.visit(effect, read::add);
      if (top.place() == Scope.Place.INITIAL
          || (read.stream().allMatch(Expr::isStatic)
              && !invoke.call().function().equals("terminate"))) {
        lowering.model.initialChecks.addAll(context.domain.each(effect));
      } else if (lowering.symbols.isFunction(invoke.call().function())) {
        lowering.model.keepCalling(
            Exprs.choose(
                context.active,
                lowering.calls.invoke(invoke.call(), context.scope).effect(),
                Exprs.ZERO),
            context.domain,
            item.site());
      } else {
        lowering.whens.addCheck(effect, context.domain, item.site());
      }
    } else {
      throw new Refusal(
          item.site(),
          item instanceof Item.Unsupported unsupported
              ? unsupported.message()
              : "a when-clause cannot stand in an initial section, or in an if-equation whose condition varies; put the if inside the when-clause");
    }
  }

  private void loop(Item.For item, Context context) {
    Expressions.Iterating iterating = lowering.whens.staticLoop(item, context.scope);
    Loop loop = iterating.loop();
    double turns =
        loop.bounds().stream().allMatch(Expr::isConstant)
            ? Math.max(0, lowering.model.defaults.turnsByDefault(loop))
            : Double.NaN;
    if (!lowering.hasComponents
        || !(turns <= Declarations.SMALL_SIZE && turns * copies <= MOST_COPIES)) {
      lower(
          item.body(),
          new Context(iterating.scope(), context.domain.inside(loop), context.active, context.out));
      return;
    }
    int outer = copies;
    copies *= (int) turns;
    Expr value =
        Objects.requireNonNull(iterating.scope().locals().get(item.iteration().name())).at();
    for (int turn = 0; turn < turns; turn++) {
      Tensor index =
          Tensor.of(
              value.substitute(
                  Map.of(
                      loop.index(), Exprs.integer(loop.from().value + turn * loop.step().value))));
      lower(
          item.body(),
          new Context(
              context.scope.with(item.iteration().name(), index),
              context.domain,
              context.active,
              context.out));
    }
    copies = outer;
  }

  private void define(Item.Define define, Context context) {
    if (define.left() instanceof Term.Tuple tuple && define.right() instanceof Term.Call call) {
      Invocation invocation = lowering.calls.invoke(call, context.scope);
      for (int k = 0; k < tuple.items().size(); k++) {
        if (!(tuple.items().get(k) instanceof Term.Blank)) {
          equate(
              lowering.expressions.lower(tuple.items().get(k), context.scope),
              invocation.value(k),
              define.site(),
              context);
        }
      }
    } else {
      equate(
          lowering.expressions.lower(define.left(), context.scope),
          lowering.expressions.lower(define.right(), context.scope),
          define.site(),
          context);
    }
  }

  private void equate(Tensor left, Tensor right, int site, Context context) {
    Types.require(left.type(), right, site);
    List<Expr> sizes = Assignments.commonSizes(left, right, site);
    Tensor both =
        new Tensor(
            left.type(),
            sizes,
            position ->
                Expr.of(Op.EQUAL, ValueType.BOOLEAN, site, left.at(position), right.at(position)));
    List<List<Expr>> positions = both.positions(SHORT);
    positions = positions != null ? positions : Assignments.positionsIfListed(both);
    if (positions != null) {
      positions.forEach(
          position ->
              context.out.add(
                  new Equation(context.domain, left.at(position), right.at(position), site)));
      return;
    }
    if (!sizes.stream().allMatch(Expr::isStatic)) {
      throw new Refusal(
          site, "the size of this equation may depend only on parameters and constants");
    }
    List<Loop> loops = Loop.over(sizes, site);
    context.out.add(
        new Equation(
            context.domain.inside(loops),
            left.at(Loop.indices(loops)),
            right.at(Loop.indices(loops)),
            site));
  }
}
