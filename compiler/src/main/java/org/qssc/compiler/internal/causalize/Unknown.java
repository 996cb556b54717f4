package org.qssc.compiler.internal.causalize;

import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/** A variable, or one of its derivatives. */
record Unknown(Variable variable, int order) {
  /** Of a REF, or of a DER of one. */
  static Unknown of(Expr reference) {
    return reference.op == Op.DER
        ? of(reference.operand(0)).next()
        : new Unknown(reference.variable(), 0);
  }

  Unknown next() {
    return new Unknown(variable, order + 1);
  }

  boolean isStepwise() {
    return variable.type != ValueType.REAL || variable.has(VariableInfo.STEPWISE);
  }

  String name() {
    return "der(".repeat(order) + variable.name + ")".repeat(order);
  }
}
