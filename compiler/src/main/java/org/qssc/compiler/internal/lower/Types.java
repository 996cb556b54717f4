package org.qssc.compiler.internal.lower;

import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.ValueType;

/** Checks that values suit their place. */
final class Types {
  private Types() {}

  static Tensor number(Tensor value, int site) {
    if (!value.type().isNumber()) {
      throw mismatch("a number", value.type(), site);
    }
    return value;
  }

  static Tensor require(ValueType wanted, Tensor value, int site) {
    if (wanted.isNumber() ? !value.type().isNumber() : wanted != value.type()) {
      throw mismatch(wanted.isNumber() ? "a number" : "a " + wanted, value.type(), site);
    }
    return value;
  }

  static Expr scalar(Tensor value, int site) {
    if (value.rank() != 0) {
      throw new Refusal(
          site,
          "a scalar is needed here, but this is "
              + Assignments.describe(value)
              + "; add a subscript");
    }
    return value.at();
  }

  private static Refusal mismatch(String wanted, ValueType found, int site) {
    String advice =
        found == ValueType.BOOLEAN
            ? "; write 'if b then 1 else 0' to make a number of it"
            : wanted.endsWith("Boolean") ? "; compare it, as in x > 0" : "";
    return new Refusal(
        site,
        "type mismatch: "
            + wanted
            + " is needed here, but this is "
            + (found == ValueType.INTEGER ? "an " : "a ")
            + found
            + advice);
  }
}
