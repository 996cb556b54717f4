package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Role;

/**
 * Puts an algebraic variable's equation in place of a reference, where the compiler can tell which
 * equation that is.
 */
public final class Inliner {
  /** An array with more equations than this was written out, and is only looked up by element. */
  private static final int MOST_PIECES = 64;

  private final int maxSize;
  private final boolean branches;
  private final Map<Expr, Family.Solved> byElement = new HashMap<>();
  private final Map<Variable, List<Family.Solved>> byVariable = new HashMap<>();
  private final IdentityHashMap<Family.Solved, Expr> expanded = new IdentityHashMap<>();
  private final Set<Family.Solved> inProgress = Collections.newSetFromMap(new IdentityHashMap<>());
  private final boolean anyPieces;

  /**
   * With {@code branches}, an element whose equation depends on its subscripts becomes a choice
   * among them.
   */
  public Inliner(List<? extends Family.Solved> equations, int maxSize, boolean branches) {
    this.maxSize = maxSize;
    this.branches = branches;
    for (Family.Solved family : equations) {
      byVariable.computeIfAbsent(family.target().variable(), key -> new ArrayList<>()).add(family);
      if (family.domain().loops().isEmpty() && family.domain().guard().is(1)) {
        byElement.put(family.target(), family);
      }
    }
    anyPieces = equations.stream().anyMatch(family -> isInPieces(family.target()));
  }

  /** The domain is that over which the expression is evaluated. */
  public Expr inline(Expr expr, Domain domain) {
    return new Reader(domain).inline(expr);
  }

  /** Whether it reads an array that several equations define. */
  public boolean readsPieces(Expr expr) {
    return anyPieces && expr.reads(Expr.ALGEBRAIC) && expr.contains(this::isInPieces);
  }

  private boolean isInPieces(Expr expr) {
    return expr.isRef(Role.ALGEBRAIC)
        && !expr.operands.isEmpty()
        && byVariable.getOrDefault(expr.variable(), List.of()).size() > 1;
  }

  private final class Reader {
    private final Domain domain;
    private final Map<Expr, Expr> done = new HashMap<>();

    Reader(Domain domain) {
      this.domain = domain;
    }

    Expr inline(Expr expr) {
      // Only what the incidence code has checked may lose its own subscript check.
      boolean loops = expr.op.isReduction() || expr.op == Op.ARRAY;
      if (!expr.reads(Expr.ALGEBRAIC)
          || expr.op == Op.PRE
          || expr.op == Op.ADDRESS
          || (loops && !Exprs.loopOf(expr).isStatic())) {
        return expr;
      }
      if (loops) {
        return expr.map(
            new Reader(new Domain(Lists.append(domain.loops(), Exprs.loopOf(expr)), domain.guard()))
                ::inline);
      }
      Expr value = done.get(expr);
      if (value == null) {
        value =
            expr.isRef(Role.ALGEBRAIC) && expr.operands.stream().allMatch(Expr::isStatic)
                ? definition(expr)
                : null;
        value = value != null ? value : expr.map(this::inline);
        done.put(expr, value);
      }
      return value;
    }

    private @Nullable Expr definition(Expr element) {
      Family.Solved family = byElement.get(element);
      List<Family.Solved> all = byVariable.getOrDefault(element.variable(), List.of());
      if (family != null || (all.size() == 1 && all.get(0).domain().guard().is(1))) {
        return valueBy(family != null ? family : all.get(0), element);
      }
      for (Family.Solved piece : all.size() <= MOST_PIECES ? all : List.<Family.Solved>of()) {
        if (piece.domain().guard().is(1)
            && IntStream.range(0, element.operands.size())
                .allMatch(
                    d ->
                        Bounds.isWithin(
                            element.operand(d),
                            domain,
                            piece.target().operand(d),
                            piece.domain()))) {
          return valueBy(piece, element);
        }
      }
      return branches ? choice(all, element) : null;
    }

    private @Nullable Expr choice(List<Family.Solved> pieces, Expr element) {
      Expr choice = null;
      for (Family.Solved piece : pieces) {
        Expr value = valueBy(piece, element);
        Map<Index, Expr> indices = indicesFor(piece, element);
        if (value == null || indices == null) {
          return null;
        }
        Expr holds = piece.domain().guard().substitute(indices);
        for (int d = 0; d < element.operands.size(); d++) {
          List<Expr> ends = Bounds.ends(piece.target().operand(d), piece.domain());
          if (ends.isEmpty()) {
            return null;
          }
          holds =
              Exprs.and(
                  Exprs.and(
                      Exprs.binary(
                          Op.LESS_EQUAL,
                          ends.get(0).substitute(indices),
                          element.operand(d),
                          element.site),
                      Exprs.binary(
                          Op.LESS_EQUAL,
                          element.operand(d),
                          ends.get(1).substitute(indices),
                          element.site)),
                  holds);
        }
        choice = choice == null ? value : Exprs.choose(holds, value, choice);
      }
      return choice;
    }

    private @Nullable Expr valueBy(Family.Solved family, Expr element) {
      if (family instanceof Family.Algebraic algebraic
          && algebraic.has(FamilyInfo.LOOPED | FamilyInfo.MIXED)) {
        return null;
      }
      Map<Index, Expr> indices = indicesFor(family, element);
      Expr own = indices == null ? null : expand(family);
      if (indices == null || own == null || own.size > maxSize) {
        return null;
      }
      Expr value = own.substitute(indices);
      if (indices.isEmpty() || !readsPieces(value) || !inProgress.add(family)) {
        return value;
      }
      // Over these members it may read just one piece, where over its own it reads several.
      Expr closer = inline(Exprs.withFreshIndices(value));
      inProgress.remove(family);
      return closer.size > maxSize ? value : closer;
    }
  }

  /**
   * The loop indices at which a family defines an element, if each subscript is fixed or an index
   * plus a constant.
   */
  private static @Nullable Map<Index, Expr> indicesFor(Family.Solved family, Expr element) {
    Map<Index, Expr> indices = new HashMap<>();
    for (int d = 0; d < element.operands.size(); d++) {
      Expr own = family.target().operand(d);
      Shifted shifted = Shifted.of(own);
      Shifted given = Shifted.of(element.operand(d));
      if (shifted.base().op == Op.INDEX) {
        if (indices.put(
                shifted.base().symbol(Index.class),
                shifted.shift() == 0
                    ? element.operand(d)
                    : Exprs.add(given.base(), Exprs.integer(given.shift() - shifted.shift())))
            != null) {
          return null;
        }
      } else if (own.reads(Expr.INDEX)) {
        return null;
      }
    }
    return indices.size() == family.domain().loops().size() ? indices : null;
  }

  private @Nullable Expr expand(Family.Solved family) {
    if (!expanded.containsKey(family) && inProgress.add(family)) {
      expanded.put(family, inline(family.value(), family.domain()));
      inProgress.remove(family);
    }
    return expanded.get(family);
  }
}
