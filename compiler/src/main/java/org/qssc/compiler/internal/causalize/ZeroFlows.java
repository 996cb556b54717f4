package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.internal.meta.ValueType;

/**
 * Keeps a loop of semiLinear(flow, port, inside) solvable while all its flows are 0. Without flow
 * each is a trace of port − inside, so that the port has the mean of the insides, as in a mixing of
 * streams.
 */
final class ZeroFlows {
  /** Below any flow, and its square is still a number. */
  private static final double TRACE = 1e-100;

  private ZeroFlows() {}

  static List<Assigned> withTraces(List<Assigned> equations, Arithmetic arithmetic) {
    if (equations.stream()
        .noneMatch(
            member -> Isolation.residual(member.equation()).contains(ZeroFlows::isSemiLinear))) {
      return equations;
    }
    List<Assigned> result = new ArrayList<>(equations);
    for (BlockSorter.Block block : new BlockSorter(equations, true, arithmetic).blocks()) {
      Set<Unknown> unknowns = Assigned.unknowns(Lists.map(block.members(), equations::get));
      for (int member : block.members().size() > 1 ? block.members() : List.<Integer>of()) {
        result.set(
            member,
            equations.get(member).map(side -> side.rewrite(expr -> withTrace(expr, unknowns))));
      }
    }
    return result;
  }

  /** It has been lowered to flow·(if flow < 0 then inside else port). */
  private static boolean isSemiLinear(Expr expr) {
    if (expr.op != Op.MULTIPLY || expr.operand(1).op != Op.IF) {
      return false;
    }
    Expr condition = expr.operand(1).operand(0);
    return condition.op == Op.LESS
        && condition.operand(1).is(0)
        && condition.operand(0).equals(expr.operand(0));
  }

  private static Expr withTrace(Expr expr, Set<Unknown> unknowns) {
    Expr port = isSemiLinear(expr) ? expr.operand(1).operand(2) : Exprs.ZERO;
    return port.op == Op.REF && unknowns.contains(Unknown.of(port))
        ? Exprs.choose(
            Expr.of(
                Op.NO_EVENT,
                ValueType.BOOLEAN,
                expr.site,
                Exprs.equal(expr.operand(0), Exprs.ZERO)),
            Exprs.multiply(Exprs.real(TRACE), Exprs.subtract(port, expr.operand(1).operand(1))),
            expr)
        : expr;
  }
}
