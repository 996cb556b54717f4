package org.qssc.compiler.internal.lower;

import java.util.List;
import java.util.function.UnaryOperator;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Variable;

/** A connect between two elements, for each member of a domain. */
record Link(Domain domain, End left, End right, int site) {
  /**
   * A connector's variable is in one set as its own class sees it, and in another from outside that
   * class.
   */
  record Side(Variable variable, boolean outside) {}

  record End(Side side, List<Expr> subscripts) {
    End map(UnaryOperator<Expr> change) {
      return new End(side, Lists.map(subscripts, change));
    }
  }

  List<End> ends() {
    return List.of(left, right);
  }
}
