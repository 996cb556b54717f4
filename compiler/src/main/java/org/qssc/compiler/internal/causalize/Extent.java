package org.qssc.compiler.internal.causalize;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.LongToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.internal.util.Limits;

/** The members of a domain with every parameter at its default, as far as they form a box. */
final class Extent {
  /** A guard on an index is tried at so many turns from each end, and as many between. */
  private static final int SAMPLES = 16;

  /** The values of a loop's index. */
  record Range(long first, long step, long turns) {
    long at(long turn) {
      return first + turn * step;
    }
  }

  private final Map<Index, Range> ranges = new HashMap<>();
  private boolean empty;
  private boolean exact = true;

  Extent(Domain domain, Arithmetic arithmetic) {
    for (Loop loop : domain.loops()) {
      double turns = arithmetic.turnsByDefault(loop);
      empty |= turns <= 0;
      if (turns < Limits.ELEMENTS) {
        ranges.put(
            loop.index(),
            new Range(
                (long) arithmetic.byDefault(loop.from()),
                (long) arithmetic.byDefault(loop.step()),
                (long) turns));
      }
    }
    restrict(domain.guard(), domain, arithmetic);
  }

  private void restrict(Expr guard, Domain domain, Arithmetic arithmetic) {
    if (empty || guard.is(1)) {
      return;
    }
    if (guard.op == Op.IF && guard.operand(2).is(0)) {
      restrict(guard.operand(0), domain, arithmetic);
      restrict(guard.operand(1), domain, arithmetic);
      return;
    }
    List<Loop> read = domain.loops().stream().filter(loop -> guard.mentions(loop.index())).toList();
    Range range = read.size() == 1 ? ranges.get(read.get(0).index()) : null;
    if (range != null) {
      Index index = read.get(0).index();
      narrow(
          index,
          range,
          turn -> arithmetic.byDefault(guard, Map.of(index, (double) range.at(turn))));
    } else {
      double holds = arithmetic.byDefault(guard);
      empty |= holds == 0;
      exact &= !Double.isNaN(holds);
    }
  }

  /** A wrong guess at a guard that is not one interval is caught when the model is instantiated. */
  private void narrow(Index index, Range range, LongToDoubleFunction guard) {
    TreeSet<Long> turns = new TreeSet<>();
    for (long k = 0; k < Math.min(SAMPLES, range.turns); k++) {
      Collections.addAll(turns, k, range.turns - 1 - k, k * range.turns / SAMPLES);
    }
    List<Long> held = turns.stream().filter(turn -> guard.applyAsDouble(turn) != 0).toList();
    if (held.isEmpty()) {
      empty = range.turns <= 2 * SAMPLES;
      exact &= empty;
      return;
    }
    long first = held.get(0);
    long last = held.get(held.size() - 1);
    exact &=
        turns.subSet(first, true, last, true).size() == held.size()
            && !Double.isNaN(guard.applyAsDouble(first));
    if (exact) {
      first = edge(first, Objects.requireNonNullElse(turns.lower(first), -1L), guard);
      last = edge(last, Objects.requireNonNullElse(turns.higher(last), range.turns), guard);
      ranges.put(index, new Range(range.at(first), range.step, last - first + 1));
    }
  }

  private static long edge(long held, long failed, LongToDoubleFunction guard) {
    long inside = held;
    for (long outside = failed; Math.abs(inside - outside) > 1; ) {
      long middle = (inside + outside) / 2;
      if (guard.applyAsDouble(middle) != 0) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return inside;
  }

  boolean isEmpty() {
    return empty;
  }

  /** Whether all of the box are members. */
  boolean isExact() {
    return exact;
  }

  @Nullable Range range(Index index) {
    return ranges.get(index);
  }

  /** The indices of its first member. */
  Map<Index, Double> first() {
    Map<Index, Double> first = new HashMap<>();
    ranges.forEach((index, range) -> first.put(index, (double) range.first));
    return first;
  }
}
