package org.qssc.compiler.internal.lower;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.util.NearMiss;

/** Makes Strings, which expressions hold as handles. */
final class Strings {
  private static final List<String> OPTIONS =
      List.of("minimumLength", "leftJustified", "significantDigits", "format");

  private Strings() {}

  static Expr made(Intrinsic intrinsic, int site, Expr... arguments) {
    return Expr.of(Op.RUNTIME, ValueType.STRING, intrinsic, 0, site, List.of(arguments));
  }

  static Expr join(Expr first, Expr second, int site) {
    return made(Intrinsic.JOIN, site, first, second);
  }

  /** String(x, ...), as in Modelica 3.6, section 3.7.1. */
  static Tensor of(Term.Call call, Scope scope, Lowering lowering) {
    int site = call.site();
    Tensor value = lowering.calls.arguments(call, 1, scope).get(0);
    Map<String, Expr> options = new HashMap<>();
    call.named()
        .forEach(
            (name, term) -> {
              if (!OPTIONS.contains(name)) {
                throw new Refusal(
                    term.site(), "String has no option " + name + NearMiss.suggest(name, OPTIONS));
              }
              ValueType type =
                  name.equals("format")
                      ? ValueType.STRING
                      : name.equals("leftJustified") ? ValueType.BOOLEAN : ValueType.INTEGER;
              options.put(
                  name,
                  Types.scalar(
                      Types.require(type, lowering.expressions.lower(term, scope), term.site()),
                      term.site()));
            });
    ModelDraft model = lowering.model;
    Expr digits = options.get("significantDigits");
    Expr format =
        options.getOrDefault(
            "format",
            digits == null
                ? model.string(value.type() == ValueType.INTEGER ? "d" : ".6g")
                : join(
                    join(
                        model.string("."),
                        made(Intrinsic.FORMAT, site, digits, model.string("d")),
                        site),
                    model.string("g"),
                    site));
    Tensor text =
        value.type() == ValueType.STRING
            ? value
            : value.map(
                ValueType.STRING,
                element ->
                    value.type() == ValueType.BOOLEAN
                        ? Exprs.choose(element, model.string("true"), model.string("false"))
                        : made(Intrinsic.FORMAT, site, element, format));
    Expr length = options.get("minimumLength");
    return length == null
        ? text
        : text.map(
            ValueType.STRING,
            element ->
                made(
                    Intrinsic.PAD,
                    site,
                    element,
                    length,
                    options.getOrDefault("leftJustified", Exprs.TRUE)));
  }
}
