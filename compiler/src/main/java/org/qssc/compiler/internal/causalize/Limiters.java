package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;

/**
 * Overrules noEvent in a loop that is linear but for it. With positive feedback such a loop has
 * several solutions, and only events keep a trial step from leaving the one that the run is on.
 */
final class Limiters {
  private Limiters() {}

  static List<Assigned> withEvents(List<Assigned> equations, Arithmetic arithmetic) {
    if (equations.stream()
        .noneMatch(
            member ->
                Isolation.residual(member.equation()).contains(expr -> expr.op == Op.NO_EVENT))) {
      return equations;
    }
    List<Assigned> result = new ArrayList<>(equations);
    for (BlockSorter.Block block : new BlockSorter(equations, true, arithmetic).blocks()) {
      List<Assigned> loop = Lists.map(block.members(), equations::get);
      Set<Unknown> unknowns = Assigned.unknowns(loop);
      Predicate<Expr> isUnknown =
          expr -> (expr.op == Op.REF || expr.op == Op.DER) && unknowns.contains(Unknown.of(expr));
      Linearity linearity = new Linearity(isUnknown, reference -> true);
      Predicate<Assigned> isCurved =
          member ->
              linearity.of(Isolation.residual(member.equation()), true) == Linearity.Degree.CURVED;

      if (block.aligned() && loop.stream().anyMatch(isCurved)) {
        List<Assigned> opened =
            Lists.map(
                loop,
                member ->
                    member.map(
                        side ->
                            side.rewrite(
                                expr ->
                                    expr.op == Op.NO_EVENT && expr.contains(isUnknown)
                                        ? expr.operand(0)
                                        : expr)));
        for (int k = opened.stream().noneMatch(isCurved) ? opened.size() : 0; k-- > 0; ) {
          result.set(block.members().get(k), opened.get(k));
        }
      }
    }
    return result;
  }
}
