package org.qssc.compiler.internal.ir;

import java.util.List;
import java.util.Locale;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.util.Decimal;

/** Writes an expression much as Modelica would, with every operation in brackets. */
final class Printer {
  private Printer() {}

  static String of(Expr expr) {
    List<String> operands = Lists.map(expr.operands, Printer::of);
    return switch (expr.op) {
      case CONSTANT ->
          expr.type == ValueType.BOOLEAN
              ? Boolean.toString(!expr.is(0))
              : Decimal.toString(expr.value);
      case TIME -> "time";
      case INDEX -> expr.symbol(Index.class).name;
      case REF, RESULT -> expr.variable().name + subscripts(operands);
      case SIZE -> "size(" + expr.variable().name + ", " + ((int) expr.value + 1) + ")";
      case LEVEL -> expr.symbol(Family.Name.class).text + subscripts(operands);
      case RUNNING_SUM -> expr.symbol(Family.Name.class).text;
      case NEGATE -> "-" + operands.get(0);
      case ADD -> infix(" + ", operands);
      case SUBTRACT -> infix(" - ", operands);
      case MULTIPLY -> infix("*", operands);
      case DIVIDE -> infix("/", operands);
      case POWER -> infix("^", operands);
      case LESS -> infix(" < ", operands);
      case LESS_EQUAL -> infix(" <= ", operands);
      case EQUAL -> infix(" == ", operands);
      case IF ->
          "(if " + operands.get(0) + " then " + operands.get(1) + " else " + operands.get(2) + ")";
      case SUM, PRODUCT, LEAST, GREATEST, ARRAY ->
          word(expr.op)
              + "("
              + operands.get(operands.size() - 1)
              + " "
              + of(Exprs.loopOf(expr))
              + ")";
      case APPLY -> call(word(expr.symbol(MathFunction.class)), operands);
      case CALL -> call(expr.symbol(UserFunction.class).name, operands);
      case RUNTIME -> call(expr.symbol(Intrinsic.class).method, operands);
      case EXTERNAL -> call(expr.symbol(JavaMethod.class).name, operands);
      default -> call(word(expr.op), operands);
    };
  }

  static String of(Loop loop) {
    return "for "
        + loop.index().name
        + " in "
        + loop.from()
        + (loop.step().is(1) ? "" : ":" + loop.step())
        + ":"
        + loop.to();
  }

  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  static String subscripts(List<String> items) {
    return items.isEmpty() ? "" : "[" + String.join(", ", items) + "]";
  }

  private static String infix(String operator, List<String> operands) {
    return "(" + String.join(operator, operands) + ")";
  }

  private static String call(String name, List<String> arguments) {
    return name + "(" + String.join(", ", arguments) + ")";
  }
}
