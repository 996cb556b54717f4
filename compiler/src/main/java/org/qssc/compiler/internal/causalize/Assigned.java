package org.qssc.compiler.internal.causalize;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;

/** An equation with the element, or the derivative, that it defines. */
record Assigned(Equation equation, Expr unknown) {
  Domain domain() {
    return equation.domain();
  }

  int site() {
    return equation.site();
  }

  Assigned map(UnaryOperator<Expr> change) {
    return new Assigned(equation.map(change), unknown);
  }

  static Set<Unknown> unknowns(List<Assigned> equations) {
    return equations.stream()
        .map(member -> Unknown.of(member.unknown()))
        .collect(Collectors.toSet());
  }
}
