package org.qssc.compiler.internal.causalize;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.internal.code.Frame;
import org.qssc.internal.meta.ValueType;

/**
 * A place where an equation reads a variable or a derivative.
 *
 * @param domain the equation's, with the loops of sums and array arguments around this place, and
 *     the conditions on their indices
 */
record Occurrence(Expr reference, Domain domain, Kind kind) {
  enum Kind {
    /** The equation's value moves with it. */
    VALUE,
    /** It decides a branch or a subscript, at all times. */
    CONDITION,
    /** It matters only at events. */
    EVENT,
    /** Both of the last and the first, as in abs(x). */
    KINK
  }

  private record Place(Domain domain, Kind kind, boolean events) {
    Place as(Kind other) {
      return new Place(
          domain,
          kind == Kind.VALUE || kind == Kind.KINK || other == Kind.EVENT ? other : kind,
          events);
    }
  }

  /** From left to right, without the branches that the parameters' defaults rule out. */
  static List<Occurrence> in(Equation equation, boolean events, Arithmetic arithmetic) {
    Collector collector =
        new Collector(arithmetic, events && equation.left().type != ValueType.REAL);
    Place top = new Place(equation.domain(), Kind.VALUE, events);
    collector.visit(equation.left(), top);
    collector.visit(equation.right(), top);
    return List.copyOf(collector.found);
  }

  boolean movesValue() {
    return kind == Kind.VALUE || kind == Kind.KINK;
  }

  private static final class Collector {
    private record Visit(Expr expr, Place place) {}

    private final Arithmetic arithmetic;

    /** A discrete value makes events in spite of noEvent. */
    private final boolean strict;

    private final Set<Occurrence> found = new LinkedHashSet<>();
    private final Set<Visit> seen = new HashSet<>();

    Collector(Arithmetic arithmetic, boolean strict) {
      this.arithmetic = arithmetic;
      this.strict = strict;
    }

    void visit(Expr expr, Place place) {
      if (expr.isConstant()
          || expr.op == Op.PRE
          || expr.op == Op.ADDRESS
          || !seen.add(new Visit(expr, place))) {
        return;
      }
      if (expr.op == Op.REF || expr.op == Op.DER) {
        found.add(new Occurrence(expr, place.domain, place.kind));
        Exprs.element(expr)
            .operands
            .forEach(subscript -> visit(subscript, place.as(Kind.CONDITION)));
      } else if (expr.op == Op.IF || expr.op == Op.PICK) {
        choice(expr, place);
      } else if (expr.op == Op.SLOPED) {
        visit(expr.operand(0), place);
      } else if (expr.op == Op.HOMOTOPY) {
        visit(expr.operand(0), place);
        visit(expr.operand(1), place.as(Kind.CONDITION));
      } else {
        Place inner = inside(expr, place);
        expr.operands.forEach(operand -> visit(operand, inner));
      }
    }

    private Place inside(Expr expr, Place place) {
      if (place.events && expr.isHeld()) {
        return place.as(Kind.EVENT);
      }
      boolean bends =
          place.events
              && (expr.op == Op.MIN || expr.op == Op.MAX || expr.refersTo(MathFunction.ABS));
      boolean smooth =
          expr.type == ValueType.REAL
              && expr.op != Op.RUNTIME
              && !(expr.op == Op.MULTIPLY && (expr.operand(0).is(0) || expr.operand(1).is(0)));
      Place inner = !smooth ? place.as(Kind.CONDITION) : bends ? place.as(Kind.KINK) : place;
      boolean loops =
          (expr.op.isReduction() || expr.op == Op.ARRAY)
              && place.domain.loops().size() < Frame.MAX_LOOPS;
      return new Place(
          loops ? place.domain.inside(Exprs.loopOf(expr)) : place.domain,
          inner.kind,
          place.events && (expr.passesEvents() || (strict && expr.op == Op.NO_EVENT)));
    }

    private void choice(Expr expr, Place place) {
      Expr position = expr.operand(0);
      visit(position, place.as(Kind.CONDITION));
      double known = position.isStatic() ? arithmetic.byDefault(position) : Double.NaN;
      for (int k = 1; k < expr.operands.size(); k++) {
        Expr holds =
            expr.op == Op.PICK
                ? Exprs.equal(position, Exprs.integer(k))
                : k == 1 ? position : Exprs.not(position);
        if (Double.isNaN(known) || (expr.op == Op.PICK ? known == k : (known != 0) == (k == 1))) {
          Place inner = expr.type == ValueType.REAL ? place : place.as(Kind.CONDITION);
          visit(
              expr.operand(k),
              position.isStatic() && position.reads(Expr.INDEX)
                  ? new Place(place.domain.where(holds), inner.kind, place.events)
                  : inner);
        }
      }
    }
  }
}
