package org.qssc.compiler.internal.causalize;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Start;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;

/**
 * Start values, passed along aliases: an unknown takes that of another that equals it or its
 * negative, if it has none or one from deeper among the components.
 */
final class Guesses {
  private record Alias(Expr other, boolean negated) {}

  private record Start(Expr value, int level) {}

  private final Map<Expr, List<Alias>> aliases = new LinkedHashMap<>();
  private final Map<Expr, Start> inherited = new HashMap<>();

  /** The elements that have inherited apart from their array. */
  private final Map<Variable, Set<Expr>> elements = new HashMap<>();

  /** Subscripts that stand for any, where whole arrays are aliases. */
  private final List<Expr> any = new ArrayList<>();

  Guesses(List<Equation> equations) {
    equations.forEach(this::note);
    spread(aliases.keySet().stream().filter(this::isGeneric));
    spread(aliases.keySet().stream().filter(reference -> !isGeneric(reference)));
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
            for (Alias alias : aliasesOf(from)) {
              if (level(alias.other) > level && !isFixed(alias.other)) {
                inherited.put(
                    alias.other,
                    new Start(alias.negated ? Exprs.negate(of(from)) : of(from), level));
                known.add(alias.other);
                if (alias.other.op == Op.REF
                    && !alias.other.operands.isEmpty()
                    && !isGeneric(alias.other)
                    && alias.other.operands.stream().allMatch(Expr::isStatic)) {
                  elements
                      .computeIfAbsent(alias.other.variable(), absent -> new LinkedHashSet<>())
                      .add(alias.other);
                }
              }
            }
          }
        });
  }

  private List<Alias> aliasesOf(Expr reference) {
    List<Alias> own = aliases.getOrDefault(reference, List.of());
    return isGeneric(reference)
        ? own
        : Lists.concat(
            own,
            Lists.map(
                aliases.getOrDefault(generic(reference), List.of()),
                alias -> new Alias(at(alias.other, reference), alias.negated)));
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
    Start ofArray = own != null ? null : inherited.get(generic(reference));
    return ofArray == null ? own : new Start(at(ofArray.value, reference), ofArray.level);
  }

  private static Expr element(Expr reference) {
    return reference.op == Op.DER ? element(reference.operand(0)) : reference;
  }

  private boolean isGeneric(Expr reference) {
    return !any.isEmpty() && element(reference).operands.contains(any.get(0));
  }

  private Expr generic(Expr reference) {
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
  private Expr at(Expr value, Expr reference) {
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

  private void note(Equation equation) {
    boolean single = equation.domain().equals(Domain.SINGLE);
    Map<Expr, Integer> terms = new LinkedHashMap<>();
    if (collect(equation.left(), 1, terms)
        && collect(equation.right(), -1, terms)
        && terms.size() == 2
        && (single || terms.keySet().stream().allMatch(term -> isWhole(term, equation.domain())))) {
      List<Expr> pair = terms.keySet().stream().map(term -> single ? term : generic(term)).toList();
      boolean negated = terms.values().stream().distinct().count() == 1;
      for (int k = 0; k < 2; k++) {
        aliases
            .computeIfAbsent(pair.get(k), absent -> new ArrayList<>())
            .add(new Alias(pair.get(1 - k), negated));
      }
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
              && terms.size() < 2
              && terms.put(expr, sign) == null;
      default -> expr.is(0);
    };
  }

  private static boolean hasOwn(Expr reference) {
    return reference.op == Op.REF && reference.variable().value != null;
  }

  boolean isGiven(Expr reference) {
    return hasOwn(reference) || start(reference) != null;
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
