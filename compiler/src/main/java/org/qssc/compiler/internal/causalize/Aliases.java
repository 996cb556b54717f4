package org.qssc.compiler.internal.causalize;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.internal.meta.ValueType;

/**
 * The unknowns that equal one another, or one another's negative. One that is 0, as a grounded pin
 * is, counts for nothing in a sum.
 */
final class Aliases {
  record Alias(Expr other, boolean negated) {}

  /** An equation that adds up unknowns, with the sign of each that is not known to be 0. */
  private record Sum(Map<Expr, Integer> terms, boolean looped) {}

  /** A longer sum is no part's own equation, and not worth following. */
  private static final int MOST_TERMS = 4;

  private final Map<Expr, List<Alias>> aliases = new LinkedHashMap<>();

  /** Subscripts that stand for any, where whole arrays are aliases. */
  private final List<Expr> any = new ArrayList<>();

  Aliases(List<Equation> equations) {
    List<Sum> sums = new ArrayList<>();
    equations.forEach(equation -> addSum(equation, sums));
    dropZeros(sums);
    sums.stream().filter(sum -> sum.terms.size() == 2 && isUniform(sum)).forEach(this::link);
  }

  Set<Expr> all() {
    return aliases.keySet();
  }

  List<Alias> of(Expr reference) {
    List<Alias> own = aliases.getOrDefault(reference, List.of());
    return isGeneric(reference)
        ? own
        : Lists.concat(
            own,
            Lists.map(
                aliases.getOrDefault(generic(reference), List.of()),
                alias -> new Alias(at(alias.other, reference), alias.negated)));
  }

  private static Expr element(Expr reference) {
    return reference.op == Op.DER ? element(reference.operand(0)) : reference;
  }

  boolean isGeneric(Expr reference) {
    return !any.isEmpty() && element(reference).operands.contains(any.get(0));
  }

  Expr generic(Expr reference) {
    if (reference.op == Op.DER) {
      return reference.map(this::generic);
    }
    while (any.size() < reference.operands.size()) {
      any.add(Exprs.index(new Index("any")));
    }
    return reference.op == Op.REF
        ? Exprs.ref(
            reference.variable(),
            List.copyOf(any.subList(0, reference.operands.size())),
            reference.site)
        : reference;
  }

  /** What holds for any subscripts, at those of an element. */
  Expr at(Expr value, Expr reference) {
    List<Expr> subscripts = element(reference).operands;
    Map<Index, Expr> bound = new HashMap<>();
    for (int d = 0; d < subscripts.size(); d++) {
      bound.put(any.get(d).symbol(Index.class), subscripts.get(d));
    }
    return value.substitute(bound);
  }

  /** Whether it runs through the whole of its array as the domain's loops do. */
  private static boolean isWhole(Expr reference, Domain domain) {
    Expr element = element(reference);
    boolean whole =
        element.op == Op.REF
            && domain.guard().is(1)
            && element.operands.equals(Loop.indices(domain.loops()));
    for (int d = 0; whole && d < domain.loops().size(); d++) {
      Loop loop = domain.loops().get(d);
      whole =
          loop.from().is(1)
              && loop.step().is(1)
              && declared(loop.to()).equals(declared(element.variable().sizes.get(d)));
    }
    return whole;
  }

  private static Expr declared(Expr size) {
    return size.rewrite(
        expr -> expr.op == Op.SIZE ? declared(expr.variable().sizes.get((int) expr.value)) : expr);
  }

  private void addSum(Equation equation, List<Sum> sums) {
    Map<Expr, Integer> terms = new LinkedHashMap<>();
    if (!collect(equation.left(), 1, terms) || !collect(equation.right(), -1, terms)) {
      return;
    }
    if (equation.domain().equals(Domain.SINGLE)) {
      sums.add(new Sum(terms, false));
      return;
    }
    Map<Expr, Integer> general = new LinkedHashMap<>();
    terms.forEach(
        (term, sign) -> {
          if (isWhole(term, equation.domain())) {
            general.put(generic(term), sign);
          } else if (element(term).operands.isEmpty()) {
            general.put(term, sign);
          }
        });
    if (general.size() == terms.size()) {
      sums.add(new Sum(general, true));
    }
  }

  /** In a loop that may be empty, a sum says nothing of a scalar. */
  private boolean isUniform(Sum sum) {
    return !sum.looped || sum.terms.keySet().stream().allMatch(this::isGeneric);
  }

  private void dropZeros(List<Sum> sums) {
    Map<Expr, List<Sum>> readers = new HashMap<>();
    for (Sum sum : sums) {
      for (Expr term : sum.terms.keySet()) {
        readers.computeIfAbsent(term, absent -> new ArrayList<>()).add(sum);
      }
    }
    Set<Expr> zeros = new HashSet<>();
    ArrayDeque<Sum> pending = new ArrayDeque<>(sums);
    while (!pending.isEmpty()) {
      Sum sum = pending.remove();
      Expr zero =
          sum.terms.size() == 1 && isUniform(sum) ? sum.terms.keySet().iterator().next() : null;
      if (zero != null && zeros.add(zero)) {
        for (Sum reader : readers.getOrDefault(zero, List.of())) {
          reader.terms.remove(zero);
          pending.add(reader);
        }
      }
    }
  }

  private void link(Sum sum) {
    List<Expr> pair = List.copyOf(sum.terms.keySet());
    boolean negated = sum.terms.values().stream().distinct().count() == 1;
    for (int k = 0; k < 2; k++) {
      aliases
          .computeIfAbsent(pair.get(k), absent -> new ArrayList<>())
          .add(new Alias(pair.get(1 - k), negated));
    }
  }

  private static boolean collect(Expr expr, int sign, Map<Expr, Integer> terms) {
    return switch (expr.op) {
      case ADD, SUBTRACT ->
          collect(expr.operand(0), sign, terms)
              && collect(expr.operand(1), expr.op == Op.ADD ? sign : -sign, terms);
      case NEGATE -> collect(expr.operand(0), -sign, terms);
      case REF, DER ->
          expr.type == ValueType.REAL
              && expr.mayBeContinuous()
              && terms.size() < MOST_TERMS
              && terms.put(expr, sign) == null;
      default -> expr.is(0);
    };
  }
}
