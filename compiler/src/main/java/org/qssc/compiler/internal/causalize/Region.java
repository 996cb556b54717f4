package org.qssc.compiler.internal.causalize;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;

/**
 * The elements that a reference covers over a domain, with every parameter at its default.
 *
 * @param spans by dimension; empty for a scalar
 * @param known whether it covers just these, and not only some of them
 */
record Region(List<Span> spans, boolean known, boolean empty) {
  record Span(long least, long greatest, long stride) {
    private static final Span ANY = new Span(1, Integer.MAX_VALUE, 1);

    private OptionalLong meeting(Span other) {
      long first = least + Math.max(0, (other.least - least + stride - 1) / stride) * stride;
      long last = Math.min(greatest, other.greatest);
      long gap = Math.floorMod(other.least - first, other.stride);
      long value =
          first > last || gap == 0 ? first : first + stride * turnsToClose(gap, other.stride);
      return value >= first && value <= last ? OptionalLong.of(value) : OptionalLong.empty();
    }

    /** The fewest strides that add up to a gap, modulo another stride; −1 if none do. */
    private long turnsToClose(long gap, long modulus) {
      long common = BigInteger.valueOf(stride).gcd(BigInteger.valueOf(modulus)).longValue();
      long cycle = modulus / common;
      return gap % common != 0
          ? -1
          : BigInteger.valueOf(stride / common).modInverse(BigInteger.valueOf(cycle)).longValue()
              * (gap / common)
              % cycle;
    }

    private boolean holds(Span other) {
      return other.least >= least
          && other.greatest <= greatest
          && (other.least - least) % stride == 0
          && (other.least == other.greatest || other.stride % stride == 0);
    }
  }

  static Region of(Expr reference, Domain domain, Arithmetic arithmetic) {
    return of(reference, domain, new Extent(domain, arithmetic), arithmetic);
  }

  static Region of(Expr reference, Domain domain, Extent extent, Arithmetic arithmetic) {
    List<Span> spans = new ArrayList<>();
    Set<Index> used = new HashSet<>();
    boolean known = extent.isExact();
    for (Expr subscript : Exprs.element(reference).operands) {
      List<Loop> loops =
          domain.loops().stream().filter(loop -> subscript.mentions(loop.index())).toList();
      Span span =
          loops.size() > 1 || extent.isEmpty()
              ? null
              : loops.isEmpty()
                  ? point(arithmetic.byDefault(subscript))
                  : span(subscript, loops.get(0).index(), extent, arithmetic);
      known &= span != null && (loops.isEmpty() || used.add(loops.get(0).index()));
      spans.add(span == null ? Span.ANY : span);
    }
    return new Region(spans, known || extent.isEmpty(), extent.isEmpty());
  }

  private static @Nullable Span point(double value) {
    return Double.isNaN(value) ? null : new Span((long) value, (long) value, 1);
  }

  private static @Nullable Span span(
      Expr subscript, Index index, Extent extent, Arithmetic arithmetic) {
    Extent.Range range = extent.range(index);
    if (range == null
        || subscript.contains(part -> part.op == Op.REF && !part.operands.isEmpty())) {
      return null;
    }
    LongToDoubleFunction at =
        turn -> arithmetic.byDefault(subscript, Map.of(index, (double) range.at(turn)));
    long turns = range.turns() - 1;
    double first = at.applyAsDouble(0);
    double last = at.applyAsDouble(turns);
    double stride = turns == 0 ? 1 : at.applyAsDouble(1) - first;
    return last == first + turns * stride
        ? new Span(
            (long) Math.min(first, last),
            (long) Math.max(first, last),
            Math.max(1, (long) Math.abs(stride)))
        : null;
  }

  boolean isPoint() {
    return known && !empty && spans.stream().allMatch(span -> span.least == span.greatest);
  }

  /** True only if the two certainly share an element. */
  boolean overlaps(Region other) {
    return known && other.known && mayOverlap(other);
  }

  boolean mayOverlap(Region other) {
    for (int d = 0; d < spans.size(); d++) {
      if (spans.get(d).meeting(other.spans.get(d)).isEmpty()) {
        return false;
      }
    }
    return !empty && !other.empty;
  }

  boolean holds(Region other) {
    return overlaps(other)
        && IntStream.range(0, spans.size()).allMatch(d -> spans.get(d).holds(other.spans.get(d)));
  }

  /** The subscripts of the first element that this shares with a region that it overlaps. */
  List<Long> firstSharedWith(Region other) {
    return IntStream.range(0, spans.size())
        .mapToObj(d -> spans.get(d).meeting(other.spans.get(d)).orElseThrow())
        .toList();
  }
}
