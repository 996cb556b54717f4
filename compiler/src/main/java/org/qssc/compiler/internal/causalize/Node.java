package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.internal.meta.ValueType;

/** An equation in a matching, with the unknowns that it could define. */
final class Node {
  /** A sum or array argument of up to so many elements offers each of them. */
  private static final int FEW = 16;

  private static final int MANY = 20_000;

  /** An unknown for each member of the equation. */
  record Option(Expr reference, Unknown unknown, Region region) {}

  final Equation equation;

  /** The position of the equation that it was cut or differentiated from. */
  final int source;

  final Extent extent;
  final List<Occurrence> occurrences;
  final List<Option> options = new ArrayList<>();

  /** What some of its members could define, but not all. */
  final List<Option> partial = new ArrayList<>();

  @Nullable Option chosen;

  /** Once it is a constraint, its derivative, which takes its place. */
  @Nullable Node derivative;

  Node(
      Equation equation,
      int source,
      boolean opened,
      Predicate<Expr> isUnknown,
      Arithmetic arithmetic) {
    this.equation = equation;
    this.source = source;
    extent = new Extent(equation.domain(), arithmetic);
    occurrences = Occurrence.in(equation, true, arithmetic);
    Map<Expr, Option> found = new LinkedHashMap<>();
    for (Occurrence occurrence : occurrences) {
      Expr reference = occurrence.reference();
      boolean alone = reference.equals(equation.left()) || reference.equals(equation.right());
      if (isUnknown.test(reference)
          && (alone || (occurrence.movesValue() && reference.type == ValueType.REAL))
          && Exprs.element(reference).operands.stream().allMatch(Expr::isStatic)) {
        for (Expr offer : offers(occurrence, opened, arithmetic)) {
          found.computeIfAbsent(offer, key -> option(key, arithmetic));
        }
      }
    }
    List<Option> constant = new ArrayList<>();
    for (Option option : found.values()) {
      List<Loop> unread =
          equation.domain().loops().stream()
              .filter(loop -> !option.reference.mentions(loop.index()))
              .toList();
      // One that stays the same through a loop cannot be what each of its turns defines.
      (unread.isEmpty()
              ? options
              : unread.stream().allMatch(this::mayTurnOnce) ? constant : partial)
          .add(option);
    }
    options.addAll(constant);
  }

  private boolean mayTurnOnce(Loop loop) {
    Extent.Range range = extent.range(loop.index());
    return range == null || range.turns() <= 1 || !extent.isExact();
  }

  private Option option(Expr reference, Arithmetic arithmetic) {
    return new Option(
        reference,
        Unknown.of(reference),
        Region.of(reference, equation.domain(), extent, arithmetic));
  }

  /**
   * The reference itself, unless it stands in a loop of its own or in a branch that only some
   * members take.
   */
  private List<Expr> offers(Occurrence occurrence, boolean opened, Arithmetic arithmetic) {
    Expr reference = occurrence.reference();
    Domain domain = occurrence.domain();
    if (domain.equals(equation.domain())) {
      return List.of(reference);
    }
    Region region = Region.of(reference, domain, arithmetic);
    List<Loop> own = equation.domain().loops();
    List<Loop> inner =
        Lists.from(domain.loops(), own.size()).stream()
            .filter(loop -> reference.mentions(loop.index()))
            .toList();
    if (inner.isEmpty()
        && (!region.known() || region.equals(option(reference, arithmetic).region))) {
      return List.of(reference);
    }
    if (region.empty()) {
      return List.of();
    }
    double count =
        inner.stream().mapToDouble(arithmetic::turnsByDefault).reduce(1, (a, b) -> a * b);
    if (own.isEmpty() && count <= (opened ? MANY : FEW)) {
      return elements(reference, domain, inner, Map.of(), arithmetic);
    }
    partial.add(new Option(reference, Unknown.of(reference), region));
    if (inner.size() != 1 || !region.known() || !domain.guard().equals(equation.domain().guard())) {
      return List.of();
    }
    // A row of A*x = b takes x at its own index, and a lone sum one of its ends.
    Loop loop = inner.get(0);
    return (own.isEmpty() ? List.of(loop.to(), loop.from()) : Loop.indices(own))
        .stream()
            .map(value -> reference.substitute(Map.of(loop.index(), value)))
            .filter(offer -> region.holds(option(offer, arithmetic).region))
            .toList();
  }

  private static List<Expr> elements(
      Expr reference, Domain domain, List<Loop> loops, Map<Index, Expr> at, Arithmetic arithmetic) {
    if (loops.isEmpty()) {
      return arithmetic.byDefault(domain.guard().substitute(at)) == 0
          ? List.of()
          : List.of(reference.substitute(at));
    }
    Loop loop = loops.get(0);
    List<Expr> elements = new ArrayList<>();
    for (int turn = 0, turns = (int) arithmetic.turnsByDefault(loop); turn < turns; turn++) {
      Map<Index, Expr> more = new HashMap<>(at);
      more.put(
          loop.index(),
          turn == turns - 1 && loop.step().is(1)
              ? loop.to()
              : Exprs.add(loop.from(), Exprs.times(Exprs.integer(turn), loop.step())));
      elements.addAll(elements(reference, domain, Lists.from(loops, 1), more, arithmetic));
    }
    return elements;
  }

  Assigned assigned() {
    return new Assigned(equation, Objects.requireNonNull(chosen).reference);
  }
}
