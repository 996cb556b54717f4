package org.qssc.compiler.internal.optimize;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Role;

/**
 * Pairs each clause that one watcher alone decides with that watcher, so that the runtime need not
 * test its conditions.
 */
final class DirectClauses {
  private final List<OptimizedFamily> families;
  private final Map<Family.Name, Integer> positions = new HashMap<>();
  private final Map<Family.Name, Set<Integer>> readers = new HashMap<>();

  /** Whether the clause in hand comes after others that may yet change what it watches. */
  private boolean waits;

  private DirectClauses(List<OptimizedFamily> given) {
    families = new ArrayList<>(given);
    for (int k = 0; k < families.size(); k++) {
      note(families.get(k).written(), k);
    }
  }

  static List<OptimizedFamily> mark(List<OptimizedFamily> given) {
    DirectClauses marker = new DirectClauses(given);
    for (int k = 0; k < given.size(); k++) {
      marker.waits |= given.get(k).has(FamilyInfo.NEW_RANK);
      if (given.get(k).written() instanceof Family.Clause clause
          && !clause.values().isEmpty()
          && !given.get(k).has(FamilyInfo.LEVEL_TRIGGERED | FamilyInfo.ITERATED)) {
        Expr level = clause.values().get(0).find(expr -> expr.op == Op.LEVEL);
        if (level != null
            && marker.readers.getOrDefault(level.symbol(Family.Name.class), Set.of()).size() == 1) {
          marker.pair(k, clause, level);
        }
      }
    }
    return marker.families;
  }

  private void note(Family family, int position) {
    if (family instanceof Family.Watcher watcher) {
      positions.put(watcher.name(), position);
    }
    for (Expr value : family.values()) {
      value.walk(
          expr -> {
            if (expr.op == Op.LEVEL) {
              readers
                  .computeIfAbsent(expr.symbol(Family.Name.class), key -> new HashSet<>())
                  .add(position);
            }
            return expr.reads(Expr.DISCRETE);
          });
    }
  }

  private void pair(int clausePosition, Family.Clause clause, Expr level) {
    int position = Objects.requireNonNull(positions.get(level.symbol(Family.Name.class)));
    Family watcher = families.get(position).evaluated();
    // A function of other levels may pass through wrong values while those settle.
    boolean steady =
        watcher.kind() != FamilyKind.SIGN
            || !watcher
                .values()
                .get(0)
                .contains(
                    expr ->
                        expr.op == Op.LEVEL
                            || expr.op == Op.PRE
                            || expr.isRef(Role.ALGEBRAIC)
                            || (waits && expr.isRef(Role.DISCRETE)));
    if (watcher.kind() == FamilyKind.FLOOR
        || !steady
        || !watcher.domain().guard().equals(clause.domain().guard())
        || !level.operands.equals(Loop.indices(clause.domain().loops()))) {
      return;
    }
    List<List<Expr>> truths = new ArrayList<>();
    for (int sign = -1; sign <= 1; sign++) {
      Expr value = Exprs.integer(sign);
      truths.add(
          Lists.map(
              clause.values(),
              condition -> condition.rewrite(expr -> expr.equals(level) ? value : expr)));
    }
    List<Integer> table = new ArrayList<>(List.of(0));
    for (List<Expr> before : truths) {
      for (List<Expr> after : truths) {
        table.add(
            IntStream.range(0, after.size())
                .filter(k -> before.get(k).is(0) && after.get(k).is(1))
                .map(clause.branches()::get)
                .findFirst()
                .orElse(-1));
      }
    }
    boolean firesOnRiseOnly =
        table.get(FamilyInfo.transition(0, 1)) >= 0 && table.get(FamilyInfo.transition(1, 0)) < 0;
    if (truths.stream().flatMap(List::stream).allMatch(Expr::isConstant)
        && (watcher.kind() == FamilyKind.SIGN || firesOnRiseOnly)) {
      OptimizedFamily.Direct direct =
          new OptimizedFamily.Direct(clausePosition, Lists.from(table, 1));
      families.set(position, families.get(position).asDirect(direct));
      families.set(clausePosition, families.get(clausePosition).asDirect(null));
    }
  }
}
