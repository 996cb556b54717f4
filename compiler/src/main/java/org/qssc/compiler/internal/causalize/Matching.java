package org.qssc.compiler.internal.causalize;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Linear;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/**
 * Decides which unknown each equation defines, loop by loop and not element by element. Without
 * algebraic loops, some equation always has one unknown left, so it is enough to take those in
 * turn. Whatever this gets wrong is caught by the element-wise checks at instantiation.
 */
public final class Matching {
  private static final class Candidate {
    final int equation;
    final Expr unknown;
    final Region region;
    boolean open = true;

    Candidate(int equation, Expr unknown, Region region) {
      this.equation = equation;
      this.unknown = unknown;
      this.region = region;
    }
  }

  /** The candidates that share a variable: single elements by their subscripts, and the others. */
  private static final class Rivals {
    final Map<List<Long>, List<Candidate>> points = new LinkedHashMap<>();
    final List<Candidate> spans = new ArrayList<>();
  }

  private final List<List<Candidate>> candidates = new ArrayList<>();
  private final Map<Expr, Rivals> rivals = new HashMap<>();
  private final @Nullable Expr[] chosen;
  private final ArrayDeque<Integer> forced = new ArrayDeque<>();

  private Matching(int equations) {
    chosen = new Expr[equations];
  }

  /**
   * For each equation, its unknown, or null if it has none. The function lists an equation's
   * unknowns, the preferred one first.
   */
  static @Nullable Expr[] match(List<Equation> equations, Function<Equation, List<Expr>> unknowns) {
    Matching matching = new Matching(equations.size());
    Arithmetic arithmetic = new Arithmetic();
    for (Equation equation : equations) {
      matching.register(equation, unknowns.apply(equation), arithmetic);
    }
    for (int next = 0; next < equations.size(); ) {
      matching.decide(matching.forced.isEmpty() ? next++ : matching.forced.remove());
    }
    return matching.chosen;
  }

  /** The references of an equation that could be solved for, from left to right. */
  static List<Expr> references(Equation equation, Predicate<Expr> isUnknown) {
    Set<Expr> found = new LinkedHashSet<>();
    collect(equation.left(), isUnknown, found);
    collect(equation.right(), isUnknown, found);
    List<Expr> all = new ArrayList<>(found);
    // One that stays the same through a loop cannot be what each of its turns defines.
    List<Expr> moving =
        all.stream()
            .filter(
                unknown ->
                    equation.domain().loops().stream()
                        .allMatch(loop -> unknown.mentions(loop.index())))
            .toList();
    return moving.isEmpty() ? all : moving;
  }

  private static void collect(Expr root, Predicate<Expr> isUnknown, Set<Expr> found) {
    root.walk(
        expr -> {
          if (expr.op == Op.REF || expr.op == Op.DER) {
            if (isUnknown.test(expr)
                && Exprs.element(expr).operands.stream().allMatch(Expr::isStatic)) {
              found.add(expr);
            }
            return false;
          }
          if (expr.op == Op.IF && expr.type != ValueType.BOOLEAN) {
            collect(expr.operand(1), isUnknown, found);
            collect(expr.operand(2), isUnknown, found);
          }
          return expr.op != Op.IF
              && expr.op != Op.PRE
              && expr.op != Op.ARRAY
              && !expr.op.isReduction()
              && expr.type != ValueType.BOOLEAN;
        });
  }

  private void register(Equation equation, List<Expr> unknowns, Arithmetic arithmetic) {
    List<Candidate> own = new ArrayList<>();
    // Under a guard, the same element may rightly have another equation, so the left side is taken
    // at its word.
    boolean guarded = !equation.domain().guard().is(1) && unknowns.contains(equation.left());
    for (Expr unknown : guarded ? List.of(equation.left()) : unknowns) {
      Candidate candidate =
          new Candidate(
              candidates.size(),
              unknown,
              new Region(Exprs.element(unknown), equation.domain(), arithmetic));
      own.add(candidate);
      List<Long> point = candidate.region.point();
      Rivals group = rivalsOf(unknown);
      (point == null ? group.spans : group.points.computeIfAbsent(point, key -> new ArrayList<>()))
          .add(candidate);
    }
    if (own.size() == 1) {
      forced.add(candidates.size());
    }
    candidates.add(own);
  }

  private Rivals rivalsOf(Expr unknown) {
    return rivals.computeIfAbsent(
        Expr.of(
            unknown.op,
            ValueType.REAL,
            Exprs.element(unknown).variable(),
            0,
            unknown.site,
            List.of()),
        key -> new Rivals());
  }

  private void decide(int equation) {
    List<Candidate> own = candidates.get(equation);
    if (chosen[equation] != null || own.isEmpty()) {
      return;
    }
    Candidate winner =
        own.stream().filter(candidate -> candidate.open).findFirst().orElse(own.get(0));
    chosen[equation] = winner.unknown;
    Rivals group = rivalsOf(winner.unknown);
    List<Long> point = winner.region.point();
    close(group.spans, winner);
    if (point != null) {
      close(group.points.getOrDefault(point, List.of()), winner);
    } else {
      group.points.values().forEach(list -> close(list, winner));
    }
  }

  private void close(List<Candidate> others, Candidate winner) {
    for (Candidate other : others) {
      if (other.open && chosen[other.equation] == null && other.region.overlaps(winner.region)) {
        other.open = false;
        if (candidates.get(other.equation).stream()
                .filter(candidate -> candidate.open)
                .limit(2)
                .count()
            == 1) {
          forced.add(other.equation);
        }
      }
    }
  }

  /** The equation's value for its unknown. */
  static Expr solve(Equation equation, Expr unknown) {
    Predicate<Expr> isUnknown = unknown::equals;
    Expr other =
        equation.left().equals(unknown)
            ? equation.right()
            : equation.right().equals(unknown) ? equation.left() : null;
    Linear outside = other == null ? null : Linear.split(other, isUnknown, atom -> Exprs.ONE);
    Variable variable = Exprs.element(unknown).variable();
    if (other != null && outside != null && outside.rest().equals(other)) {
      return variable.type == ValueType.INTEGER ? Exprs.whole(other) : other;
    }
    Linear linear =
        variable.type != ValueType.REAL
            ? null
            : Linear.split(
                Exprs.subtract(equation.left(), equation.right()), isUnknown, atom -> Exprs.ONE);
    String name = unknown.op == Op.DER ? "der(" + variable.name + ")" : variable.name;
    if (linear == null || linear.part().is(0)) {
      throw new Refusal(
          equation.site(),
          "this equation must define "
              + name
              + ", but "
              + (linear == null
                  ? "is not linear in it, so it is an algebraic loop"
                  : "it cancels out")
              + ". Solve it by hand, as '"
              + name
              + " = ...'"
              + (variable.has(VariableInfo.STEPWISE)
                  ? ", with pre(" + name + ") for its earlier value"
                  : ""));
    }
    return linear.part().is(-1)
        ? linear.rest()
        : Exprs.divide(Exprs.negate(linear.rest()), linear.part());
  }
}
