package org.qssc.compiler.internal.ir;

import java.util.function.UnaryOperator;

/** left = right for each member of a domain, before it is known which unknown it defines. */
public record Equation(Domain domain, Expr left, Expr right, int site) {
  public Equation map(UnaryOperator<Expr> change) {
    return new Equation(domain, change.apply(left), change.apply(right), site);
  }
}
