package org.qssc.compiler.internal.lower;

import java.util.List;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/** Lowers the operators that concern time and events, such as der, pre, sample and occurs. */
final class EventOperators {
  static final List<String> NAMES =
      List.of(
          "der",
          "pre",
          "edge",
          "change",
          "sample",
          "occurs",
          "whiteNoise",
          "initial",
          "terminal",
          "noEvent",
          "smooth",
          "homotopy",
          "delay");

  private final Lowering lowering;

  EventOperators(Lowering lowering) {
    this.lowering = lowering;
  }

  Tensor lower(String name, Term.Call call, Scope scope) {
    int site = call.site();
    switch (name) {
      case "noEvent" -> {
        Tensor value = lowering.calls.arguments(call, 1, scope).get(0);
        return value.map(
            value.type(),
            expr -> expr.isConstant() ? expr : Expr.of(Op.NO_EVENT, expr.type, site, expr));
      }
      case "smooth" -> {
        return lowering.calls.arguments(call, 2, scope).get(1);
      }
      case "homotopy" -> {
        Tensor actual = lowering.expressions.lower(Calls.argument(call, 0, "actual"), scope);
        Tensor simplified =
            lowering.expressions.lower(Calls.argument(call, 1, "simplified"), scope);
        if (scope.place() != Scope.Place.EQUATION && scope.place() != Scope.Place.INITIAL) {
          return actual;
        }
        lowering.model.flags |= ModelInfo.USES_CALCULUS;
        return Operators.pairwise(
            Types.number(actual, site),
            Types.number(simplified, site),
            site,
            (a, b) -> a.equals(b) ? a : Expr.of(Op.HOMOTOPY, ValueType.REAL, site, a, b));
      }
      default -> {
        if (scope.place() == Scope.Place.FUNCTION || scope.place() == Scope.Place.DECLARATION) {
          throw new Refusal(
              site,
              name
                  + "() cannot stand in a "
                  + (scope.place() == Scope.Place.FUNCTION
                      ? "function; pass its value as an input"
                      : "declaration's value; use an initial equation"));
        }
        return timeOperator(name, call, scope);
      }
    }
  }

  private Tensor timeOperator(String name, Term.Call call, Scope scope) {
    int site = call.site();
    return switch (name) {
      case "der" ->
          derivative(Types.number(lowering.calls.arguments(call, 1, scope).get(0), site), site);
      case "delay" -> delay(call, scope);
      case "pre" -> previous(variable(call, scope), site);
      case "edge", "change" -> {
        Tensor now = variable(call, scope);
        pinIfStatic(now.sample());
        boolean edge = name.equals("edge");
        yield Operators.pairwise(
            edge ? Types.require(ValueType.BOOLEAN, now, site) : now,
            previous(now, site),
            site,
            (a, b) ->
                edge ? Exprs.and(a, Exprs.not(b)) : Exprs.not(Exprs.binary(Op.EQUAL, a, b, site)));
      }
      case "initial", "terminal" -> {
        Calls.requireCount(call, 0, 0);
        lowering.model.flags |= name.equals("initial") ? ModelInfo.USES_INITIAL : 0;
        yield scope.place() == Scope.Place.INITIAL
            ? Tensor.of(name.equals("initial") ? Exprs.TRUE : Exprs.FALSE)
            : (name.equals("initial") ? lowering.model.initial : lowering.model.terminal)
                .whole(site);
      }
      case "sample" ->
          Tensor.of(
              source(
                  Op.SAMPLE,
                  2,
                  call,
                  scope,
                  scope.place().isContinuous(),
                  "in a when-condition or an equation"));
      case "occurs" ->
          Tensor.of(
              source(
                  Op.OCCURS,
                  1,
                  call,
                  scope,
                  scope.place() == Scope.Place.CONDITION,
                  "in a when-condition: when occurs(rate) then"));
      default ->
          Tensor.of(
              source(
                  Op.NOISE,
                  1,
                  call,
                  scope,
                  scope.place() == Scope.Place.EQUATION,
                  "in a derivative's equation"));
    };
  }

