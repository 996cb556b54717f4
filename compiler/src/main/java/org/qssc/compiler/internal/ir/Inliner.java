package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Role;

/**
 * Puts an algebraic variable's equation in place of a reference, where the compiler can tell which
 * equation that is.
 */
public final class Inliner {
  private final int maxSize;
  private final Map<Expr, Family.Solved> byElement = new HashMap<>();
  private final Map<Variable, List<Family.Solved>> byVariable = new HashMap<>();
  private final IdentityHashMap<Family.Solved, Expr> expanded = new IdentityHashMap<>();
  private final Set<Family.Solved> inProgress = Collections.newSetFromMap(new IdentityHashMap<>());

  public Inliner(List<Family.Solved> equations, int maxSize) {
    this.maxSize = maxSize;
    for (Family.Solved family : equations) {
      byVariable.computeIfAbsent(family.target().variable(), key -> new ArrayList<>()).add(family);
      if (family.domain().loops().isEmpty() && family.domain().guard().is(1)) {
        byElement.put(family.target(), family);
      }
    }
  }

  public Expr inline(Expr expr) {
    // Only what the incidence code has checked may lose its own subscript check.
    if (!expr.reads(Expr.ALGEBRAIC | Expr.STATE)
        || expr.op == Op.PRE
        || expr.op == Op.ADDRESS
        || ((expr.op.isReduction() || expr.op == Op.ARRAY) && !Exprs.loopOf(expr).isStatic())) {
      return expr;
    }
    Expr value =
        expr.isRef(Role.ALGEBRAIC) && expr.operands.stream().allMatch(Expr::isStatic)
            ? definition(expr)
            : null;
    return value != null ? value : expr.map(this::inline);
  }

  private @Nullable Expr definition(Expr element) {
    Family.Solved family = byElement.get(element);
    List<Family.Solved> all = byVariable.getOrDefault(element.variable(), List.of());
    if (family == null && (all.size() != 1 || !all.get(0).domain().guard().is(1))) {
      return null;
    }
    family = family != null ? family : all.get(0);
    if (family instanceof Family.Algebraic algebraic
        && algebraic.has(FamilyInfo.LOOPED | FamilyInfo.MIXED)) {
      return null;
    }
    Map<Index, Expr> indices = indicesFor(family, element);
    Expr value = indices == null ? null : expand(family);
    return indices == null || value == null || value.size > maxSize
        ? null
        : value.substitute(indices);
  }

  /**
   * The loop indices at which a family defines an element, if each subscript is an index plus a
   * constant.
   */
  private static @Nullable Map<Index, Expr> indicesFor(Family.Solved family, Expr element) {
    Map<Index, Expr> indices = new HashMap<>();
    for (int d = 0; d < element.operands.size(); d++) {
      Expr own = family.target().operand(d);
      Shifted shifted = Shifted.of(own);
      if (shifted.base().op == Op.INDEX) {
        if (indices.put(
                shifted.base().symbol(Index.class),
                Exprs.subtract(element.operand(d), Exprs.integer(shifted.shift())))
            != null) {
          return null;
        }
      } else if (own.reads(Expr.INDEX) || !own.equals(element.operand(d))) {
        return null;
      }
    }
    return indices.size() == family.domain().loops().size() ? indices : null;
  }

  private @Nullable Expr expand(Family.Solved family) {
    if (!expanded.containsKey(family) && inProgress.add(family)) {
      expanded.put(family, inline(family.value()));
      inProgress.remove(family);
    }
    return expanded.get(family);
  }
}
