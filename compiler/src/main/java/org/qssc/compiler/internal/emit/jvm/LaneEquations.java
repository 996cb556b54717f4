package org.qssc.compiler.internal.emit.jvm;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.layout.PlacedModel;
import org.qssc.internal.code.Frame;
import org.qssc.internal.meta.Role;

/** Writes a small model's equations out element by element, as a loop over paths needs them. */
final class LaneEquations {
  /** A family or a sum with more members is not written out. */
  static final int MOST_MEMBERS = 64;

  private final PlacedModel model;

  LaneEquations(PlacedModel model) {
    this.model = model;
  }

  /**
   * A value over the family's domain, by the id of each member's target. It lacks members for which
   * that is not plain.
   */
  Map<Integer, Expr> of(Family.Solved family, Expr value) {
    Map<Integer, Expr> values = new TreeMap<>();
    if (family.domain().guard().is(1)) {
      unroll(family, value, List.of(), values);
    }
    return values;
  }

  private void unroll(
      Family.Solved family, Expr value, List<Expr> indices, Map<Integer, Expr> values) {
    Domain domain = family.domain();
    if (indices.size() < domain.loops().size()) {
      List<Expr> range =
          range(domain.loops().get(indices.size()).map(bound -> domain.at(bound, indices)));
      for (int k = 0; range != null && k < range.size() && values.size() <= MOST_MEMBERS; k++) {
        unroll(family, value, Lists.append(indices, range.get(k)), values);
      }
      return;
    }
    Expr own = domain.at(value, indices);
    int id = id(domain.at(family.target(), indices));
    if (id >= 0 && !own.contains(expr -> !isPlain(expr))) {
      values.put(id, own);
    }
  }

  /** Null unless it is short and its bounds are constants. */
  private static @Nullable List<Expr> range(Loop loop) {
    if (!loop.bounds().stream().allMatch(Expr::isConstant)) {
      return null;
    }
    List<Expr> indices = new ArrayList<>();
    for (double k = loop.from().value;
        indices.size() <= MOST_MEMBERS && (loop.to().value - k) * loop.step().value >= 0;
        k += loop.step().value) {
      indices.add(Exprs.integer(k));
    }
    return indices.size() <= MOST_MEMBERS ? indices : null;
  }

  /** With its short sums written out. */
  static Expr withoutSums(Expr value) {
    return value.rewrite(
        expr -> {
          Loop loop = expr.op == Op.SUM ? Exprs.loopOf(expr) : null;
          List<Expr> range = loop == null || expr.size > MOST_MEMBERS ? null : range(loop);
          if (loop == null || range == null) {
            return expr;
          }
          Expr sum = Exprs.real(0);
          for (Expr index : range) {
            sum = Exprs.add(sum, expr.operand(3).substitute(Map.of(loop.index(), index)));
          }
          return sum;
        });
  }

  private boolean isPlain(Expr expr) {
    if (expr.op == Op.NOISE) {
      return expr.operand(0).isConstant()
          && expr.operand(0).value >= 1
          && expr.operand(0).value <= Frame.MAX_LANE_NOISES;
    }
    if (expr.op == Op.REF) {
      return expr.variable().role != Role.ALGEBRAIC && id(expr) >= 0;
    }
    return !expr.op.isReduction()
        && expr.op != Op.CALL
        && expr.op != Op.RUNTIME
        && expr.op != Op.EXTERNAL;
  }

  /** An element's id, or −1 if its subscripts are not constants in range. */
  private int id(Expr element) {
    int offset = 0;
    for (int d = 0; d < element.operands.size(); d++) {
      Expr subscript = element.operand(d);
      int size = (int) element.variable().sizes.get(d).value;
      if (!subscript.isConstant() || subscript.value < 1 || subscript.value > size) {
        return -1;
      }
      offset = offset * size + (int) subscript.value - 1;
    }
    return model.placeOf(element.variable()).base() + offset;
  }
}
