package org.qssc.compiler.internal.lower;

import java.util.List;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;

/**
 * Lowers a call that stands alone: reinit, assert, print, terminate, or a function without results.
 */
final class CallStatements {
  private final Lowering lowering;
  private final Expressions expressions;

  CallStatements(Lowering lowering) {
    this.lowering = lowering;
    expressions = lowering.expressions;
  }

  List<Stmt> lower(Term.Call call, Scope scope) {
    int site = call.site();
    return switch (call.function()) {
      case "reinit" -> reinit(call, scope);
      case "assert" ->
          Stmt.when(
              Exprs.not(expressions.condition(Calls.argument(call, 0, "condition"), scope)),
              failure(call, scope),
              List.of());
      case "print" ->
          List.of(
              Stmt.call(
                  Intrinsic.PRINT,
                  site,
                  Types.scalar(
                      Types.require(
                          ValueType.STRING, lowering.calls.arguments(call, 1, scope).get(0), site),
                      site),
                  Exprs.ZERO));
      case "terminate" -> {
        Calls.requireCount(call, 0, 1);
        yield Lists.append(
            call.arguments().isEmpty() ? List.of() : message(call.arguments().get(0), scope),
            Stmt.call(Intrinsic.TERMINATE, site));
      }
      default ->
          lowering.symbols.isFunction(call.function())
              ? List.of(new Stmt.With(lowering.calls.invoke(call, scope).call(), List.of()))
              : List.of(new Stmt.Evaluate(Types.scalar(expressions.lower(call, scope), site)));
    };
  }

  private List<Stmt> reinit(Term.Call call, Scope scope) {
    if (!scope.place().isHandler()) {
      throw new Refusal(call.site(), "reinit can only stand in a when-clause");
    }
    List<Tensor> arguments = lowering.calls.arguments(call, 2, scope);
    if (!arguments.get(0).sample().isRef(Role.STATE)) {
      throw new Refusal(
          call.site(),
          "reinit takes a state, which is a variable that has a der() equation; a discrete variable is assigned directly");
    }
    return Copies.assign(
        arguments.get(0),
        Types.number(arguments.get(1), call.site()),
        scope.place() == Scope.Place.WHEN_EQUATION ? Stmt.Store.DEFERRED : Stmt.Store.EVENT,
        call.site());
  }

  private List<Stmt> failure(Term.Call call, Scope scope) {
    // AssertionLevel.warning is the first literal.
    Expr warns =
        call.arguments().size() > 2 || call.named().containsKey("level")
            ? Exprs.equal(expressions.whole(Calls.argument(call, 2, "level"), scope), Exprs.ONE)
            : Exprs.FALSE;
    return Lists.concat(
        message(Calls.argument(call, 1, "message"), scope),
        Stmt.when(
            lowering.model.fix(warns, call.site()),
            List.of(Stmt.call(Intrinsic.WARN, call.site())),
            List.of(Stmt.call(Intrinsic.FAIL, call.site()))));
  }

  private List<Stmt> message(Term term, Scope scope) {
    if (term instanceof Term.Binary binary && binary.operator().equals("+")) {
      return Lists.concat(message(binary.left(), scope), message(binary.right(), scope));
    }
    if (term instanceof Term.Call call
        && call.function().equals("String")
        && call.arguments().size() == 1
        && call.named().isEmpty()) {
      Expr value = Types.scalar(expressions.lower(call.arguments().get(0), scope), term.site());
      if (value.type.isNumber()) {
        return List.of(Stmt.call(Intrinsic.APPEND_NUMBER, term.site(), value));
      }
    }
    return List.of(
        Stmt.call(
            Intrinsic.APPEND_TEXT,
            term.site(),
            Types.scalar(
                Types.require(ValueType.STRING, expressions.lower(term, scope), term.site()),
                term.site())));
  }
}
