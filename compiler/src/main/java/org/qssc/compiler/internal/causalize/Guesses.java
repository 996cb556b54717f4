package org.qssc.compiler.internal.causalize;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.causalize.Aliases.Alias;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Start;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.Role;
import org.qssc.internal.util.Decimal;

/**
 * Start values, passed along aliases: an unknown takes that of another that equals it or its
 * negative, if it has none or one from deeper among the components.
 */
final class Guesses {
  private record Start(Expr value, int level) {}

  /** Two start values that differ by less than this share are one, but for rounding. */
  private static final double SAME = 1e-9;

  private final Aliases aliases;
  private final Map<Expr, Start> inherited = new HashMap<>();

  /** The elements that have inherited apart from their array. */
  private final Map<Variable, Set<Expr>> elements = new HashMap<>();

  Guesses(List<Equation> equations) {
    aliases = new Aliases(equations);
    spread(aliases.all().stream().filter(aliases::isGeneric));
    spread(aliases.all().stream().filter(reference -> !aliases.isGeneric(reference)));
  }

  private void spread(Stream<Expr> references) {
    Map<Integer, List<Expr>> byLevel =
        references
            .filter(this::isGiven)
            .collect(Collectors.groupingBy(this::level, TreeMap::new, Collectors.toList()));
    byLevel.forEach(
        (level, sources) -> {
          ArrayDeque<Expr> known =
              new ArrayDeque<>(sources.stream().filter(source -> level(source) == level).toList());
          while (!known.isEmpty()) {
            Expr from = known.remove();
            for (Alias alias : aliases.of(from)) {
              if (level(alias.other()) > level && !isFixed(alias.other())) {
                inherited.put(
                    alias.other(),
                    new Start(alias.negated() ? Exprs.negate(of(from)) : of(from), level));
                known.add(alias.other());
                if (alias.other().op == Op.REF
                    && !alias.other().operands.isEmpty()
                    && !aliases.isGeneric(alias.other())
                    && alias.other().operands.stream().allMatch(Expr::isStatic)) {
                  elements
                      .computeIfAbsent(alias.other().variable(), absent -> new LinkedHashSet<>())
                      .add(alias.other());
                }
              }
            }
          }
        });
  }

  private static boolean isFixed(Expr reference) {
    return hasOwn(reference) && reference.variable().attributes.fixed();
  }

  private int level(Expr reference) {
    Start start = start(reference);
    return start != null
        ? start.level
        : hasOwn(reference) ? reference.variable().startLevel() : Integer.MAX_VALUE;
  }

  private @Nullable Start start(Expr reference) {
    Start own = inherited.get(reference);
    Start ofArray = own != null ? null : inherited.get(aliases.generic(reference));
    return ofArray == null ? own : new Start(aliases.at(ofArray.value, reference), ofArray.level);
  }

  private static boolean hasOwn(Expr reference) {
    return reference.op == Op.REF && reference.variable().value != null;
  }

  boolean isGiven(Expr reference) {
    return hasOwn(reference) || start(reference) != null;
  }

  /**
   * Warns if a state passes over another start value among its aliases, which was written as far
   * out as the one that it takes.
   */
  void warnOfTie(Expr state, Draft draft) {
    List<Alias> given = withAliases(state).stream().filter(alias -> hasOwn(alias.other())).toList();
    if (given.stream().anyMatch(alias -> isFixed(alias.other()))) {
      return;
    }
    double taken = draft.arithmetic.byDefault(of(state).rewrite(Guesses::asWritten));
    for (Alias alias : given) {
      Expr other = alias.other();
      double offered = (alias.negated() ? -1 : 1) * draft.arithmetic.byDefault(asWritten(other));
      if (other.variable().startLevel() == level(state)
          && Math.abs(offered - taken) > SAME * Math.abs(taken)) {
        draft.log.warn(
            other.variable().site,
            "the start value of "
                + other
                + " is not used: it is tied to "
                + state
                + ", which starts at "
                + Decimal.rounded(taken, 6)
                + ". Give the one that is meant fixed = true");
        return;
      }
    }
  }

  private List<Alias> withAliases(Expr reference) {
    List<Alias> found = new ArrayList<>(List.of(new Alias(reference, false)));
    Set<Expr> seen = new HashSet<>(Set.of(reference));
    for (int k = 0; k < found.size(); k++) {
      Alias from = found.get(k);
      for (Alias alias : aliases.of(from.other())) {
        if (seen.add(alias.other())) {
          found.add(new Alias(alias.other(), alias.negated() != from.negated()));
        }
      }
    }
    return found;
  }

  private static Expr asWritten(Expr expr) {
    Tensor start =
        expr.isRef(Role.STATE) || expr.isRef(Role.ALGEBRAIC) ? expr.variable().value : null;
    return start == null ? expr : start.at(expr.operands);
  }

  /** Gives a variable what it has from its aliases: first the whole array, then single elements. */
  List<Stmt> assignInherited(Variable variable) {
    List<Stmt> code = new ArrayList<>();
    List<Loop> loops = Loop.over(variable.shape(), variable.site);
    Expr each = Exprs.ref(variable, Loop.indices(loops), variable.site);
    Start whole = start(each);
    if (whole != null) {
      code.addAll(
          Stmt.inside(loops, List.of(new Stmt.Assign(each, whole.value, Stmt.Store.DIRECT))));
    }
    for (Expr element : elements.getOrDefault(variable, Set.of())) {
      code.add(new Stmt.Assign(element, of(element), Stmt.Store.DIRECT));
    }
    return code;
  }

  /** A variable that is stored has its start value there, or what the user set in its place. */
  Expr of(Expr reference) {
    Tensor start = reference.op == Op.REF ? reference.variable().value : null;
    Start taken = start(reference);
    if (taken != null) {
      return taken.value;
    }
    return reference.op == Op.REF && !reference.isRef(Role.ALGEBRAIC)
        ? reference
        : start == null ? Exprs.ZERO : start.at(reference.operands);
  }
}
