package org.qssc.compiler.internal.causalize;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.internal.meta.FamilyInfo;

/**
 * Tears a block whose equations name its unknowns in just one way each: a few unknowns are taken as
 * known, the others follow one by one, and as many equations are left over as residuals.
 */
final class Tearing {
  /** An equation, with the unknowns that it reads and are not known yet. */
  private static final class Open {
    final Equation equation;
    final Set<Expr> reads = new LinkedHashSet<>();
    final Set<Expr> missing = new LinkedHashSet<>();
    final Map<Expr, Expr> solutions = new HashMap<>();
    boolean used;

    Open(Equation equation) {
      this.equation = equation;
    }
  }

  /** In the order in which they follow from the tears. */
  final List<Solution> followers = new ArrayList<>();

  final List<Solution> residuals = new ArrayList<>();

  private final Map<Expr, List<Open>> readers = new LinkedHashMap<>();
  private final Set<Expr> unknown = new LinkedHashSet<>();
  private final Predicate<Expr> hasGuess;

  /** The predicate tells the unknowns whose start values make them good tears. */
  Tearing(List<Assigned> block, boolean events, Predicate<Expr> hasGuess, Arithmetic arithmetic) {
    this.hasGuess = hasGuess;
    block.forEach(member -> readers.put(member.unknown(), new ArrayList<>()));
    unknown.addAll(readers.keySet());
    List<Open> equations = Lists.map(block, member -> open(member.equation(), events, arithmetic));
    List<Expr> tears = new ArrayList<>();
    ArrayDeque<Open> ready = new ArrayDeque<>(equations);
    while (!unknown.isEmpty()) {
      if (ready.isEmpty()) {
        tears.add(bestTear());
        learn(tears.get(tears.size() - 1), ready);
      } else {
        follow(ready.remove(), ready);
      }
    }
    pair(tears, new ArrayList<>(equations.stream().filter(open -> !open.used).toList()));
  }

  private Open open(Equation equation, boolean events, Arithmetic arithmetic) {
    Open open = new Open(equation);
    collect(Isolation.residual(equation), events, open.reads, new HashSet<>());
    open.missing.addAll(open.reads);
    for (Expr read : open.reads) {
      readersOf(read).add(open);
      Expr solution = Isolation.safely(equation, read, events, arithmetic);
      if (solution != null) {
        open.solutions.put(read, solution);
      }
    }
    return open;
  }

  private void collect(Expr expr, boolean events, Set<Expr> reads, Set<Expr> seen) {
    if (readers.containsKey(expr)) {
      reads.add(expr);
    } else if (expr.op != Op.PRE
        && expr.op != Op.DER
        && !(events && expr.isHeld())
        && (!events || seen.add(expr))) {
      expr.operands.forEach(
          operand -> collect(operand, events && expr.passesEvents(), reads, seen));
    }
  }

  private List<Open> readersOf(Expr reference) {
    return Objects.requireNonNull(readers.get(reference));
  }

  private void follow(Open open, ArrayDeque<Open> ready) {
    Expr last = !open.used && open.missing.size() == 1 ? open.missing.iterator().next() : null;
    Expr value = last == null ? null : open.solutions.get(last);
    if (last != null && value != null) {
      open.used = true;
      followers.add(new Solution(open.equation.domain(), last, value, 0, open.equation.site()));
      learn(last, ready);
    }
  }

  private void learn(Expr reference, ArrayDeque<Open> ready) {
    unknown.remove(reference);
    for (Open open : readersOf(reference)) {
      open.missing.remove(reference);
      ready.add(open);
    }
  }

  private Expr bestTear() {
    Expr best = unknown.iterator().next();
    double most = -1;
    for (Expr candidate : unknown) {
      double score = score(candidate);
      if (score > most) {
        most = score;
        best = candidate;
      }
    }
    return best;
  }

  /**
   * First one that no equation can give. Then one with a guess, then one that an equation cannot be
   * solved for, like a diode's voltage, and then the one from which most follows.
   */
  private double score(Expr candidate) {
    int gives = 0;
    int frees = 0;
    int resists = 0;
    for (Open open : readersOf(candidate)) {
      if (!open.used) {
        boolean solvable = open.solutions.containsKey(candidate);
        gives += solvable ? 1 : 0;
        resists += solvable ? 0 : 1;
        frees +=
            open.missing.size() == 2
                    && open.missing.stream()
                        .anyMatch(
                            other -> !other.equals(candidate) && open.solutions.containsKey(other))
                ? 1
                : 0;
      }
    }
    return (gives == 0 ? 1e12 : 0)
        + (hasGuess.test(candidate) ? 1e9 : 0)
        + (resists > 0 && frees > 0 ? 1e6 : 0)
        + 1e3 * frees
        + gives
        + resists;
  }

  /** Any pairing serves, since the block cannot be solved in parts. */
  private void pair(List<Expr> tears, List<Open> left) {
    for (Expr tear : tears) {
      Open open =
          left.stream().filter(other -> other.reads.contains(tear)).findFirst().orElse(left.get(0));
      left.remove(open);
      residuals.add(
          new Solution(
              open.equation.domain(),
              tear,
              Isolation.residual(open.equation),
              FamilyInfo.RESIDUAL,
              open.equation.site()));
    }
  }
}
