package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.internal.util.Limits;

/** The elements that a reference covers over a domain, with every parameter at its default. */
final class Region {
  /**
   * By dimension: the least subscript, the greatest, and the stride. Empty if they are not known.
   */
  private final List<long[]> ranges = new ArrayList<>();

  final boolean known;

  Region(Expr reference, Domain domain, Arithmetic arithmetic) {
    Set<Index> used = new HashSet<>();
    boolean all = reference.operands.isEmpty() || arithmetic.byDefault(domain.guard()) == 1;
    for (Expr subscript : reference.operands) {
      List<Loop> loops =
          domain.loops().stream().filter(loop -> subscript.mentions(loop.index())).toList();
      all =
          all
              && loops.size() <= 1
              && (loops.isEmpty()
                  ? addPoint(arithmetic.byDefault(subscript))
                  : used.add(loops.get(0).index())
                      && addRange(subscript, loops.get(0), arithmetic));
    }
    known = all;
  }

  private boolean addPoint(double value) {
    return !Double.isNaN(value) && ranges.add(new long[] {(long) value, (long) value, 1});
  }

  private boolean addRange(Expr subscript, Loop loop, Arithmetic arithmetic) {
    double from = arithmetic.byDefault(loop.from());
    double step = arithmetic.byDefault(loop.step());
    double turns = arithmetic.turnsByDefault(loop) - 1;
    if (!(turns >= 0 && turns < Limits.ELEMENTS)) {
      return false;
    }
    DoubleUnaryOperator at =
        turn ->
            arithmetic.byDefault(
                subscript.substitute(Map.of(loop.index(), Exprs.integer(from + turn * step))));
    double first = at.applyAsDouble(0);
    double last = at.applyAsDouble(turns);
    double stride = turns == 0 ? 1 : at.applyAsDouble(1) - first;
    boolean affine =
        (turns == 0 || last == first + turns * stride)
            && !Double.isNaN(first)
            && !subscript.contains(part -> part.op == Op.REF && !part.operands.isEmpty());
    return affine
        && ranges.add(
            new long[] {
              (long) Math.min(first, last),
              (long) Math.max(first, last),
              Math.max(1, (long) Math.abs(stride))
            });
  }

  /** The subscripts, if this is a single element; else null. */
  @Nullable List<Long> point() {
    return known && ranges.stream().allMatch(range -> range[0] == range[1])
        ? Lists.map(ranges, range -> range[0])
        : null;
  }

  /** True only if the two certainly share an element. */
  boolean overlaps(Region other) {
    if (!known || !other.known) {
      return false;
    }
    for (int d = 0; d < ranges.size(); d++) {
      if (meeting(ranges.get(d), other.ranges.get(d)).isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /** The subscripts of the first element that this shares with a region that it overlaps. */
  List<Long> firstSharedWith(Region other) {
    return IntStream.range(0, ranges.size())
        .mapToObj(d -> meeting(ranges.get(d), other.ranges.get(d)).orElseThrow())
        .toList();
  }

  private static OptionalLong meeting(long[] a, long[] b) {
    long value = a[0] + Math.max(0, (b[0] - a[0] + a[2] - 1) / a[2]) * a[2];
    for (long turn = 0;
        turn <= Math.min(b[2], 1000) && value <= Math.min(a[1], b[1]);
        turn++, value += a[2]) {
      if ((value - b[0]) % b[2] == 0) {
        return OptionalLong.of(value);
      }
    }
    return OptionalLong.empty();
  }
}