  private Tensor delay(Term.Call call, Scope scope) {
    int site = call.site();
    Calls.requireCount(call, 2, 3);
    Tensor value = lowering.expressions.lower(call.arguments().get(0), scope);
    Tensor lag = Types.number(lowering.expressions.lower(call.arguments().get(1), scope), site);
    Expr most =
        call.arguments().size() == 2
            ? null
            : lowering.expressions.number(call.arguments().get(2), scope);
    if (!(most == null ? lag.sample() : most).isStatic()) {
      throw new Refusal(
          site,
          "a delay that varies needs a third argument, a parameter that it never passes: delay(x, T, Tmax)");
    }
    if (value.type() == ValueType.STRING || value.sample().reads(Expr.NOISE | Expr.RANDOM)) {
      throw new Refusal(
          site,
          "Strings, draws and whiteNoise cannot be delayed; delay a variable that they drive");
    }
    lowering.hasDelays = true;
    List.of(value.sample(), lag.sample(), most == null ? Exprs.ZERO : most)
        .forEach(EventOperators::pinIfStatic);

    return Operators.broadcast(
        value,
        lag,
        site,
        (x, by) ->
            scope.place() == Scope.Place.INITIAL || x.isStatic()
                ? x
                : Expr.of(Op.DELAY, x.type, site, x, by, most == null ? by : most));
  }

  private Expr source(
      Op op, int count, Term.Call call, Scope scope, boolean allowed, String where) {
    if (!allowed) {
      throw new Refusal(call.site(), call.function() + " can only stand " + where);
    }
    Calls.requireCount(call, count, count);
    List<Expr> operands =
        Lists.map(
            call.arguments(),
            term ->
                lowering.expressions.number(
                    term, op == Op.OCCURS ? scope.at(Scope.Place.ALGORITHM) : scope));
    if (op != Op.OCCURS && !operands.stream().allMatch(Expr::isStatic)) {
      throw new Refusal(
          call.site(),
          "the arguments of "
              + call.function()
              + " may read only parameters, constants and loop indices");
    }
    return Expr.of(
        op,
        op == Op.NOISE ? ValueType.REAL : ValueType.BOOLEAN,
        null,
        op == Op.OCCURS ? lowering.calls.nextDraw() : 0,
        call.site(),
        op == Op.NOISE ? Lists.map(operands, Exprs::whole) : operands);
  }

  private Tensor variable(Term.Call call, Scope scope) {
    Tensor value = lowering.calls.arguments(call, 1, scope).get(0);
    if (!(call.arguments().get(0) instanceof Term.Name)
        || (value.sample().op != Op.REF && !value.sample().isConstant())) {
      throw new Refusal(
          call.site(),
          call.function()
              + " takes a variable, not an expression; give the expression a variable of its own");
    }
    return value;
  }

  private Tensor derivative(Tensor value, int site) {
    Expr sample = value.sample();
    if (sample.op == Op.REF && sample.variable().has(VariableInfo.STEPWISE)) {
      throw new Refusal(
          site, "der takes a continuous Real, and " + sample.variable().name + " is discrete");
    }
    lowering.model.flags |= sample.isRef(Role.STATE) ? 0 : ModelInfo.USES_CALCULUS;
    return value.map(ValueType.REAL, element -> Expr.of(Op.DER, ValueType.REAL, site, element));
  }

  private Tensor previous(Tensor variable, int site) {
    lowering.model.flags |= ModelInfo.USES_PRE;
    return variable.map(
        variable.type(),
        element -> element.isStatic() ? element : Expr.of(Op.PRE, element.type, site, element));
  }

  /** What is static is given no history, so its parameters must not be set in mid-run. */
  private static void pinIfStatic(Expr value) {
    if (!value.isStatic()) {
      return;
    }
    value.walk(
        part -> {
          if (part.isRef(Role.PARAMETER)) {
            part.variable().pinned = true;
          }
          return true;
        });
  }
}
