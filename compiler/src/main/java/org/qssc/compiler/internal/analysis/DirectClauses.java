package org.qssc.compiler.internal.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.internal.model.FamilyInfo;
import org.qssc.internal.model.FamilyKind;
import org.qssc.internal.model.Role;

/**
 * Pairs each clause that one watcher alone decides with that watcher, so that the runtime need not
 * test its conditions.
 */
final class DirectClauses {
  private DirectClauses() {}

  static void mark(FlatModel model) {
    Map<Family, Set<Family>> readers = new HashMap<>();
    for (Family reader : model.families) {
      reader.values.forEach(
          value ->
              value.walk(
                  expr -> {
                    if (expr.op == Op.LEVEL) {
                      readers
                          .computeIfAbsent(expr.symbol(Family.class), key -> new HashSet<>())
                          .add(reader);
                    }
                    return expr.reads(Expr.DISCRETE);
                  }));
    }
    for (Family clause : model.families(FamilyKind.CLAUSE)) {
      Expr level =
          clause.values.isEmpty() || clause.has(FamilyInfo.LEVEL_TRIGGERED | FamilyInfo.ITERATED)
              ? null
              : clause.value().find(expr -> expr.op == Op.LEVEL);
      if (level != null && readers.getOrDefault(level.symbol(Family.class), Set.of()).size() == 1) {
        pair(clause, level);
      }
    }
  }

  private static void pair(Family clause, Expr level) {
    Family watcher = level.symbol(Family.class);
    // A function of other levels may pass through wrong values while those settle.
    boolean steady =
        watcher.kind != FamilyKind.SIGN
            || !watcher
                .optimized
                .get(0)
                .contains(
                    expr -> expr.op == Op.LEVEL || expr.op == Op.PRE || expr.isRef(Role.ALGEBRAIC));
    if (watcher.kind == FamilyKind.FLOOR
        || !steady
        || !watcher.domain.guard().equals(clause.domain.guard())
        || !level.operands.equals(Loop.indices(clause.domain.loops()))) {
      return;
    }
    List<List<Expr>> truths = new ArrayList<>();
    for (int sign = -1; sign <= 1; sign++) {
      Expr value = Exprs.integer(sign);
      truths.add(
          Lists.map(
              clause.values,
              condition -> condition.rewrite(expr -> expr.equals(level) ? value : expr)));
    }
    List<Integer> table = new ArrayList<>(List.of(0));
    for (List<Expr> before : truths) {
      for (List<Expr> after : truths) {
        table.add(
            IntStream.range(0, after.size())
                .filter(k -> before.get(k).is(0) && after.get(k).is(1))
                .map(clause.branches::get)
                .findFirst()
                .orElse(-1));
      }
    }
    boolean firesOnRiseOnly =
        table.get(FamilyInfo.transition(0, 1)) >= 0 && table.get(FamilyInfo.transition(1, 0)) < 0;
    if (truths.stream().flatMap(List::stream).allMatch(Expr::isConstant)
        && (watcher.kind == FamilyKind.SIGN || firesOnRiseOnly)) {
      watcher.branches = table;
      watcher.partner = clause;
      watcher.flags |= FamilyInfo.DIRECT;
      clause.flags |= FamilyInfo.DIRECT;
    }
  }
}
